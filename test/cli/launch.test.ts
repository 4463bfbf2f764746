import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

for (const [state, change] of [
  ["missing", (path) => rmSync(path)],
  ["not V8's", (path) => writeFileSync(path, "something else")],
]) {
  test(`the command solves, and records nothing, when its bytecode is ${state}`, (t) => {
    const folder = mkdtempSync(join(tmpdir(), "disjunct-launch-"));
    t.after(() => rmSync(folder, { recursive: true }));
    for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    const code = join(folder, "dist/code");
    const records = readdirSync(code).filter((name) => name.endsWith(".bytecode"));
    assert.deepEqual([...new Set(records.map((name) => name.split(".")[0]))], ["command", "worker"]);
    for (const name of records) change(join(code, name));

    const before = readdirSync(code);
    const args = [join(folder, "dist/cli.js"), "solve", join(ROOT, "examples/logic.gms"), "--json"];
    assert.equal(JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })).solves[0].objective, 23);
    assert.deepEqual(readdirSync(code), before);
  });
}

test("the command's code is ASCII, which Node reads faster and keeps in half the memory", () => {
  for (const name of ["command", "worker"])
    assert.equal(readFileSync(join(ROOT, `dist/code/${name}.js`), "utf8").match(/.{0,20}[^\0-\x7f]/u)?.[0], undefined);
});
