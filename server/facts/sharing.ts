/** Whether all buffers share an option's value. */
import type { Scope } from "../lisp/scope";
import { itemsOf, mentions, quoted, symbolName, walk } from "../syntax/datum";
import { defineFact } from "./fact";
import { installedMentioning } from "./symbols";

/** Some form of the file may make it local to a buffer, itself or as one of a list of names. */
const mayMakeLocal = defineFact("may make local", ({ file }, name: string): boolean =>
  file.formsWith(name).some(({ datum }) => {
    let found = false;
    if (datum && mentions(datum, name))
      walk(datum, (part) => {
        const makesLocal = itemsOf(part).some((item) => /-local\b|^:local$/.test(symbolName(item) ?? ""));
        found ||= itemsOf(makesLocal ? part : quoted(part)).some((item) => symbolName(quoted(item) ?? item) === name);
      });
    return found;
  }),
);

export function isShared(name: string, scope: Scope): boolean {
  if (!scope.has("option", name) || scope.stock.local.has(name) || scope.has("buffer-local", name)) return false;
  const installed = installedMentioning(name, scope.world).flatMap((path) => scope.world.fileAt(path) ?? []);
  return ![...scope.projectFiles(), ...installed].some((file) => mayMakeLocal(scope.inFile(file), name));
}
