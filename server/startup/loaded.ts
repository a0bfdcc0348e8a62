/** What has certainly happened by the time of a setting. */

import type { Setting } from "../effects/effect";
import type { Scope } from "../lisp/scope";
import type { Form, SourceFile } from "../source/source-file";
import { isCertainlyLoadedAt } from "./startup";

export function isLoadedBy({ context, call }: Setting, form: Form, library: SourceFile, scope: Scope): boolean {
  if (context.after.includes(library.feature) || scope.isPreloaded(library)) return true;
  return isCertainlyLoadedAt(library.feature, form, call.list.start, context, scope);
}
