import type { InputError, SourcePosition } from "../../model/diagnostic.ts";
import { type FormatCode, fault, quoted, type Span } from "../codes.ts";
import { checkStop, type Source } from "../draft.ts";

export type Relation = "<=" | ">=" | "=";
type Punctuation = "+" | "-" | "*" | "^" | "/" | "[" | "]" | ":" | "->" | "<->";

export interface Token {
  kind: "name" | "number" | "end" | Relation | Punctuation;
  text: string;
  line: number;
  column: number;
  startsLine: boolean;
}

const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const OPERATOR = /<->|->|<=|=<|>=|=>|==|[-+*^/[\]:<>=\u2264\u2265\u2212\u2013]/y;
const SPELLINGS: Record<string, Token["kind"]> = {
  "<": "<=",
  "=<": "<=",
  "≤": "<=",
  ">": ">=",
  "=>": ">=",
  "≥": ">=",
  "==": "=",
  "−": "-",
  "–": "-",
};

/** Within a name, a subscript in brackets may hold operators too, as in `x[a-b]`. */
const NAME = /(?![.,;])(?:\[[^\s[\]]{0,255}\]|\([^\s()]{0,255}\)|[^\s\\+\-*^[\]:<>=\u2264\u2265\u2212]){1,4096}/y;

/** Gurobi puts spaces around its operators, and lets names hold them. */
const SPACED_NAME = /[^\s\\:<>=]{1,4096}/y;
const GUROBI_HEADER = /^\\ LP format - for model browsing/m;

/** Cuts CPLEX LP text into tokens on demand. A backslash starts a comment that runs to the end of the line. */
export class Scanner {
  readonly hasSpacedNames: boolean;
  /** The line of the last token that was taken. */
  lastLine = 1;
  private readonly source: Source;
  private readonly ahead: Token[] = [];
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private lastScannedLine = 0;

  constructor(source: Source) {
    this.source = source;
    this.hasSpacedNames = GUROBI_HEADER.test(source.text.slice(0, 1000));
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.scan());
    return this.ahead[distance];
  }

  next(): Token {
    const token = this.ahead.shift() ?? this.scan();
    this.lastLine = token.line;
    return token;
  }

  take(kind: Token["kind"]): Token | undefined {
    return this.peek().kind === kind ? this.next() : undefined;
  }

  expect(kind: Token["kind"], description: string, remedy?: string): Token {
    if (this.peek().kind !== kind) throw this.unexpected(description, remedy);
    return this.next();
  }

  unexpected(description: string, remedy?: string): InputError {
    const token = this.peek();
    const found = token.kind === "end" ? "the end of the file" : quoted(token.text);
    return this.fault(token, `Expected ${description}, but found ${found}.`, remedy);
  }

  fault(token: Token, message: string, remedy?: string, code: FormatCode = "lp-syntax"): InputError {
    return fault(code, this.spanOf(token), message, remedy);
  }

  positionOf({ line, column }: Token): SourcePosition {
    return { file: this.source.file, line, column };
  }

  spanOf(token: Token): Span {
    return { ...this.positionOf(token), length: Math.max(1, token.text.length) };
  }

  private scan(): Token {
    this.skipBlanks();
    const { text } = this.source;
    if (this.offset >= text.length) {
      return { kind: "end", text: "", line: Math.max(1, this.lastScannedLine), column: 1, startsLine: true };
    }
    const operator = this.match(OPERATOR);
    if (operator) return this.token(SPELLINGS[operator] ?? operator, operator);
    const number = this.match(NUMBER);
    if (number) {
      const token = this.token("number", number);
      if (text[this.offset] !== "." && text[this.offset] !== ",") return token;
      throw this.fault(token, "This number is malformed.", "Write a decimal point, and no separator of thousands.");
    }
    const name = this.match(this.hasSpacedNames ? SPACED_NAME : NAME);
    if (name) return this.token("name", name);
    const stray = this.token("name", text[this.offset]);
    const remedy = stray.text === ";" ? "CPLEX LP statements end without one, unlike those of lp_solve." : "Remove it.";
    throw this.fault(stray, `${quoted(stray.text)} has no meaning here.`, remedy);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.source.text) ? this.source.text.slice(this.offset, pattern.lastIndex) : undefined;
  }

  private token(kind: Token["kind"], text: string): Token {
    const { line } = this;
    const token = {
      kind,
      text,
      line,
      column: this.offset - this.lineStart + 1,
      startsLine: line > this.lastScannedLine,
    };
    this.lastScannedLine = line;
    this.offset += text.length;
    return token;
  }

  private skipBlanks(): void {
    const { text } = this.source;
    for (; this.offset < text.length; this.offset++) {
      const character = text[this.offset];
      if (character === "\n") {
        checkStop(this.source, ++this.line);
        this.lineStart = this.offset + 1;
      } else if (character === "\\") {
        const end = text.indexOf("\n", this.offset);
        this.offset = (end < 0 ? text.length : end) - 1;
      } else if (character > " " && (character <= "~" || !/\s/.test(character))) return;
    }
  }
}

export function isRelation(kind: Token["kind"]): kind is Relation {
  return kind === "<=" || kind === ">=" || kind === "=";
}

export function isSign(kind: Token["kind"]): boolean {
  return kind === "+" || kind === "-";
}
