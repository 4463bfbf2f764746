import type { Highs } from "highs";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Method, Model } from "../model/model.ts";
import type { GapLimits } from "../model/tolerances.ts";
import type { Board } from "./board.ts";

export interface SolveSettings extends GapLimits {
  /** The user's HiGHS options, already checked. */
  highs: Readonly<Record<string, boolean | number | string>>;
}

/**
 * One thread's share of a solve. A method runs until `board.isDone()` or until it has nothing left to try, and says
 * all that it finds through the board. Its thread may be ended at any moment.
 */
export interface Task {
  /** Always a minimisation. */
  model: Model;
  settings: SolveSettings;
  board: Board;
  /**
   * This thread's number in the race, and how many may join. Lane 0 starts at once and must be able to finish alone;
   * the others start only if it has not finished soon. With one lane, nothing but stopping may depend on the clock.
   */
  lane: number;
  lanes: number;
  /** A name that only the lanes of this race know, under which they can reach each other. */
  race: string;
  /** This thread's HiGHS, loaded on first use. */
  highs(): Promise<Highs>;
  /** A warning or a note for the user, such as why there is no proof. Repeats are dropped. */
  report(diagnostic: Diagnostic): void;
  /** Says that the other lanes will be of use at once, so that they do not wait for V8 to finish optimising. */
  callOthers(): void;
  /** Names the method that this lane uses on each disjunction. */
  useMethods(methods: Method[]): void;
}
