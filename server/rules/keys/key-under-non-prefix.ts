import type { KeyUse } from "../../effects/effect";
import { eventsOf } from "../../effects/key-events";
import { globalKeysOfProject } from "../../effects/project-keys";
import { servedReleases } from "../../effects/served-releases";
import { describeKeys, type KeyEvent, parseKbd } from "../../emacs/keys";
import { stockOf } from "../../emacs/stock";
import { isCommand } from "../../facts/functions";
import { keymapOf } from "../../facts/keymaps";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { bindingsOf, globalPrefixOf, prefixesOf } from "../../startup/key-bindings";
import type { KeyWrite, Step } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { type Datum, isNil, makeSymbol, symbolName } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { isLive } from "../overrides/contest";
import { lineWords } from "../related";
import { defineRule } from "../rule";

export const keyUnderNonPrefix = defineRule({
  code: "key-under-non-prefix",
  severity: "error",
  doc: {
    what: "Finds a key sequence that starts with a key which runs a command: a global one of Emacs, one that the keymap's definition binds, or one that start-up has bound in the same keymap.",
    why: 'Emacs signals "starts with non-prefix key". Of Emacs\'s own keys the rule is silent once the project rebinds or unbinds that key.',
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
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    const said = new Set<string>();
    for (const write of withinAllowance(timeline.writesIn(scope.file))) {
      if (write.kind !== "key" || write.effect.kind !== "key" || !write.effect.binds || !isLive(write)) continue;
      const obstacle = obstacleTo(write, timeline, scope);
      if (!obstacle || write.effect.context.caught || clearsTheWay(write.effect, scope)) continue;
      const { prefix, command, binder } = obstacle;
      const mistake = `${write.place.form.start} ${prefix}`;
      if (said.has(mistake)) continue;
      said.add(mistake);
      const since = binder ? ` since ${lineWords(binder.place, scope.file)}` : "";
      const remedy = binder
        ? "use another key"
        : `unbind it first${write.map === "global-map" ? ", or name a state or keymap" : ""}`;
      report(
        write.place.form.inFile(write.place.span),
        `\`${prefix}\` runs \`${command}\`${since} and is no prefix key, so Emacs signals an error; ${remedy}.`,
        {
          // Another library may have made room in a library's keymap.
          severity:
            write.conditions.length > 0 || (!binder && globalPrefixOf(timeline, write.map) === undefined)
              ? "warning"
              : "error",
          related: binder && [{ ...binder.place, message: "The prefix is bound here." }],
        },
      );
    }
  },
});

/** general.el can be told to unbind whatever stands in the way of a longer sequence, and Doom does so. */
function clearsTheWay({ awaitsMap, routes, call }: KeyUse, scope: Scope): boolean {
  const isGeneral = awaitsMap === true && routes !== undefined && !call.head.startsWith("evil-");
  return isGeneral && (call.head.endsWith("!") || scope.has("call", "general-auto-unbind-keys"));
}

/** The command that start-up has put on a prefix, or that Emacs has on one which a dialect adds. */
function obstacleTo(
  write: KeyWrite,
  timeline: Timeline,
  scope: Scope,
): { prefix: string; command: string; binder?: KeyWrite } | undefined {
  const earlier = prefixesOf(write).map((prefix) => ({
    prefix,
    writes: bindingsOf(timeline, write.map, prefix).filter((other) => !timeline.precedes(write, other)),
  }));
  const { prefix = "", writes = [] } = earlier.find((each) => each.writes.length > 0) ?? {};
  const binder = writes.at(-1);
  // What we could not follow may have unbound it.
  const isInDoubt = (step: Step): boolean =>
    step.index > (binder?.index ?? -1) &&
    step.index < write.index &&
    (step.kind === "cloud" ? step.reach === "anything" : step.kind === "key" && !step.events && isNil(step.value));
  if (!binder) {
    const stock = givenCommandUnder(write, timeline, scope);
    return stock && !timeline.steps.some(isInDoubt) ? stock : undefined;
  }
  const isLast = writes.every((other) => other === binder || timeline.precedes(other, binder));
  if (!isLast || !timeline.precedes(binder, write) || !timeline.implies(write, binder)) return undefined;
  if (!endsSequence(binder.value, scope) || timeline.steps.some(isInDoubt)) return undefined;
  return { prefix, command: symbolName(binder.value) ?? "a lambda", binder };
}

/** An autoload may stand for a keymap. */
function endsSequence(target: Datum, scope: Scope): boolean {
  const name = symbolName(target);
  return isCommand(target, scope) === true && !(name && scope.has("variable", name) && !name.endsWith("-mode"));
}

/** What the keymap has of itself. A plain global key is left to the rule's `key`, which also knows other releases. */
function givenCommandUnder(
  write: KeyWrite,
  timeline: Timeline,
  scope: Scope,
): { prefix: string; command: string } | undefined {
  const { map, events = [], effect } = write;
  if (map === undefined || events.length < 2 || effect.kind !== "key" || effect.isGlobal) return undefined;
  const above = globalPrefixOf(timeline, map);
  if (above !== undefined)
    return commandUnder([...((above && parseKbd(above)?.events) || []), ...events], scope.world.release, true);
  const keymap = scope.has("variable", map) ? keymapOf(map, scope) : undefined;
  if (!keymap || timeline.writesTo(`variable ${map}`).length > 0) return undefined;
  for (const prefix of prefixesOf(write)) {
    const command = keymap.fact.get(prefix);
    if (command && endsSequence(makeSymbol(command, effect.keys), scope)) return { prefix, command };
  }
  return undefined;
}

/** The start of the sequence that runs a command in this release. A letter there is a misread key. */
function commandUnder(
  events: readonly KeyEvent[],
  release: number,
  orInserts = false,
): { prefix: string; command: string } | undefined {
  for (let length = 1; length < events.length; length++) {
    const prefix = describeKeys(events.slice(0, length));
    const command = stockOf(release).bindings.get(prefix);
    if (command !== "prefix")
      return command === undefined || (command === "self-insert-command" && !(orInserts && /^(?:SPC|\W)$/.test(prefix)))
        ? undefined
        : { prefix, command };
  }
  return undefined;
}

function mayBeRebound(prefix: string, scope: Scope): boolean {
  const rebinds = (use: KeyUse): boolean => {
    const events = use.isGlobal ? eventsOf(use.notation, use.keys) : [];
    return events ? events.length > 0 && `${prefix} `.startsWith(`${describeKeys(events)} `) : !use.binds;
  };
  // Packages offer many macros for binding keys, and a mention of the key alone is most likely in one of those.
  return projectHas(prefix, scope) || projectHas("use-global-map", scope) || globalKeysOfProject(scope).some(rebinds);
}
