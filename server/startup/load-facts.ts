/** What an index keeps of a library for load order, and reading that back. */

import { writtenNamesOf } from "../effects/written-names";
import type { Named } from "../lisp/names";
import { libraryAt } from "../source/language";
import type { SourceFile } from "../source/source-file";
import { remember } from "../syntax/memo";
import { escapeRegExp } from "../syntax/text";
import { type Loads, loadsOf } from "./loads";

/** The variables that the file names in a `defvar`, and never gives a value. */
function forwardsOf(file: SourceFile): string[] {
  const isForward = new Map<string, boolean>();
  for (const form of file.forms) {
    for (const { kind, name } of writtenNamesOf(form)) {
      if (kind !== "variable" || isForward.get(name) === false) continue;
      const { head, text } = form;
      isForward.set(
        name,
        head === "defvar"
          ? /^\(defvar\s+[^\s()]+\s*\)/.test(text)
          : text.includes("(defvar") && new RegExp(`\\(defvar\\s+${escapeRegExp(name)}\\s*\\)`).test(text),
      );
    }
  }
  return [...isForward].flatMap(([name, forward]) => (forward ? [name] : []));
}

export function loadFactsOf(file: SourceFile): Named[] {
  const { certain, possible, uncompiled, calls } = loadsOf(file);
  const provides = file.text.includes("(provide") ? ["provides"] : [];
  const line = [[libraryAt(file.path)], certain, possible, uncompiled, calls, provides]
    .map((names) => names.filter((name) => !/[\s;]/.test(name)).join(" "))
    .join(";");
  return [{ kind: "loads", name: line }, ...forwardsOf(file).map((name): Named => ({ kind: "forward", name }))];
}

/** The libraries of an index by their features. Of two of one name, such as two versions of Org, either may load. */
export function readLoadFacts(lines: readonly string[]): (feature: string) => Loads | undefined {
  const byFeature = new Map<string, string[]>();
  for (const line of lines) remember(byFeature, line.slice(0, line.indexOf(";")), () => []).push(line);
  return (feature) => {
    const all = byFeature
      .get(feature)
      ?.map((line) => line.split(";").map((column) => (column ? column.split(" ") : [])));
    if (!all) return undefined;
    // A package's data and styles may be named like any library.
    const providing = all.filter((columns) => columns[5]?.length);
    const parts = providing.length > 0 ? providing : all;
    const column = (index: number): string[] => parts.flatMap((columns) => columns[index] ?? []);
    const isOfAll = (name: string): boolean => parts.every((columns) => columns[1]?.includes(name));
    return {
      certain: [...new Set(column(1).filter(isOfAll))],
      possible: [...column(1).filter((name) => !isOfAll(name)), ...column(2)],
      uncompiled: column(3),
      calls: column(4),
    };
  };
}
