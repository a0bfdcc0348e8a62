/** `pcase`'s patterns, as tests and bindings. */
import { argumentOf, cdr, type Datum, headName, isCons, isName, isNil, itemsOf, symbolName } from "../syntax/datum";
import { type Code, temporary } from "./code";

const MOST_PARTS = 200;

class Match {
  readonly bindings: Code[] = [];
  /** The user's code in the patterns, which `pcase` runs in any order, or not at all. */
  readonly code: Code[] = [];
  isModelled = true;
  readonly #names = new Set<string>();
  #parts = 0;

  test(pattern: Datum | undefined, value: Code): Code {
    if (!pattern || isNil(pattern) || pattern.kind === "vector") return this.#refuse();
    if (symbolName(pattern) === "_" || symbolName(pattern) === "t") return "t";
    if (isName(pattern)) {
      if (this.#names.has(pattern.name)) return this.#refuse();
      this.#names.add(pattern.name);
      this.bindings.push([pattern, value]);
      return "t";
    }
    if (!isCons(pattern)) return pattern.kind === "float" ? this.#refuse() : ["equal", value, pattern];
    const [, first, ...others] = pattern.items;
    const head = headName(pattern);
    if (head === "and" || head === "or") {
      const bound = this.#names.size;
      const tests = pattern.items.slice(1).map((each) => this.test(each, value));
      return head === "or" && this.#names.size > bound ? this.#refuse() : [head, ...tests];
    }
    if (!first || others.length > 0) return this.#refuse();
    if (head === "quote") return ["equal", value, pattern];
    if (head === "`") return this.#template(first, value);
    if (head === "guard") return this.#run(first);
    return head === "pred" ? this.#predicate(first, value) : this.#refuse();
  }

  #refuse(): undefined {
    this.isModelled = false;
    return undefined;
  }

  #run(code: Code, ...further: Code[]): Code {
    if (++this.#parts > MOST_PARTS) return this.#refuse();
    this.code.push(code);
    return ["let", [...this.bindings, ...further], code];
  }

  #predicate(predicate: Datum, value: Code): Code {
    const negated = argumentOf(predicate, "not");
    if (negated) return ["not", this.#predicate(negated, value)];
    const subject = temporary();
    const call =
      headName(predicate) === "lambda" ? ["funcall", predicate] : isCons(predicate) ? predicate.items : [predicate];
    return this.#run([...call, subject], [subject, value]);
  }

  #template(template: Datum, value: Code): Code {
    // `(a . ,b)` reads as `(a \, b)`, whose cdr is `,b`.
    const pattern = argumentOf(template, ",");
    if (pattern) return this.test(pattern, value);
    if (++this.#parts > MOST_PARTS || template.kind === "vector" || headName(template) === ",@") return this.#refuse();
    if (!isCons(template)) return ["equal", value, ["quote", template]];
    const car = this.#template(template.items[0], ["car-safe", value]);
    return ["and", ["consp", value], car, this.#template(cdr(template), ["cdr-safe", value])];
  }
}

/** The head of a form that lists code which may run any number of times, so that what it sets is unknown. */
export const IN_ANY_ORDER = " in any order";

export function rewritePcase(subject: Datum | undefined, clauses: readonly Datum[], otherwise: Code): Code {
  const value = temporary();
  const matches = clauses.map((clause) => {
    const [pattern, ...body] = itemsOf(clause);
    const match = new Match();
    return { match, branch: [match.test(pattern, value), ["let", match.bindings, ...body]] };
  });
  if (!subject || !matches.every(({ match }) => match.isModelled)) return undefined;
  return [
    "let",
    [[value, subject]],
    [IN_ANY_ORDER, ...matches.flatMap(({ match }) => match.code)],
    ["cond", ...matches.map(({ branch }) => branch), ["t", otherwise]],
  ];
}

/** `pcase-let` takes its values apart without testing them. */
export function rewritePcaseLet(specs: readonly Datum[], body: readonly Datum[], isInTurn: boolean): Code {
  const parts = specs.map((spec) => {
    const [pattern, given] = itemsOf(spec);
    const [match, value] = [new Match(), temporary()];
    match.test(pattern, value);
    return { match, source: [value, given] };
  });
  if (!parts.every(({ match }) => match.isModelled && match.code.length === 0)) return undefined;
  const bindings = isInTurn
    ? parts.flatMap(({ match, source }) => [source, ...match.bindings])
    : [...parts.map(({ source }) => source), ...parts.flatMap(({ match }) => match.bindings)];
  return ["let*", bindings, ...body];
}
