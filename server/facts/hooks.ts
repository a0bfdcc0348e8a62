/** How a library runs its hooks. */
import { callsIn } from "../lisp/calls";
import { unanimous } from "../lisp/predicates";
import { quoted, symbolName } from "../syntax/datum";
import { defineFact } from "./fact";

const RUNNING = /\(run-/g;

/** How many arguments the hook's functions get, where every run of it in the file agrees. */
export const argumentsOfRuns = defineFact("hook arguments", (home, hook: string): number | undefined => {
  if (!home.text.includes(`'${hook}`)) return undefined;
  const counts = home.file
    .formsMatching(RUNNING)
    .filter(({ text }) => text.includes(`'${hook}`))
    .flatMap(({ datum }) => callsIn(datum))
    .filter(({ head, args }) => head.startsWith("run-") && args.some((arg) => symbolName(quoted(arg)) === hook))
    .map(({ head, args }) =>
      /^run-(?:mode-)?hooks$/.test(head) ? 0 : head.startsWith("run-hook-with-args") ? args.length - 1 : undefined,
    );
  return unanimous(counts);
});
