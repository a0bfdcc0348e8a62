/** Which lists share cons cells. Our data is never changed in place, so a change must find all that it shows in. */

import { cdr, type Datum, isCons, type List, makeList, makeUnknown, type Span, type Unknown } from "../syntax/datum";

const FIRST_OWNERS = new WeakMap<Datum, Datum>();
const GAPS = new WeakSet<Datum>();

/** The same for any two lists that may share a cell. */
export function cellsOf(list: Datum): Datum {
  return FIRST_OWNERS.get(list) ?? list;
}

export function sharing(made: Datum, list: Datum | undefined): Datum {
  if (isCons(made) && isCons(list)) FIRST_OWNERS.set(made, cellsOf(list));
  return made;
}

/** What follows the first `count` items, of which the list has at least as many. */
export function restOf(list: List, count = 1): Datum {
  if (count === 0) return list;
  if (count === list.items.length && list.tail) return list.tail;
  return sharing(count === 1 ? cdr(list) : makeList(list.items.slice(count), list, list.tail), list);
}

export function consOnto(items: readonly Datum[], last: Datum | undefined, at: Span): Datum {
  return sharing(makeList(items, at, last), last);
}

/** An item that stands for any number of forms. */
export function makeGap(at: Span): Unknown {
  const gap = makeUnknown(at);
  GAPS.add(gap);
  return gap;
}

/** The list, as far as the places of its items are known. */
export function upToGap(list: List): Datum {
  const index = list.items.findIndex((item) => item.kind === "unknown" && GAPS.has(item));
  return index < 0 ? list : sharing(makeList(list.items.slice(0, index), list, makeUnknown(list)), list);
}
