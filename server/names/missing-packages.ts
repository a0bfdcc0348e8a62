/** That a package may not be installed is worth saying once: at the first of its options that a file sets. */

import { analysisOf } from "../effects/analysis";
import type { Setting } from "../effects/effect";
import { offsetOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { isUnknown } from "./kinds";

export function goesThroughCustomize({ via }: Setting): boolean {
  return via === "checked" || via === "customize";
}

/** Packages that share a first word, as Org's extensions do, count as one: nothing tells where a name's prefix ends. */
function prefixOf(name: string): string {
  return name.split(/[-/:]/, 1)[0] ?? name;
}

function setsUnknown(setting: Setting, scope: Scope): boolean {
  const { name, context } = setting;
  return (
    goesThroughCustomize(setting) &&
    context.atLoad &&
    context.status === "live" &&
    isUnknown("option", name.name, scope)
  );
}

export function isFirstOfItsPackage(setting: Setting, form: Form, scope: Scope): boolean {
  const { name, context } = setting;
  if (!context.atLoad) return false;
  const isAlongside = (other: Setting): boolean =>
    other.name.start < name.start &&
    (prefixOf(other.name.name) === prefixOf(name.name) ||
      (context.package !== undefined && other.context.package === context.package)) &&
    setsUnknown(other, scope);
  if (analysisOf(form, scope).effects("setting").some(isAlongside)) return false;

  const isSetEarlier = (other: string): boolean =>
    scope.local("assignment", other).some(
      (definition) =>
        offsetOf(definition) < form.order &&
        analysisOf(definition.form, scope)
          .effects("setting")
          .some((each) => each.name.name === other && setsUnknown(each, scope)),
    );
  const prefix = prefixOf(name.name);
  const namesOfPackage = scope.askForNames((now) =>
    now.localNames("assignment").filter((other) => other.startsWith(prefix) && prefixOf(other) === prefix),
  );
  return !namesOfPackage.some((other) => isUnknown("option", other, scope) && isSetEarlier(other));
}
