/** The functions that start-up has put on each hook so far. */
import { type Datum, equal, isNil, isNumber } from "../syntax/datum";
import { remember } from "../syntax/memo";
import type { Entry } from "./frame";

/** That of `add-hook`, which takes anything else but nil for 90. */
export function depthOf(depth: Datum | undefined): number | undefined {
  if (!depth || isNil(depth)) return 0;
  return isNumber(depth) ? Number(depth.value) : depth.kind === "unknown" ? undefined : 90;
}

function addsSame(one: Entry, other: Entry): boolean {
  const [a, b] = [one.values?.[1], other.values?.[1]];
  return a !== undefined && b !== undefined && equal(a, b) === true;
}

export class Hooks {
  readonly #added = new Map<string, Entry[]>();
  readonly #perhapsRemoved = new Set<Entry>();
  readonly #run = new Set<string>();

  note(hook: string, entry: Entry, removes: boolean): void {
    const added = remember(this.#added, hook, () => []);
    if (!removes) added.push(entry);
    else for (const each of added) if (addsSame(each, entry)) this.#perhapsRemoved.add(each);
  }

  /** In the order in which Emacs calls them: by depth, and at one that is not above 0 the last first. */
  run(hook: string): Entry[] {
    this.#run.add(hook);
    const depth = (entry: Entry): number => depthOf(entry.values?.[2]) ?? 0;
    return (this.#added.get(hook) ?? []).toSorted(
      (a, b) => depth(a) - depth(b) || (depth(a) > 0 ? a.index - b.index : b.index - a.index),
    );
  }

  hasRun(hook: string): boolean {
    return this.#run.has(hook);
  }

  mayLack(added: Entry): boolean {
    return this.#perhapsRemoved.has(added);
  }
}
