/** Whether the library that defines a name is loaded where the name stands, and what loads it. */

import { analysisOf } from "../effects/analysis";
import type { Context } from "../lisp/context";
import type { Definition } from "../lisp/names";
import { isAnnouncement } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { isAutoloads } from "../source/language";
import type { Form } from "../source/source-file";
import { definingKinds, type UsedKind } from "../startup/libraries";
import { type LoadState, startupOf } from "../startup/startup";
import { type Sym, touches } from "../syntax/datum";
import { code } from "./docstring";
import type { Documentation } from "./markup";
import { describePlace } from "./navigation";
import type { Role } from "./roles";

function homeOf(kind: UsedKind, name: string, scope: Scope): Definition | undefined {
  const isHome = (each: Definition): boolean =>
    each.call.head !== "autoload" && !isAnnouncement(each) && !isAutoloads(each.form.file.feature);
  for (const each of definingKinds(kind)) {
    for (const file of [scope.file, ...scope.world.filesWith(each, name)]) {
      const home = scope.inFile(file).local(each, name).find(isHome);
      if (home) return home;
    }
  }
  return undefined;
}

function sentenceFor(state: LoadState, library: string, { atLoad }: Context, scope: Scope): string | undefined {
  if (state.answer && state.cause) {
    const { form, event } = state.cause;
    const place = describePlace({ file: form.file, ...form.inFile(event.context.expansion ?? event.call.list) });
    return `${library} is loaded at this point, by ${code(place)}.`;
  }
  if (state.answer) {
    return startupOf(scope).trace.libraries.isPreloaded(state.feature)
      ? `${library} is always loaded.`
      : `${library} is loaded at this point, as the code around it waits or tests for that.`;
  }
  // A function may be called at any later time.
  if (!atLoad) return undefined;
  if (state.answer === false) return `${library} is not loaded at this point.`;
  return scope.role === "configuration" ? `${library} may or may not be loaded at this point.` : undefined;
}

export function describeLoading(symbol: Sym, role: Role | undefined, form: Form, scope: Scope): Documentation {
  if (role?.is !== "name" || role.isDefinition) return [];
  const { namespace, slot } = role;
  const name = slot?.name?.name ?? symbol.name;
  const isDefined = namespace === "variable" || namespace === "function" || namespace === "face";
  const home = isDefined ? homeOf(namespace, name, scope)?.form.file : undefined;
  if (home && scope.isPreloaded(home)) return [{ prose: "Emacs has it from the start." }];
  const feature = namespace === "feature" ? name : home === scope.file ? undefined : home?.feature;
  const context =
    slot?.effect.context ?? analysisOf(form, scope).calls.findLast(({ list }) => touches(list, symbol.start))?.context;
  if (feature === undefined || !context) return [];
  const startup = startupOf(scope);
  const point = startup.pointAt(form, slot?.effect.call.list.start ?? symbol.start, context);
  const sentence = sentenceFor(startup.stateOf([feature], point), `The library ${code(feature)}`, context, scope);
  return sentence ? [{ prose: sentence }] : [];
}
