import { availableParallelism } from "node:os";
import type { Method, Model } from "../model/model.ts";
import { Board, now } from "./board.ts";
import { BoardMemory } from "./board-memory.ts";
import type { Ending, Finding } from "./protocol.ts";
import { SolverThread } from "./solver-thread.ts";
import type { SolveSettings } from "./task.ts";

/** Starting a thread costs about this much, so a model that lane 0 finishes sooner gets no second one. */
const HEAD_START_MS = 100;
/**
 * For about this long, V8 needs a core of its own to optimise the searches and trees. If the lanes take all cores, a
 * second one that starts sooner slows the first by more than it adds.
 */
const COMPILING_MS = 1000;
/** How long a thread may take to notice that it should stop, before it is ended. */
const GRACE_MS = 300;
const POLL_MS = 20;

export interface RaceControl {
  lanes: number;
  deadline: number;
  signal?: AbortSignal;
  /** Called often while threads work. */
  onPoll(): void;
  onFinding(finding: Finding): void;
}

interface Lane {
  thread: SolverThread;
  ended: Promise<void>;
  ending?: Ending;
  methods?: Method[];
}

/** The threads that work on one minimisation, watched from the calling thread so that limits hold whatever they do. */
export class Race {
  readonly board: Board;
  private readonly memory: BoardMemory;
  private readonly model: Model;
  private readonly settings: SolveSettings;
  private readonly control: RaceControl;
  private readonly name = `disjunct ${now()} ${Math.random()}`;
  private readonly lanes: Lane[] = [];
  /** The first lane to return once the answer was in. */
  private winner: Lane | undefined;
  private areOthersCalled = false;
  private wake = () => {};

  constructor(model: Model, settings: SolveSettings, control: RaceControl) {
    this.model = model;
    this.settings = settings;
    this.control = control;
    this.memory = BoardMemory.shared(model.variables.length, control.lanes);
    this.board = new Board(model, settings, control.deadline, this.memory);
  }

  /** Runs until there is a proof, a limit is reached, or no lane has anything left to try. */
  async run(): Promise<void> {
    const allEnded = () => this.lanes.every((lane) => lane.ending);
    const isOver = () => allEnded() || this.board.isDone() || this.control.signal?.aborted === true;
    this.startLane();
    const compiledAt = now() + this.compilingTime();
    await this.waitFor(isOver, now() + HEAD_START_MS);
    await this.waitFor(() => isOver() || this.areOthersCalled, compiledAt);
    while (!isOver() && this.lanes.length < this.control.lanes) this.startLane();
    await this.waitFor(isOver, Infinity);
    this.memory.stop();
    // After a proof the winner is about to return, however long it takes to tidy up, and it is needed to explain.
    const patience = this.board.isProved() ? Math.max(this.control.deadline, now()) : now();
    await this.waitFor(
      () => allEnded() || this.winner !== undefined || this.control.signal?.aborted === true,
      patience,
    );
    await this.waitFor(() => allEnded() || this.winner !== undefined, now() + GRACE_MS);
  }

  /** Asks a lane that has returned for the marginals or the conflict, which arrive as findings. */
  async explain(kind: "marginals" | "conflict", deadline: number): Promise<void> {
    const lane = this.winner ?? this.lanes.find(({ ending }) => ending?.kind === "finished");
    if (!lane) return;
    const control = BoardMemory.shared(0, 1);
    this.follow(lane, lane.thread.ask({ kind, control: control.buffers, deadline }, this.control.onFinding));
    const lastMoment = now() + GRACE_MS;
    const hasEnded = () => lane.ending !== undefined;
    await this.waitFor(() => hasEnded() || (this.control.signal?.aborted === true && now() > lastMoment), deadline);
    control.stop();
    await this.waitFor(hasEnded, now() + POLL_MS);
  }

  /** The methods of the lane that finished the proof, or else of the first that named any. */
  methods(): Method[] | undefined {
    return this.winner?.methods ?? this.lanes.find((lane) => lane.methods)?.methods;
  }

  faults(): (Ending & { kind: "fault" })[] {
    return this.lanes.flatMap(({ ending }) => (ending?.kind === "fault" ? [ending] : []));
  }

  /** Gives the threads back. A lane that is still working gets a moment, in the background, to stay warm. */
  close(): void {
    this.memory.stop();
    for (const { thread, ending, ended } of this.lanes) {
      if (ending) thread.release();
      else {
        const grace = new Promise((resolve) => setTimeout(resolve, GRACE_MS).unref());
        void Promise.race([ended, grace]).then(() => thread.release());
      }
    }
  }

  private compilingTime(): number {
    if (this.control.lanes < availableParallelism()) return 0;
    return Math.min(COMPILING_MS, (1000 * this.board.secondsLeft()) / 4);
  }

  private startLane(): void {
    const { model, settings, memory, control } = this;
    const lane: Lane = { thread: SolverThread.acquire(), ended: Promise.resolve() };
    const place = { race: this.name, buffers: memory.buffers, lane: this.lanes.length, deadline: control.deadline };
    this.lanes.push(lane);
    const ending = lane.thread.ask({ kind: "race", model, settings, ...place }, (finding) => {
      if (finding.kind === "methods") lane.methods = finding.methods;
      else if (finding.kind === "call-others") this.areOthersCalled = true;
      else control.onFinding(finding);
    });
    this.follow(lane, ending);
  }

  private follow(lane: Lane, request: Promise<Ending>): void {
    lane.ending = undefined;
    lane.ended = request.then((ending) => {
      lane.ending = ending;
      if (ending.kind === "finished" && this.board.isProved()) this.winner ??= lane;
      this.wake();
    });
  }

  /** The pending timer is also what keeps the process alive while the threads work. */
  private async waitFor(condition: () => boolean, until: number): Promise<void> {
    while (!condition() && now() < until) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_MS);
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
      this.control.onPoll();
    }
  }
}
