import { isDeclaredBefore } from "../../facts/options";
import { isLoadedAt, startupOf } from "../../startup/startup";
import { isName } from "../../syntax/datum";
import { match } from "../../types/match";
import { defineRule } from "../rule";

export const setBeforeFunction = defineRule({
  code: "set-before-function",
  severity: "warning",
  doc: {
    what: "Finds a `setopt`, before its library has loaded, of a function that the library defines below the option.",
    why: "Emacs checks the value on reaching the `defcustom`, when the function does not exist yet, and warns that it does not match the type.",
    fileName: "init.el",
    bad: "(setopt dired-mode-hook '(dired-hide-details-mode))",
    good: "(with-eval-after-load 'dired\n  (setopt dired-mode-hook '(dired-hide-details-mode)))",
  },
  value({ setting, option, type, value, pairings, verdict }, { scope, form, report }) {
    if (
      setting?.via !== "checked" ||
      !form ||
      !setting.context.atLoad ||
      verdict !== true ||
      option.argument(":initialize")
    )
      return;
    const home = option.scope;
    if (home.file === scope.file) return;
    const early = pairings.find(
      (pairing) =>
        pairing.type.widget?.predicate === "functionp" &&
        isName(pairing.value) &&
        isDeclaredBefore(home, option.name, pairing.value.name),
    )?.value;
    // Another alternative, or the type of a hook, may take it as any symbol.
    if (
      !isName(early) ||
      (early === value && match(type, { ...early, name: "defcustom-ls--no-function" }).verdict === true)
    )
      return;
    if (
      pairings.some((other) => other.value === early && other.type.widget?.predicate !== "functionp" && other.isCertain)
    )
      return;
    const { feature } = home.file;
    if (
      scope.ask((now) => startupOf(now).trace.given.has(early.name)) ||
      isLoadedAt([feature], form, setting.call.list.start, setting.context, scope) !== false
    )
      return;
    report(
      early,
      `\`${feature}\` defines \`${early.name}\` below the option, so on loading Emacs warns that the value does not fit; set it after \`${feature}\` has loaded.`,
    );
  },
});
