// Seeded choices for the generators of the differential tests.
import fc from "fast-check";

export function randomSource(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1 << 19 });
  let next = 0;
  const below = (limit) => numbers[next++ % numbers.length] % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (percent) => below(100) < percent,
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  };
}
