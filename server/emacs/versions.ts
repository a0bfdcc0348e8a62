/** Version numbers. */

/** The first Emacs with Customize was 19.34; a smaller number is some package's own. */
export const OLDEST_EMACS = 19;

export function majorVersion(text: string): number | undefined {
  const digits = /\d+/.exec(text)?.[0];
  return digits === undefined ? undefined : Number(digits);
}

/** Orders by the numbers in each. */
export function compareVersions(a: string, b: string): number {
  const [ours = [], theirs = []] = [a, b].map((version) => version.match(/\d+/g)?.map(Number));
  return (
    ours.map((part, index) => part - (theirs[index] ?? -1)).find((difference) => difference !== 0) ??
    ours.length - theirs.length
  );
}
