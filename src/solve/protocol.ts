import type { Diagnostic } from "../model/diagnostic.ts";
import type { Method, Model } from "../model/model.ts";
import type { Conflict, Solution } from "../model/solution.ts";
import type { BoardBuffers } from "./board-memory.ts";
import type { SolveSettings } from "./task.ts";

/** To a solver thread. `race` comes first; the others concern the model that it brought. */
export type Request =
  | {
      kind: "race";
      race: string;
      model: Model;
      settings: SolveSettings;
      buffers: BoardBuffers;
      lane: number;
      deadline: number;
    }
  /** `control` is an empty board, there only to be stopped. */
  | { kind: "marginals" | "conflict"; control: BoardBuffers; deadline: number }
  | { kind: "forget" };

/** What a solver thread says while it works on a request. */
export type Finding =
  | { kind: "diagnostic"; diagnostic: Diagnostic }
  | { kind: "methods"; methods: Method[] }
  | { kind: "call-others" }
  | { kind: "conflict"; conflict: Conflict }
  | { kind: "marginals"; marginals: Solution["marginals"] };

/** How a request ended. After a fault the thread is not used again. */
export type Ending =
  { kind: "finished"; highsBytes: number } | { kind: "fault"; outOfMemory: boolean; message: string };
