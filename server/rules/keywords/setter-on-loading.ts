/** What a `:set` function is certain to do when its `defcustom` calls it, while the file loads. */
import { hasKeyword } from "../../effects/declarations";
import { DEFAULT_INITIALIZER, INITIALIZERS } from "../../emacs/initializers";
import { type CertainStep, certainSteps } from "../../lisp/certain";
import type { Binding } from "../../lisp/context";
import { bindParameters, viewFunction } from "../../lisp/functions";
import { type Definition, isAnnouncement, offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { type Datum, makeSymbol, makeUnknown, type Span, type Sym, symbolName } from "../../syntax/datum";
import { alternativesOf } from "../../types/describe";
import { takesKindOf } from "../../types/infer";
import { Option } from "../../types/option";
import { appendKeyword } from "../fixes";
import type { Argument, Check, Fix } from "../rule";

const MOST_VALUES = 12;

export interface Moment {
  readonly option: string;
  /** Where the `defcustom` comes in the loading of its file. */
  readonly offset: number;
  /** A second load of the file would call the setter again. */
  readonly setsAgain: boolean;
  /** The variables that the setter has given a value so far. */
  readonly assigned: ReadonlySet<string>;
}

export interface Fault<Found> {
  readonly found: Found;
  readonly span: Span;
  /** It comes with the default, and so for everyone. */
  readonly isAlways: boolean;
  readonly fix: Fix | undefined;
}

export const IF_CHANGED = " for a user who has changed the option";

/** The first step that `pick` objects to: with the default, or else with a value that the user may have set. */
export function faultOnLoading<Found>(
  { declaration, keyword, value: setter }: Argument,
  { scope, form, text }: Check,
  pick: (step: CertainStep, moment: Moment) => Found | undefined,
): Fault<Found> | undefined {
  const { call, kind, name } = declaration;
  if (keyword.name !== ":set" || kind !== "option" || !name || !form || call.context.after.length > 0) return undefined;
  const option = new Option(declaration, scope);
  const given = option.argument(":initialize");
  const initializer = given ? (symbolName(given) ?? "") : DEFAULT_INITIALIZER;
  // While Emacs is built, a delay is one, and nobody has changed an option.
  const isBuiltIn = scope.isPreloaded(scope.file);
  const setsFor = isBuiltIn && initializer.endsWith("-delay") ? [] : (INITIALIZERS.get(initializer)?.setsFor ?? []);
  const standard = setsFor.includes("default") ? [option.default() ?? makeUnknown(setter)] : [];
  const changed = setsFor.includes("saved") && !isBuiltIn ? valuesToTry(option, setter) : [];
  const start = { option: name.name, offset: offsetOf({ form, call }), setsAgain: setsFor.includes("bound") };
  for (const value of [...standard, ...changed]) {
    const assigned = new Set<string>();
    for (const { step, via } of stepsOfSetter(setter, name, value, scope)) {
      const found = pick(step, { ...start, assigned });
      const target = targetOf(step);
      if (target !== undefined) assigned.add(target);
      if (found === undefined) continue;
      const edits = [appendKeyword(text, declaration, ":initialize #'custom-initialize-default")];
      const isWrittenHere = setter.kind === "unknown" && setter.lambda?.start === setter.start;
      return {
        found,
        span: isWrittenHere ? via : setter,
        isAlways: standard.includes(value),
        fix: hasKeyword(declaration, ":initialize") ? undefined : { title: "Do not call the setter on loading", edits },
      };
    }
  }
  return undefined;
}

/** Its type's constants, and a stand-in for each other kind of value that it takes. */
function valuesToTry(option: Option, at: Span): Datum[] {
  const type = option.type();
  if (!type) return [makeSymbol("t", at), makeSymbol("nil", at)];
  return alternativesOf(type)
    .flatMap((each) => {
      if (each.matching() === "const") return [each.constant];
      if (each.widget?.name === "boolean") return [makeSymbol("t", at), makeSymbol("nil", at)];
      const shapes = (["string", "number", "cons", "vector", "function"] as const).map((shape) =>
        makeUnknown(at, shape),
      );
      return [shapes.find((value) => takesKindOf(each, value)) ?? makeUnknown(at)];
    })
    .slice(0, MOST_VALUES);
}

/** Through the functions of its own file. `via` is where the setter's own code leads to the step. */
function stepsOfSetter(setter: Datum, option: Sym, value: Datum, scope: Scope): { step: CertainStep; via: Sym }[] {
  const seen = new Set<string>();
  const inside = (callee: Datum, args: readonly Datum[], outer: Binding | undefined): CertainStep[] => {
    const code = viewFunction(callee, scope)?.code;
    return code ? certainSteps(code.body, scope, bindParameters(code, args, callee, outer)) : [];
  };
  const unfold = (step: CertainStep): CertainStep[] => {
    const { kind, symbol, args, bindings } = step;
    if (kind !== "function" || seen.has(symbol.name) || scope.local(kind, symbol.name).length === 0) return [step];
    seen.add(symbol.name);
    return [step, ...inside(symbol, args?.() ?? [], bindings).flatMap(unfold)];
  };
  // Whoever reads the option in a setter has stored the value first.
  const stored = { name: option.name, owner: option, value, outer: undefined };
  const args = [option, value];
  const own: CertainStep[] =
    setter.kind === "symbol"
      ? [{ kind: "function", symbol: setter, args: () => args, bindings: stored }]
      : inside(setter, args, stored);
  return own.flatMap((first) => unfold(first).map((step) => ({ step, via: first.symbol })));
}

const SETS_BY_NAME = /^(?:set|set-default(?:-toplevel-value)?|custom-set-default|customize-(?:set|save)-variable)$/;

/** The variable that a step gives a value. */
export function targetOf({ kind, symbol, args }: CertainStep): string | undefined {
  return kind === "assignment" ? symbol.name : SETS_BY_NAME.test(symbol.name) ? symbolName(args?.()[0]) : undefined;
}

/** Where the file that is loading, or one that requires it first, is yet to define what a step needs. */
export function definedLater(
  { kind, symbol: { name } }: CertainStep,
  moment: Moment,
  scope: Scope,
): Definition | undefined {
  if (kind === "assignment" || moment.assigned.has(name)) return undefined;
  const kinds = kind === "function" ? ([kind] as const) : ([kind, "option", "assignment", "alias"] as const);
  if (kinds.some((each) => scope.stockTable(each)?.has(name))) return undefined;
  const local = kinds.flatMap((each) => scope.local(each, name)).filter((each) => !isAnnouncement(each));
  const isElsewhere = (path: string): boolean => path !== scope.file.path;
  const others = new Set(kinds.flatMap((each) => scope.world.pathsWith(each, name, ["workspace"])).filter(isElsewhere));
  if (local.length > 0) {
    const isLater = local.every((each) => offsetOf(each) > moment.offset);
    return isLater && (kind === "function" || others.size === 0) ? local[0] : undefined;
  }
  const [other] = others.size === 1 ? scope.definitions(kinds[0], name, ["workspace"]) : [];
  const requirement = other && requirementOf(scope, scope.of(other), moment);
  return requirement && offsetOf(requirement) < offsetOf(other) ? other : undefined;
}

/** The file has not yet provided its feature, so a `require` loads it. */
export function isUnprovided(scope: Scope, { offset }: Moment): boolean {
  return scope.local("feature", scope.file.feature).every((each) => offsetOf(each) > offset);
}

/** Where loading another file comes back to the one that is loading. */
export function requirementOf(scope: Scope, other: Scope, moment: Moment): Definition | undefined {
  return isUnprovided(scope, moment)
    ? other
        .local("requirement", scope.file.feature)
        .find(({ call: { context } }) => !context.conditional && context.after.length === 0)
    : undefined;
}
