import type { Model } from "../../model/model.ts";
import { chooseMethod } from "../../reformulate/choose-method.ts";
import type { Program } from "../../reformulate/program.ts";
import type { HighsOptions } from "../highs/instance.ts";
import type { Task } from "../task.ts";
import { suitsOwnSimplex } from "./lp/checked-lp.ts";
import { isSmall, LEAN_OPTIONS } from "./run-mip.ts";

/** What a lane spends on each method, in this order. It is counted in work, never by the clock. */
export interface Effort {
  /** Simplex iterations of plain branch and bound, which ends an easy model before HiGHS would leave its root. */
  openingWork: number;
  /** Whether that is given enough work to end most such models, since only its proofs have certificates. */
  isOpeningLong: boolean;
  /** Its iterations for as long as loose bounds wait for a first point. */
  divingWork: number;
  /** How long neighbourhoods are searched; 0 for not at all. */
  patience: number;
  /** The iterations up to which plain branch and bound then goes on. */
  plainWork: number;
  /** For HiGHS's MIP solver, which has the rest of the time. */
  mipOptions: HighsOptions;
}

export type Plan = (program: Program) => Effort;

// Simplex iterations, times the rows and columns that each touches.
const OPENING_EFFORT = 3e5;
const HELPING_EFFORT = 3e6;
const CERTIFYING_EFFORT = 1e7;
const DIVING_EFFORT = 1.5e7;
const LONG_EFFORT = 6e8;
const ORDERING_EFFORT = 6e9;
/** What an iteration costs beside its rows and columns. */
const OVERHEAD = 200;
/** With fewer rows and columns the root is most of HiGHS's work, which restarts and neighbourhoods would repeat. */
const LEAST_LARGE_SIZE = 2000;
/** With so few binaries in an LP so many times larger, branching ends sooner than HiGHS's cuts and strong branching. */
const MOST_FEW_BINARIES = 64;
const LEAST_SIZE_PER_BINARY = 30;
/** Where this share of the whole variables only decide what comes before what, cuts are of no use, and nodes are cheap. */
const LEAST_ORDERING_SHARE = 0.75;

/**
 * The first lane works on the proof, and leaves most heuristics to the others if there are any.
 * Those stay longer with plain branch and bound, then improve the best point, and then race the first.
 */
export function planFor({ model, lane, lanes }: Pick<Task, "model" | "lane" | "lanes">): Plan {
  const wholeCount = countWhole(model);
  const isOrdering = isAboutOrder(model);
  return (program) => {
    const { cost, rowLower } = program;
    const size = cost.length + rowLower.length;
    const isOpeningLong = lane === 0 && isSmall(program);
    const opening = iterationsFor(
      program,
      isOpeningLong ? CERTIFYING_EFFORT : lane === 0 ? OPENING_EFFORT : HELPING_EFFORT,
    );
    const hasFewBinaries = wholeCount <= MOST_FEW_BINARIES && size >= LEAST_SIZE_PER_BINARY * wholeCount;
    const plainEffort = isOrdering && suitsOwnSimplex(program) ? ORDERING_EFFORT : hasFewBinaries ? LONG_EFFORT : 0;
    const isLarge = size >= LEAST_LARGE_SIZE;
    const patience = lane > 0 ? 5 : Number(lanes === 1 && isLarge && plainEffort === 0);
    const heuristics =
      lane > 0 || (lanes === 1 && isLarge) ? {} : { ...LEAN_OPTIONS, mip_heuristic_run_rins: lanes === 1 };
    return {
      // The root LP alone takes about one iteration for every two rows.
      openingWork: opening < rowLower.length / 2 ? 0 : opening,
      isOpeningLong,
      divingWork: iterationsFor(program, DIVING_EFFORT),
      patience,
      plainWork: lane === 0 ? iterationsFor(program, plainEffort) : 0,
      mipOptions: { ...heuristics, random_seed: lane, mip_allow_restart: isLarge },
    };
  };
}

/** Whether the first lane's plan can be a long tree, as far as the model shows without its reformulation. */
export function mayGrowLongTree(model: Model): boolean {
  const wholeCount = countWhole(model);
  return wholeCount > 0 && (wholeCount <= MOST_FEW_BINARIES || isAboutOrder(model));
}

export function iterationsFor({ cost, rowLower }: Program, effort: number): number {
  return effort / (cost.length + rowLower.length + OVERHEAD);
}

function countWhole({ variables }: Model): number {
  return variables.filter(({ type }) => type !== "continuous").length;
}

function isAboutOrder(model: Model): boolean {
  const orderings = model.disjunctions.filter((disjunction) => chooseMethod(model, disjunction) === "bigm");
  const indicators = new Set(orderings.flatMap(({ terms }) => terms.map(({ indicator }) => indicator.column)));
  return indicators.size > 0 && indicators.size >= LEAST_ORDERING_SHARE * countWhole(model);
}
