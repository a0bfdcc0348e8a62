import { analysisOf } from "../../effects/analysis";
import type { KeyUse } from "../../effects/effect";
import { eventsOf } from "../../effects/key-events";
import { servedReleases } from "../../effects/served-releases";
import { describeKeys, type KeyEvent } from "../../emacs/keys";
import { stockOf } from "../../emacs/stock";
import type { Scope } from "../../lisp/scope";
import { defineRule } from "../rule";

export const keyUnderNonPrefix = defineRule({
  code: "key-under-non-prefix",
  severity: "error",
  doc: {
    what: "Finds a global key sequence that starts with a key which runs a command.",
    why: 'Emacs signals "starts with non-prefix key". The rule is silent once the project rebinds or unbinds that key anywhere.',
    bad: `(keymap-global-set "C-z s" #'shell)`,
    good: `(keymap-global-unset "C-z")\n(keymap-global-set "C-z s" #'shell)`,
  },
  key({ notation, keys, isGlobal, binds }, { scope, report }) {
    const events = (isGlobal && binds && eventsOf(notation, keys)) || [];
    // A misread key has its own finding.
    if (keys.kind === "string" && notation === "raw" && /^[ -~]*$/.test(keys.value)) return;
    for (const release of events.length > 1 ? servedReleases(scope) : []) {
      const obstacle = commandUnder(events, release);
      if (!obstacle) continue;
      const { prefix, command } = obstacle;
      const where = commandUnder(events, scope.world.release) ? "" : `In Emacs ${release}, which the package allows, `;
      if (!scope.ask((now) => mayBeRebound(prefix, now), `rebinds ${prefix}`))
        report(
          keys,
          `${where}\`${prefix}\` runs \`${command}\` and is no prefix key, so Emacs signals an error; unbind it first.`,
        );
      return;
    }
  },
});

/** The start of the sequence that runs a command in this release. */
function commandUnder(events: readonly KeyEvent[], release: number): { prefix: string; command: string } | undefined {
  for (let length = 1; length < events.length; length++) {
    const prefix = describeKeys(events.slice(0, length));
    const command = stockOf(release).bindings.get(prefix);
    if (command !== "prefix")
      return command === undefined || command === "self-insert-command" ? undefined : { prefix, command };
  }
  return undefined;
}

function mayBeRebound(prefix: string, scope: Scope): boolean {
  const rebinds = (use: KeyUse): boolean => {
    const events = use.isGlobal ? eventsOf(use.notation, use.keys) : [];
    return events ? events.length > 0 && `${prefix} `.startsWith(`${describeKeys(events)} `) : !use.binds;
  };
  for (const { text, forms } of scope.projectFiles()) {
    // Packages offer many macros for binding keys, and a mention of the key alone is most likely in one of those.
    if (text.includes(`"${prefix}"`) || text.includes("(use-global-map")) return true;
    if (forms.some((form) => /global/.test(form.text) && analysisOf(form, scope).effects("key").some(rebinds)))
      return true;
  }
  return false;
}
