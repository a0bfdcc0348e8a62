import { isFlag, type ModuleUse, moduleUsesOf } from "../../effects/dialects/doom-modules";
import { didYouMean, nearest } from "../../emacs/spelling";
import {
  flagsOf,
  isFlagRead,
  isFlagUsedByProject,
  moduleKey,
  moduleKeys,
  moduleTitle,
  successorsOfModules,
} from "../../facts/doom";
import type { Scope } from "../../lisp/scope";
import type { Sym } from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { insert } from "../../syntax/text";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";

interface Catalogue {
  readonly keys: readonly string[];
  /** A test may be there for another version of Doom, and further modules may lie where we do not look. */
  readonly onlySlips: boolean;
  readonly isTest: boolean;
}

export const badDoomModule = defineRule({
  code: "bad-doom-module",
  severity: "warning",
  doc: {
    what: "Finds a category, module or flag in `doom!` that Doom does not have, has moved or does not read there, and a slip for one in `modulep!`. Names are only checked where [Doom's checkout](doom.md) is found.",
    why: "Doom passes over what it does not know, so the feature is simply missing.",
    bad: "(doom! :lang python +lsp)",
    good: "(doom! :lang (python +lsp))",
    fileName: "init.el",
  },
  call(call, check) {
    const uses = moduleUsesOf(call);
    if (uses.length === 0) return;
    const isTest = call.head !== "doom!";
    const catalogue = { keys: moduleKeys(check.scope), isTest, onlySlips: isTest || hasOtherTrees(check.scope) };
    for (const [index, use] of uses.entries()) {
      const { category, name, flags } = use;
      if (!category) {
        if (name && index === 0)
          check.report(name, "A category such as `:lang` must come first; without one, Doom signals an error.", {
            severity: "error",
          });
      } else if (name && isFlag(name)) {
        if (!isTest) reportLooseFlag(name, uses[index - 1], check);
      } else if (catalogue.keys.length === 0) continue;
      else if (name) checkModule(category, name, flags, catalogue, check);
      else checkCategory(category, catalogue, check);
    }
  },
});

function hasOtherTrees(scope: Scope): boolean {
  return scope.local("assignment", "doom-module-load-path").length > 0;
}

function namesUnder(category: string, keys: readonly string[]): string[] {
  const start = moduleKey(category, "");
  return keys.filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
}

function titles(keys: readonly string[], conjunction: string): string {
  return listOf(
    keys.map((key) => `\`${moduleTitle(key)}\``),
    conjunction,
  );
}

function reportLooseFlag(flag: Sym, before: ModuleUse | undefined, { report }: Check): void {
  const owner = before?.name && !isFlag(before.name) ? before.name : undefined;
  const wrapped = `(${owner?.name ?? "MODULE"} ${flag.name})`;
  report(flag, `Doom takes \`${flag.name}\` for a module here. A flag goes in parentheses: \`${wrapped}\`.`, {
    fix:
      owner && !before?.isWrapped
        ? { title: `Write ${wrapped}`, edits: [insert(owner.start, "("), insert(flag.end, ")")] }
        : undefined,
  });
}

function checkCategory(category: Sym, { keys, onlySlips }: Catalogue, { scope, report }: Check): void {
  if (namesUnder(category.name, [...keys, ...successorsOfModules(scope).keys()]).length > 0) return;
  const categories = [...new Set(keys.map((key) => `:${key.split("/")[0]}`))];
  const meant = nearest(category.name, categories, category.name.length > 5 ? 2 : 1);
  if (meant || !onlySlips)
    report(category, `Doom has no category \`${category.name}\`, so it finds no module there.${didYouMean(meant)}`, {
      fix: rewrite(category, meant),
    });
}

function checkModule(category: Sym, name: Sym, flags: readonly Sym[], catalogue: Catalogue, check: Check): void {
  const { scope, report } = check;
  const key = moduleKey(category.name, name.name);
  const successors = successorsOfModules(scope).get(key);
  const siblings = namesUnder(category.name, catalogue.keys);
  if (catalogue.keys.includes(key)) for (const flag of flags) checkFlag(key, flag, catalogue, check);
  else if (successors) {
    const fate = successors.length > 0 ? `is now ${titles(successors, "and")}` : "was removed";
    if (!catalogue.onlySlips) report(name, `The module ${titles([key], "")} ${fate}, and \`doom sync\` warns of it.`);
  } else if (siblings.length > 0) {
    const elsewhere = catalogue.keys.filter((other) => other.endsWith(`/${name.name}`));
    const meant = elsewhere.length === 0 && name.name.length > 3 ? nearest(name.name, siblings) : undefined;
    const help = elsewhere.length > 0 ? ` It has ${titles(elsewhere, "and")}.` : didYouMean(meant);
    const effect = catalogue.isTest ? "this test never holds" : "this turns nothing on";
    if (help !== "" || !catalogue.onlySlips)
      report(name, `Doom has no module ${titles([key], "")}, so ${effect}.${help}`, {
        fix: rewrite(name, meant),
      });
  }
}

function checkFlag(key: string, written: Sym, { onlySlips, isTest }: Catalogue, { scope, report }: Check): void {
  const flag = `+${written.name.slice(Number(isFlag(written)))}`;
  // A flag of the user's own is given in `doom!` and tested in their files.
  const ofUser = (now: Scope): boolean => isFlagUsedByProject(key, flag, isTest ? "given" : "tested", now);
  if (isFlag(written) && (isFlagRead(key, flag, scope) || scope.ask(ofUser))) return;
  const known = flagsOf(key, scope);
  const meant = (known.includes(flag) ? flag : nearest(flag, known))?.replace("+", written.name[0] === "-" ? "-" : "+");
  const offer = known.length > 0 ? ` Its flags are ${listOf(known, "and", 12)}.` : " It has none.";
  if (meant || !onlySlips)
    report(
      written,
      `${titles([key], "")} has no flag \`${written.name}\`, so this does nothing.${didYouMean(meant) || offer}`,
      {
        fix: rewrite(written, meant),
      },
    );
}
