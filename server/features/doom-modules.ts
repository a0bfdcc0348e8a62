/** Hover and completion for the categories, modules and flags of Doom. */
import { analysisOf } from "../effects/analysis";
import { type ModuleUse, moduleUsesOf } from "../effects/dialects/doom-modules";
import { flagsOf, manualOf, moduleKey, moduleKeys, moduleTitle } from "../facts/doom";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import type { Sym } from "../syntax/datum";
import type { Item } from "./completion/items";
import type { Probe } from "./completion/probe";
import { code } from "./docstring";
import type { Documentation } from "./markup";

interface Place {
  readonly use: ModuleUse;
  /** All those of its form. */
  readonly uses: readonly ModuleUse[];
}

function placeOf(symbol: Sym, form: Form, scope: Scope): Place | undefined {
  for (const call of analysisOf(form, scope).calls) {
    const uses = moduleUsesOf(call);
    const use = uses.find(({ category, name, flags }) => [category, name, ...flags].includes(symbol));
    if (use) return { use, uses };
  }
  return undefined;
}

function keyOf({ category, name }: ModuleUse): string {
  return moduleKey(category?.name ?? "", name?.name ?? "");
}

function flagLines(key: string, scope: Scope): Documentation {
  const { flags } = manualOf(key, scope);
  return flagsOf(key, scope).map((flag) => ({ text: [flag, flags.get(flag) ?? []].flat().join(": ") }));
}

function describeModule(key: string, scope: Scope): Documentation {
  const { subtitle, paragraphs } = manualOf(key, scope);
  const title = { text: `${moduleTitle(key)}: ${subtitle || "a module of Doom"}` };
  return [title, ...paragraphs.map((text) => ({ text })), ...flagLines(key, scope)];
}

export function describeModulePart(symbol: Sym, form: Form, scope: Scope): Documentation | undefined {
  const use = placeOf(symbol, form, scope)?.use;
  if (!use) return undefined;
  const [key, keys] = [keyOf(use), moduleKeys(scope)];
  if (symbol === use.category) {
    const names = keys.filter((other) => other.startsWith(key)).map((other) => code(other.slice(key.length)));
    const title = { prose: `${code(symbol.name)}: a category of Doom's modules.` };
    return names.length > 0 ? [title, { prose: names.join(", ") }] : undefined;
  }
  if (!keys.includes(key)) return undefined;
  if (symbol === use.name) return describeModule(key, scope);
  const flag = `+${symbol.name.slice(1)}`;
  const summary = manualOf(key, scope).flags.get(flag) ?? `a flag of ${moduleTitle(key)}`;
  return flagsOf(key, scope).includes(flag) ? [{ text: `${flag}: ${summary}` }] : undefined;
}

/** Undefined outside the forms that name modules. What the form already has is left out. */
export function moduleItems({ symbol, form, scope, typed }: Probe): Item[] | undefined {
  const place = placeOf(symbol, form, scope);
  if (!place) return undefined;
  const { use, uses } = place;
  const keys = moduleKeys(scope);
  if (use.name && use.name !== symbol) {
    const key = keyOf(use);
    const { flags } = manualOf(key, scope);
    return flagsOf(key, scope)
      .filter((flag) => !use.flags.some(({ name }) => name === flag))
      .map((label) => ({ label, kind: "choice", detail: flags.get(label) ?? `flag of ${moduleTitle(key)}` }));
  }
  const categories = [...new Set(keys.map((key) => `:${key.split("/")[0]}`))].map(
    (label): Item => ({ label, kind: "keyword", detail: "category of modules" }),
  );
  if (!use.category || typed.startsWith(":")) return categories;
  const [start, given] = [moduleKey(use.category.name, ""), new Set(uses.map(keyOf))];
  const modules = keys
    .filter((key) => key.startsWith(start) && !given.has(key))
    .map((key): Item => {
      const [label, detail] = [key.slice(start.length), manualOf(key, scope).subtitle || "module"];
      return { label, kind: "choice", detail, documentation: describeModule(key, scope) };
    });
  return use.isWrapped ? modules : [...modules, ...categories];
}
