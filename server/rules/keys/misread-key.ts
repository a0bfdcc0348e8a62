import { analysisOf } from "../../effects/analysis";
import { newestRelease } from "../../effects/served-releases";
import { looksLikeNotation, respellKey } from "../../emacs/key-spelling";
import {
  describeKeys,
  isValidKey,
  joinModifiers,
  keyWords,
  parseKbd,
  rawEvents,
  splitModifiers,
} from "../../emacs/keys";
import { didYouMean } from "../../emacs/spelling";
import type { Call } from "../../lisp/context";
import { isName, type Str, type Vector } from "../../syntax/datum";
import { spanInString } from "../../syntax/escapes";
import { shorten } from "../../syntax/phrases";
import { insert } from "../../syntax/text";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";
import { respell } from "./bad-key";

/** Keyboards send function keys of many names, so only the commonest are known to be misspelled. */
const MISSPELLED_NAME =
  /^(?:(?:[cm]|ctrl)-.*|Return|Tab|TAB|Escape|Backspace|Delete|Home|End|Left|Right|Up|Down|F\d+)$/;

export const misreadKey = defineRule({
  code: "misread-key",
  severity: "warning",
  doc: {
    what: "Finds a key that Emacs accepts but reads as other keys than were meant.",
    why: '`kbd` takes "c-x" for three characters, and `define-key` takes every character of "C-c g" for a key.',
    bad: `(local-set-key "C-c g" #'goto-line)`,
    good: `(local-set-key (kbd "C-c g") #'goto-line)`,
  },
  key({ notation, keys, isGlobal, call }, check) {
    if (keys.kind === "vector") checkVector(keys, check);
    if (keys.kind !== "string") return;
    // Other forms may put a leader key in front.
    const isWhole = isGlobal || call.head === "kbd";
    if (notation === "raw") checkRaw(keys, true, check);
    else if (notation === "kbd" ? parseKbd(keys.value)?.events : isValidKey(keys.value))
      checkWords(keys, isWhole, call, check);
  },
  value({ pairings, expression }, check) {
    for (const { type, value } of pairings) {
      if (type.widget?.syntax === "key-sequence" && value.kind === "string" && !value.computed)
        checkRaw(value, value === expression, check);
    }
  },
});

function checkRaw(keys: Str, isEvaluated: boolean, { report }: Check): void {
  if (!looksLikeNotation(keys.value)) return;
  const fix =
    isEvaluated && parseKbd(keys.value)?.events
      ? { title: "Wrap it in kbd", edits: [insert(keys.start, "(kbd "), insert(keys.end, ")")] }
      : undefined;
  report(
    keys,
    `Here each character is a key, so this means \`${shorten(describeKeys(rawEvents(keys) ?? []), 40)}\`; use \`kbd\`.`,
    { fix },
  );
}

/** Longer vectors are mostly paths in a menu, whose items have any name. */
function checkVector({ items: [event, second] }: Vector, { report }: Check): void {
  if (!isName(event) || second) return;
  const { modifiers, base } = splitModifiers(event.name);
  if (!/^F\d+$/.test(base)) return;
  const meant = joinModifiers(modifiers, base.toLowerCase());
  report(event, `\`${event.name}\` is a function key that no keyboard sends.${didYouMean(meant)}`, {
    fix: rewrite(event, meant),
  });
}

/** The form writes other keys one after the other without spaces, as in "fo". */
function runsKeysTogether(call: Call, { form, scope }: Check): boolean {
  const isRun = (text: string): boolean => /^[a-z][a-z\d]{1,2}$/i.test(text) && respellKey(text) === undefined;
  return (form ? analysisOf(form, scope).effects("key") : []).some(
    (use) => use.call.list === call.list && use.keys.kind === "string" && isRun(use.keys.value),
  );
}

function checkWords(keys: Str, isWhole: boolean, call: Call, check: Check): void {
  const { scope, report } = check;
  for (const word of keyWords(keys.value)) {
    if (/^(?:[ACHMSs]-)*.$/.test(word.text)) continue;
    // Two letters are often just that: "SPC up", or "bs" after a leader key.
    if (/^[a-z]{2}$/i.test(word.text) && !(isWhole && /^(?:[Uu]p|[A-Z]{2})$/.test(keys.value))) continue;
    if (/^f\d$/i.test(word.text) && !isWhole && runsKeysTogether(call, check)) continue;
    const events = parseKbd(word.text, newestRelease(scope))?.events ?? [];
    const meant = respellKey(word.text);
    const [event] = events;
    if (
      meant === undefined ||
      event === undefined ||
      describeKeys(events) === describeKeys(parseKbd(meant)?.events ?? [])
    )
      continue;
    const isNamed = typeof event === "string";
    if (isNamed && !MISSPELLED_NAME.test(splitModifiers(event).base)) continue;
    const reading = isNamed
      ? "a function key that no keyboard sends"
      : `the ${events.length} keys \`${describeKeys(events)}\``;
    report(spanInString(keys, word), `Emacs reads \`${word.text}\` as ${reading}.${didYouMean(meant)}`, {
      fix: respell(keys, word, meant),
    });
  }
}
