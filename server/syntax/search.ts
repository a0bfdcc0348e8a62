/** Searching lists. */

/** How many items pass the test, where all that do come first. */
export function partitionPoint<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of several that are as frequent, the first. */
export function commonest<T>(items: readonly T[]): T | undefined {
  const count = (item: T): number => items.filter((other) => other === item).length;
  return [...new Set(items)].sort((a, b) => count(b) - count(a))[0];
}
