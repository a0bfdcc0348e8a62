/** The keys that a project binds outside the form at hand. */
import type { Scope } from "../lisp/scope";
import { analysisOf } from "./analysis";
import type { KeyUse } from "./effect";

/** Those of the forms that name the global map, or one of its functions. */
export function globalKeysOfProject(scope: Scope): KeyUse[] {
  return [...scope.projectFiles()].flatMap((file) =>
    file.formsWith("global").flatMap((form) => analysisOf(form, scope).effects("key")),
  );
}
