/** Bounds on the work that one input can cause. docs/limits.md says what happens past each. */
import { charge } from "./effort";

export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  nesting: 500,
  /** Each costs a look at the rest of the file. */
  unclosedForms: 100,
  /** Data that `#N#` references may copy in one form. */
  sharedNodes: 100_000,
  sharedNodesPerCharacter: 10,
  /** Names go into regexps, and are compared part by part. */
  symbolLength: 1000,
  evaluationSteps: 200_000,
  /** For a folder that an init file names. */
  pathSteps: 1000,
  /** For all the macros of one form together. */
  expansionSteps: 50_000,
  /** What an expansion or an evaluation may take by itself. For more it has a share of these: see budgets.ts. */
  freeSteps: 1_000,
  freeStepsPerCharacter: 5,
  fileExpansionSteps: 1_000_000,
  fileEvaluationSteps: 1_000_000,
  expansionDepth: 40,
  /** Files and functions that start-up is followed through, one inside the other. */
  loadDepth: 200,
  /** What start-up is followed through a second time, in loops and in further calls and loads. */
  repeatedEvents: 20_000,
  /** Of a value that start-up computes. */
  startUpValueParts: 2000,
  matchingSteps: 2_000_000,
  widgetAncestors: 100,
  /** For one rule in one file: see effort.ts. */
  ruleSteps: 10_000_000,
  ruleStepsPerCharacter: 30,
  /** What all the noweb references of one Org file may expand to. */
  nowebCharacters: 4_000_000,
  nowebDepth: 100,
  keySequenceEvents: 10_000,
  /** Folders searched for the rest of a project that has no root marker. */
  unmarkedProjectFolders: 200,
} as const;

/** One for all: taking a stack trace costs more than most of the work that is given up. */
const LIMIT_EXCEEDED = new Error("A limit was exceeded");

/** Ends the work as a limit does. */
export function giveUp(): never {
  throw LIMIT_EXCEEDED;
}

/** What some work took of a budget. */
export interface Cost {
  readonly steps: number;
  readonly depth: number;
}

/** Counts steps and depth, and gives up past either bound. */
export class Budget {
  #steps: number;
  #depth = 0;
  #spent = 0;
  #deepest = 0;
  #more: (() => number) | undefined;

  /** `more` is asked once, when the steps run out. */
  constructor(steps: number, more?: () => number) {
    this.#steps = steps;
    this.#more = more;
  }

  spend(steps = 1): void {
    charge(steps);
    this.#steps -= steps;
    this.#spent += steps;
    if (!this.#affords(0)) giveUp();
  }

  costOf(work: () => void): Cost {
    const [spent, deepest] = [this.#spent, this.#deepest];
    this.#deepest = this.#depth;
    work();
    const cost = { steps: this.#spent - spent, depth: this.#deepest - this.#depth };
    this.#deepest = Math.max(deepest, this.#deepest);
    return cost;
  }

  /** For work whose result was kept. Where doing it again would be given up, it pays nothing and says so. */
  pays({ steps, depth }: Cost): boolean {
    if (this.#depth + depth > LIMITS.nesting || !this.#affords(steps)) return false;
    this.#deepest = Math.max(this.#deepest, this.#depth + depth);
    this.spend(steps);
    return true;
  }

  #affords(steps: number): boolean {
    if (this.#steps >= steps) return true;
    this.#steps += this.#more?.() ?? 0;
    this.#more = undefined;
    return this.#steps >= steps;
  }

  nested<T>(work: () => T): T {
    this.spend();
    if (this.#depth >= LIMITS.nesting) giveUp();
    if (++this.#depth > this.#deepest) this.#deepest = this.#depth;
    try {
      return work();
    } finally {
      this.#depth--;
    }
  }
}

export function withinLimits<T>(work: () => T, otherwise: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error === LIMIT_EXCEEDED) return otherwise();
    throw error;
  }
}
