/** Emacs's regexp syntax: what its compiler rejects, and what it accepts although nobody means it. */
import type { Span } from "../syntax/datum";
import { wordSet } from "../syntax/text";

export interface RegexpProblem extends Span {
  readonly message: string;
  /** What was probably meant, in place of the span. */
  readonly replacement?: string;
}

export interface RegexpReport {
  /** Emacs signals `invalid-regexp`. */
  readonly error?: RegexpProblem;
  readonly slips: readonly RegexpProblem[];
  /** The insides of bracket expressions. */
  readonly sets: readonly Span[];
}

const CLASSES = wordSet(
  "alnum alpha ascii blank cntrl digit graph lower multibyte nonascii print punct space unibyte upper word xdigit",
);
const CLASS_FOR_ESCAPE: Readonly<Record<string, string>> = { "\\s-": "[:space:]", "\\sw": "[:word:]" };
const MAX_REPEAT = 65535;

class Invalid extends Error {
  constructor(readonly problem: RegexpProblem) {
    super(problem.message);
  }
}

export function checkRegexp(pattern: string): RegexpReport {
  const checker = new Checker(pattern);
  try {
    checker.run();
    return { slips: checker.slips, sets: checker.sets };
  } catch (error) {
    if (error instanceof Invalid) return { error: error.problem, slips: [], sets: checker.sets };
    throw error;
  }
}

class Checker {
  readonly slips: RegexpProblem[] = [];
  readonly sets: Span[] = [];
  readonly #open: { start: number; number?: number }[] = [];
  #highestGroup = 0;
  #position = 0;

  /** Past this, looking for a class name would scan the rest of the pattern in vain. */
  readonly #lastClassEnd: number;

  constructor(private readonly pattern: string) {
    this.#lastClassEnd = pattern.lastIndexOf(":]");
  }

  run(): void {
    while (this.#position < this.pattern.length) {
      const start = this.#position++;
      if (this.pattern[start] === "[") this.#set(start);
      else if (this.pattern[start] === "\\") this.#escape(start);
    }
    const unclosed = this.#open.at(-1);
    if (unclosed) this.#fail(unclosed.start, "this group is never closed", unclosed.start + 2);
  }

  #fail(start: number, message: string, end = this.#position): never {
    throw new Invalid({ start, end: Math.min(end, this.pattern.length), message });
  }

  #take(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.#position;
    const found = sticky.exec(this.pattern);
    if (found) this.#position = sticky.lastIndex;
    return found ?? undefined;
  }

  #escape(start: number): void {
    const letter = this.pattern[this.#position++];
    if (letter === undefined) this.#fail(start, "it ends in a backslash");
    else if (letter === "(") this.#group(start);
    else if (letter === ")" && !this.#open.pop()) this.#fail(start, "this closes no group");
    else if (letter === "{") this.#interval(start);
    else if (letter === "_" && !this.#take(/[<>]/y)) this.#fail(start, "`\\_` needs `<` or `>` after it");
    else if ("sScC".includes(letter) && !this.#take(/./suy))
      this.#fail(start, `\`\\${letter}\` needs a class after it`);
    else if (/[1-9]/.test(letter) && (Number(letter) > this.#highestGroup || this.#isOpen(Number(letter)))) {
      this.#fail(start, `no group ${letter} has ended before this`);
    } else if (letter === "d") {
      this.slips.push({
        start,
        end: start + 2,
        message: "`\\d` matches the letter d in Emacs, not a digit",
        replacement: "[0-9]",
      });
    }
  }

  #isOpen(number: number): boolean {
    return this.#open.some((group) => group.number === number);
  }

  #group(start: number): void {
    if (this.pattern[this.#position] !== "?" || this.#position + 1 === this.pattern.length) {
      this.#open.push({ start, number: ++this.#highestGroup });
      return;
    }
    const header =
      this.#take(/\?([1-9]\d*)?:/y) ?? this.#fail(start, "`\\(?` needs `:` or a number and `:` after it", start + 4);
    const number = header[1] ? Number(header[1]) : undefined;
    if (number && this.#isOpen(number)) this.#fail(start, `group ${number} lies within itself`);
    this.#highestGroup = Math.max(this.#highestGroup, number ?? 0);
    this.#open.push({ start, number });
  }

  #interval(start: number): void {
    const [, low, high] =
      this.#take(/(\d*)(?:,(\d*))?\\\}/y) ?? this.#fail(start, "`\\{` needs `N\\}` or `N,M\\}` after it");
    if (Number(low) > MAX_REPEAT || Number(high) > MAX_REPEAT) this.#fail(start, `a count cannot exceed ${MAX_REPEAT}`);
    if (high && Number(low) > Number(high)) this.#fail(start, "the lower count exceeds the upper");
  }

  #set(start: number): void {
    this.#take(/\^/y);
    const first = this.#position;
    while (this.pattern[this.#position] !== "]" || this.#position === first) {
      const from = this.#position;
      const named = from < this.#lastClassEnd ? this.#take(/\[:(.*?):\]/sy) : undefined;
      if (named && !CLASSES.has(named[1] ?? "")) this.#fail(from, `there is no class ${named[0].slice(0, 20)}`);
      if (named) continue;
      const [, low = "", high] =
        this.#take(/(.)(?:-([^\]]))?/suy) ?? this.#fail(start, "this `[` is never closed", start + 1);
      this.#noteMember(from, first, low, high);
    }
    const inside = this.pattern.slice(first, this.#position);
    this.sets.push({ start: first, end: this.#position++ });
    if (/^:\w+:$/.test(inside) && CLASSES.has(inside.slice(1, -1))) {
      const replacement = `${this.pattern.slice(start, first)}[${inside}]]`;
      this.slips.push({
        start,
        end: this.#position,
        message: `[${inside}] is a class only inside another pair of brackets`,
        replacement,
      });
    }
  }

  #noteMember(start: number, first: number, low: string, high: string | undefined): void {
    const text = this.pattern.slice(start, start + 3);
    const replacement = CLASS_FOR_ESCAPE[text];
    if (replacement && this.pattern[start - 1] !== "\\") {
      this.slips.push({
        start,
        end: start + 3,
        message: `\`${text}\` is no syntax class inside brackets, only its characters`,
        replacement,
      });
      return;
    }
    if (high === undefined || (low.codePointAt(0) ?? 0) <= (high.codePointAt(0) ?? 0)) return;
    // [z-a] and [^z-a] are the documented ways to match nothing and anything.
    const isIdiom = start === first && this.pattern[this.#position] === "]" && low + high === "za";
    // Raw bytes sort above every character in Emacs, though their stand-ins here do not.
    const hasRawByte = /[\udc80-\udcff\ue000-\uf8ff]/u.test(low + high);
    if (!isIdiom && !hasRawByte && (this.slips.at(-1)?.end ?? 0) <= start) {
      this.slips.push({ start, end: this.#position, message: "this range is reversed, so it matches nothing" });
    }
  }
}
