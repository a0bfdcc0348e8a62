/** The functions that start-up has put on each hook so far. */
import { type Datum, equal, isNil, isNumber } from "../syntax/datum";
import { remember } from "../syntax/memo";
import type { Entry } from "./frame";

/** That of `add-hook`, which takes anything else but nil for 90. */
export function depthOf(depth: Datum | undefined): number | undefined {
  if (!depth || isNil(depth)) return 0;
  return isNumber(depth) ? Number(depth.value) : depth.kind === "unknown" ? undefined : 90;
}

/** As Emacs calls a hook's functions: by depth, and at one that is not above 0 the last added first. */
export function inRunningOrder<Added extends { readonly index: number }>(
  added: readonly Added[],
  depth: (each: Added) => number | undefined,
): Added[] {
  return added.toSorted((a, b) => {
    const [ofA, ofB] = [depth(a) ?? 0, depth(b) ?? 0];
    return ofA - ofB || (ofA > 0 ? a.index - b.index : b.index - a.index);
  });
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

  run(hook: string): Entry[] {
    this.#run.add(hook);
    return inRunningOrder(this.#added.get(hook) ?? [], ({ values }) => depthOf(values?.[2]));
  }

  hasRun(hook: string): boolean {
    return this.#run.has(hook);
  }

  mayLack(added: Entry): boolean {
    return this.#perhapsRemoved.has(added);
  }
}
