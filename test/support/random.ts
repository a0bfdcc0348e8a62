// Seeded choices for the generators of the differential tests.
import fc from "fast-check";

export function randomSource(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1 << 19 });
  let next = 0;
  return choicesBy((limit) => numbers[next++ % numbers.length] % limit);
}

/** For a run that would use up those numbers. */
export function endlessRandomSource(seed) {
  let [numbers, round] = [[], 0];
  return choicesBy((limit) => {
    if (numbers.length === 0)
      numbers = fc.sample(fc.noBias(fc.nat()), { seed: seed * 10_000 + round++, numRuns: 1 << 13 });
    return numbers.pop() % limit;
  });
}

function choicesBy(below) {
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (percent) => below(100) < percent,
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  };
}
