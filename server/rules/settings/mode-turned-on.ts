import { analysisOf } from "../../effects/analysis";
import { functionOf } from "../../facts/functions";
import type { Call } from "../../lisp/context";
import { isNil, quoted, symbolName } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";

const MEANS_OFF = /^(?:nil|off|no|false|disabled?|0|-1)$/;

export const modeTurnedOn = defineRule({
  code: "mode-turned-on",
  severity: "warning",
  doc: {
    what: "Finds a minor mode that is called with nil, or with a word such as `off`.",
    why: "Only zero or a negative number turns a mode off. Nearly everything else turns it on.",
    fileName: "init.el",
    bad: "(blink-cursor-mode nil)",
    good: "(blink-cursor-mode -1)",
  },
  call(call, check) {
    const { form, scope } = check;
    // The calls in functions are no subjects of their own.
    if (call.list !== form?.datum || scope.role !== "configuration") checkCall(call, check);
    else for (const each of analysisOf(form, scope).calls) checkCall(each, check);
  },
});

function checkCall({ head, args, context }: Call, { scope, report }: Check): void {
  const [argument, other] = args;
  if (!argument || other || argument.computed || context.status !== "live") return;
  const word = argument.kind === "string" ? argument.value : symbolName(isNil(argument) ? argument : quoted(argument));
  if (!MEANS_OFF.test(word ?? "")) return;
  if (functionOf(head, scope)?.isMode)
    report(argument, `\`${brief(argument)}\` turns \`${head}\` on; -1 turns it off.`, { fix: rewrite(argument, "-1") });
}
