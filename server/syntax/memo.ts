/** Working things out once. */

const MOST_MEMOIZED = 20_000;

export function once<T>(compute: () => T): () => T {
  let cached: { value: T } | undefined;
  return () => {
    cached ??= { value: compute() };
    return cached.value;
  };
}

export function remember<K, V>(
  cache: Pick<Map<K, V>, "get" | "has"> & { set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as V;
  const value = compute();
  cache.set(key, value);
  return value;
}

/** For a function of a text alone that is asked the same again and again. Texts being typed would pile up. */
export function memoized<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    if (known.size >= MOST_MEMOIZED) known.clear();
    const value = compute(text);
    known.set(text, value);
    return value;
  };
}

/** Something that keeps results on behalf of the layers above it. */
export interface HasSlots {
  readonly slots: unknown[];
}

let slotCount = 0;

/** A weak map in effect, without the cost that a hundred thousand weak entries put on the garbage collector. */
export class Slot<T> {
  readonly #index = slotCount++;

  get(owner: HasSlots): T | undefined {
    return owner.slots[this.#index] as T | undefined;
  }

  set(owner: HasSlots, value: T): T {
    owner.slots[this.#index] = value;
    return value;
  }
}
