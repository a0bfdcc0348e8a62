/** What has certainly happened by the time of a setting. */

import { writtenAnalysisOf } from "../../effects/analysis";
import type { Setting } from "../../effects/effect";
import type { Call } from "../../lisp/context";
import { offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import type { Form, SourceFile } from "../../source/source-file";
import { isCertainlyLoadedAt } from "../../startup/startup";

export function isLoadedBy({ context, call }: Setting, form: Form, library: SourceFile, scope: Scope): boolean {
  if (context.after.includes(library.feature) || scope.isPreloaded(library)) return true;
  return isCertainlyLoadedAt(library.feature, form, call.list.start, context, scope);
}

/** The calls of a function that the file makes while it loads, each with its offset. */
export function callsAtLoad(name: string, scope: Scope): { call: Call; offset: number }[] {
  return scope.formsAround(name, `(${name}`).flatMap((form) =>
    writtenAnalysisOf(form)
      .callsAtLoad.filter(({ head, context }) => head === name && context.status === "live")
      .map((call) => ({ call, offset: offsetOf({ form, call }) })),
  );
}
