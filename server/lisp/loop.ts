/** The part of `cl-loop` that macros use to go over their arguments, as a `while`. */

import { type Datum, isCons, isName, isNil, mentions, symbolName } from "../syntax/datum";
import { type Code, temporary } from "./code";

const MOST_PARTS = 200;

class Loop {
  readonly #rest: Datum[];
  readonly #bindings: Code[] = [];
  readonly #names = new Set<string>();
  readonly #accumulators = new Set<string>();
  readonly #steps: Code[] = [];
  readonly #finally: Code[] = [];
  readonly #collected = temporary();
  readonly #returned = temporary();
  #result: Code;
  #isModelled = true;

  constructor(args: readonly Datum[]) {
    this.#rest = args.toReversed();
  }

  rewrite(): Code {
    const clauses: Code[] = [];
    while (this.#isModelled && this.#rest.length > 0) clauses.push(this.#clause());
    if (!this.#isModelled || clauses.length === 0) return undefined;
    const end = ["progn", ...this.#finally, this.#result ?? ["reverse", this.#collected]];
    return [
      "let*",
      [...this.#bindings, this.#collected, this.#returned],
      ["while", ["and", ...clauses], ...this.#steps],
      ["if", this.#returned, ["car", this.#returned], end],
    ];
  }

  #refuse(): undefined {
    this.#isModelled = false;
    return undefined;
  }

  #next(): Datum | undefined {
    return this.#rest.pop() ?? this.#refuse();
  }

  #takes(word: string): boolean {
    const isNext = symbolName(this.#rest.at(-1)) === word;
    if (isNext) this.#rest.pop();
    return isNext;
  }

  #after(word: string): Datum | undefined {
    return this.#takes(word) ? this.#next() : undefined;
  }

  #forms(): Datum[] {
    const count = this.#rest.length - 1 - this.#rest.findLastIndex((part) => !isCons(part));
    if (count === 0) this.#refuse();
    return this.#rest.splice(this.#rest.length - count).reverse();
  }

  #bind(name: Datum | undefined, value?: Code): void {
    if (!isName(name) || this.#names.has(name.name)) this.#refuse();
    else this.#names.add(name.name);
    this.#bindings.push([name, value]);
  }

  /** Binds the variables of a pattern, and gives the code that sets them. A list that is too short gives nil. */
  #setting(pattern: Datum | undefined, value: Code): Code {
    if (isNil(pattern)) return value;
    if (!isCons(pattern)) {
      this.#bind(pattern);
      return ["setq", pattern, value];
    }
    const rest = temporary();
    const parts = pattern.items.map((item) => this.#setting(item, ["pop", rest]));
    return ["let", [[rest, value]], ...parts, pattern.tail && this.#setting(pattern.tail, rest)];
  }

  /** Code that gives nil to end the loop. */
  #clause(): Code {
    const word = symbolName(this.#next());
    switch (word) {
      case "for":
      case "as":
        return this.#for(this.#next());
      case "with":
        this.#bind(this.#next(), this.#after("="));
        return "t";
      case "while":
        return this.#next();
      case "until":
        return ["not", this.#next()];
      case "finally":
        if (this.#takes("return")) this.#result = this.#next();
        else this.#finally.push(...this.#forms());
        return "t";
      default:
        return this.#action(word);
    }
  }

  #action(word: string | undefined): Code {
    switch (word) {
      case "do":
        return ["progn", ...this.#forms(), "t"];
      case "return":
        return ["progn", ["setq", this.#returned, ["list", this.#next()]], "nil"];
      case "collect":
      case "append":
      case "nconc":
        return ["progn", this.#accumulation(word, this.#next(), this.#after("into")), "t"];
      case "if":
      case "when":
      case "unless": {
        const test = this.#next();
        const branches = [this.#joined(), this.#takes("else") ? this.#joined() : "t"];
        this.#takes("end");
        const choice = ["if", test, ...(word === "unless" ? branches.reverse() : branches)];
        // Where the branches agree, an undecided test does not leave it open whether the loop goes on.
        return ["progn", choice, ["not", this.#returned]];
      }
      default:
        return this.#refuse();
    }
  }

  #joined(): Code {
    const actions = [this.#action(symbolName(this.#next()))];
    while (this.#takes("and")) actions.push(this.#action(symbolName(this.#next())));
    return ["and", ...actions];
  }

  #accumulation(word: string, value: Code, into: Datum | undefined): Code {
    const all = this.#collected;
    if (!into) {
      if (word === "collect") return ["push", value, all];
      return ["setq", all, ["append", [word === "nconc" ? "nreverse" : "reverse", value], all]];
    }
    const name = symbolName(into) ?? "";
    if (!this.#accumulators.has(name)) this.#bind(into);
    this.#accumulators.add(name);
    return ["setq", into, word === "collect" ? ["nconc", into, ["list", value]] : [word, into, value]];
  }

  #for(pattern: Datum | undefined): Code {
    const word = symbolName(this.#next());
    const source = this.#next();
    if (word === "=") {
      const [then, isLater] = [this.#after("then"), temporary()];
      this.#bind(isLater);
      this.#steps.push(["setq", isLater, "t"]);
      return ["progn", this.#setting(pattern, then ? ["if", isLater, then, source] : source), "t"];
    }
    if (word === "from") {
      this.#bind(pattern, source);
      this.#steps.push(["setq", pattern, ["1+", pattern]]);
      return "t";
    }
    if (word !== "in" && word !== "on") return this.#refuse();
    const list = word === "on" && isName(pattern) ? pattern : temporary();
    this.#bind(list, source);
    this.#steps.push(["setq", list, ["funcall", this.#after("by") ?? ["function", "cdr"], list]]);
    const set = list === pattern ? "t" : this.#setting(pattern, word === "in" ? ["car", list] : list);
    return ["and", ["consp", list], ["progn", set, "t"]];
  }
}

/** Undefined for a loop with any other clause. */
export function rewriteLoop(args: readonly Datum[]): Code {
  return args.length > MOST_PARTS || args.some((arg) => mentions(arg, "it")) ? undefined : new Loop(args).rewrite();
}
