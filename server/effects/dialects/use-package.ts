/** use-package. Its keywords take effect in a fixed order, whatever the order in which they are written. */

import { HOOK_ENDING } from "../../emacs/calls";
import { USE_PACKAGE_KEYWORDS } from "../../emacs/use-package-keywords";
import {
  type Datum,
  headName,
  isName,
  isNil,
  isNumber,
  itemsOf,
  makeQuote,
  makeSymbol,
  makeUnknown,
  quoted,
  type Sym,
  symbolName,
} from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { defineDialect, type ReadCall } from "../dialect";
import type { Emitter } from "../emitter";
import { asFunction, notationOf, readBindings } from "./bind-key";
import { readGeneralHooks, readGeneralSection } from "./general";
import { associate, atomsIn, autoload, awaited, callOf, ending, muted, oneOrMany, postponed } from "./idioms";
import {
  customEntries,
  isDisabled,
  isHookKey,
  isModeKey,
  readPairs,
  type Section,
  splitAtKeywords,
  takesWholeHookNames,
  USE_PACKAGE_HEADS,
} from "./use-package-form";
import { ASSIGNING_FORMS } from "./variables";

/** Returns the functions that the section names. They are autoloaded, which defers the package. */
type ReadSection = (section: Section, name: Sym, emit: Emitter) => readonly Datum[];

/** The value that the project gives one of use-package's options, where it gives just one. */
function preference({ scope }: Emitter, name: string): Datum | "unknown" | undefined {
  const values = scope?.definitions("preference", name, ["workspace"]).map(({ value }) => value) ?? [];
  const [first] = values;
  return values.length === 0
    ? undefined
    : first && values.length === 1 && (first.kind === "string" || isNil(first) || symbolName(first) === "t")
      ? first
      : "unknown";
}

/** Undefined when it cannot be worked out. */
function hookSuffix(hook: Sym, emit: Emitter): string | undefined {
  const chosen = preference(emit, "use-package-hook-name-suffix");
  if (chosen === "unknown") return undefined;
  const suffix = chosen === undefined ? "-hook" : chosen.kind === "string" ? chosen.value : "";
  const { scope } = emit;
  // A name that is bound by then is taken as it is. Whether it is bound is a matter of load order.
  const exists = (name: string): boolean =>
    scope?.has("option", name) === true || scope?.has("variable", name) === true;
  const isWhole = scope && HOOK_ENDING.test(hook.name) && exists(hook.name) && takesWholeHookNames(scope);
  return isWhole ? "" : suffix;
}

const readHooks: ReadSection = (section, name, emit) => {
  const implied = makeSymbol(ending(name, "-mode").name, name);
  return readPairs(section, isHookKey).pairs.map(({ key, value = implied }) => {
    emit.run([value]);
    for (const hook of oneOrMany(key).filter(isName)) {
      const suffix = hookSuffix(hook, emit);
      const whole =
        suffix === undefined ? makeUnknown(hook) : makeQuote(suffix ? makeSymbol(hook.name + suffix, hook) : hook);
      emit.hook(whole, asFunction(value), { suffix });
    }
    return quoted(value) ?? value;
  });
};

function readAssociations(alist: string): ReadSection {
  return (section, name, emit) =>
    readPairs(section, isModeKey).pairs.map(({ key, value }) => {
      const callee = quoted(value) ?? value ?? makeSymbol(name.name, key);
      associate(
        makeSymbol(alist, section.keyword),
        key.kind === "string" ? key : makeUnknown(key, "string"),
        callee,
        emit,
      );
      return callee;
    });
}

function readCustom(section: Section, emit: Emitter): void {
  for (const entry of customEntries(section)) {
    const [name, value] = itemsOf(entry);
    if (entry.kind === "symbol") emit.blank(entry, "list");
    if (entry.kind !== "list" || entry.dot || !name || ASSIGNING_FORMS.has(headName(entry) ?? "") || quoted(entry))
      continue;
    emit.run([value]);
    emit.set("customize", name, value ?? makeSymbol("nil", name));
  }
}

/** Each `:bind` starts again in the global map. */
const readKeys: ReadSection = ({ keyword, forms }, name, emit) =>
  readBindings(forms, emit, keyword.name.endsWith("*"), name.name);

const readKeymaps: ReadSection = (section, _, emit) => {
  const isKeys = (datum: Datum): boolean => datum.kind === "string" || datum.kind === "vector";
  for (const { key: keys } of readPairs(section, isKeys).pairs) {
    const notation = notationOf(keys);
    emit.key({ notation, keys, target: makeUnknown(keys), isGlobal: !section.keyword.name.endsWith("*") });
  }
  return [];
};

/** These take effect last, in this order: after `:config`, unless the package is deferred. */
const TRIGGERS: Readonly<Record<string, ReadSection>> = {
  ":gfhook": ({ forms }, name, emit) => {
    readGeneralHooks(forms, name, true, emit);
    return [];
  },
  ":ghook": ({ forms }, name, emit) => readGeneralHooks(forms, name, false, emit),
  ":hook": readHooks,
  ":magic-minor": readAssociations("auto-minor-mode-magic-alist"),
  ":minor": readAssociations("auto-minor-mode-alist"),
  ":magic-fallback": readAssociations("magic-fallback-mode-alist"),
  ":magic": readAssociations("magic-mode-alist"),
  ":mode": readAssociations("auto-mode-alist"),
  ":interpreter": readAssociations("interpreter-mode-alist"),
  ":general": ({ forms }, _, emit) => readGeneralSection(forms, emit),
  ":bind-keymap*": readKeymaps,
  ":bind-keymap": readKeymaps,
  ":bind*": readKeys,
  ":bind": readKeys,
};

/** The last two are Doom's. */
const DEFERRING = wordSet(":bind-keymap :bind-keymap* :commands :autoload :defer-incrementally :after-call");

/** The keywords that we read, and those of extensions that have no say in when the package loads. */
const FOLLOWED = wordSet(`:disabled :load-path :requires :defines :functions :preface :if :when :unless :vc :no-require
  :catch :after :custom :custom-face :init :defer :demand :load :config :general-config :ensure :pin :diminish :delight
  :ensure-system-package :straight :quelpa :blackout :spacebind :spacediminish`);

/** Of several, the last counts. */
function deferOf(sections: readonly Section[]): Section | undefined {
  return sections.findLast(({ keyword }) => keyword.name === ":defer");
}

/** Whether the form leaves the package to be loaded by something else. Undefined when we cannot tell. */
function isDeferred(
  sections: readonly Section[],
  name: Sym,
  hasAutoloads: boolean,
  emit: Emitter,
): boolean | undefined {
  const keywords = sections.map(({ keyword }) => keyword.name);
  const defer = deferOf(sections);
  // Any `:demand` undoes what other keywords imply, and none undoes `:defer`.
  if (defer || keywords.includes(":demand")) {
    const [value] = defer?.forms ?? [];
    return defer !== undefined && !isNil(value);
  }
  const [defers, demands] = ["use-package-always-defer", "use-package-always-demand"].map((option) => {
    const value = preference(emit, option);
    return value === "unknown" ? undefined : value !== undefined && !isNil(value);
  });
  if (defers) return true;
  if (demands !== false) return demands && defers === false ? false : undefined;
  // Nothing implies `:defer` where `:load` names just the package itself.
  const [loaded, other] = atomsIn(sections.flatMap(({ keyword, forms }) => (keyword.name === ":load" ? forms : [])));
  if (!other && [name.name, "t"].includes(symbolName(loaded) ?? "")) return defers;
  if (hasAutoloads || keywords.some((keyword) => DEFERRING.has(keyword))) return true;
  return keywords.every((keyword) => FOLLOWED.has(keyword) || keyword in TRIGGERS) ? defers : undefined;
}

const readUsePackage: ReadCall = ({ args: [written, ...args] }, outer) => {
  const name = written?.kind === "string" ? makeSymbol(written.value, written) : written;
  if (!isName(name)) return;
  const sections = splitAtKeywords(args);
  const named = (keyword: string): Section[] => sections.filter((section) => section.keyword.name === keyword);
  const formsOf = (keyword: string): Datum[] => named(keyword).flatMap(({ forms }) => forms);
  const readTriggers = (emit: Emitter): Datum[] =>
    Object.entries(TRIGGERS).flatMap(([keyword, read]) => named(keyword).flatMap((each) => read(each, name, emit)));

  let emit = outer.as(isDisabled(sections) ? "dead" : "live").with({ package: name.name });
  for (const feature of atomsIn(formsOf(":requires")))
    emit = emit.when(callOf("featurep", feature, makeQuote(feature)));
  emit.run(formsOf(":preface"));
  for (const test of [...formsOf(":if"), ...formsOf(":when")]) emit = emit.when(test);
  for (const test of formsOf(":unless")) emit = emit.when(test, false);
  for (const { forms } of named(":after")) emit = awaited(forms, emit);

  for (const section of named(":custom")) readCustom(section, emit);
  for (const [face, spec] of formsOf(":custom-face").map(itemsOf))
    emit.face(face, { spec: spec && makeQuote(spec, "`") });
  const commands = [
    ...readTriggers(muted(emit)),
    ...atomsIn([...formsOf(":commands"), ...formsOf(":autoload")]),
  ].filter(isName);
  for (const command of commands) autoload(command, name, emit);
  emit.run(formsOf(":init"));

  const defers = isDeferred(sections, name, commands.length > 0, emit);
  const target = makeQuote(name);
  const loadsOthers = atomsIn(formsOf(":load")).map((each) => (isName(each) ? makeQuote(each) : target));
  const isRequired = named(":no-require").length === 0 || isNil(formsOf(":no-require")[0]);
  let configured = defers ? emit.afterLoading([target]) : emit;
  for (const each of loadsOthers.length > 0 || defers || !isRequired ? loadsOthers : [target])
    (defers === undefined ? configured.perhaps() : configured).load({
      how: "require",
      target: each,
      isOptional: true,
    });
  if (!defers && isRequired && loadsOthers.length === 0)
    configured = emit.with({ after: [...emit.context.after, name.name] });
  configured.run(formsOf(":config"));
  readGeneralSection(formsOf(":general-config"), configured);
  // An idle timer loads it.
  if (isNumber(deferOf(sections)?.forms[0]))
    postponed(emit).perhaps().load({ how: "require", target, isOptional: true });
  readTriggers(emit);
};

export const usePackage = defineDialect({
  configures: true,
  keywords: USE_PACKAGE_KEYWORDS,
  macros: { [USE_PACKAGE_HEADS.join(" ")]: readUsePackage },
});
