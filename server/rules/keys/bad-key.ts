import { respellKeys } from "../../emacs/key-spelling";
import { describeKeys, isValidKey, isValidKeyWord, keyWords, parseKbd, rawEvents } from "../../emacs/keys";
import { didYouMean } from "../../emacs/spelling";
import type { Span } from "../../syntax/datum";
import { argumentOf, type Datum, quoted, type Str } from "../../syntax/datum";
import { spanInString } from "../../syntax/escapes";
import { printString } from "../../syntax/printer";
import { replace } from "../../syntax/text";
import { rewrite, safe, textOf } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

export const badKey = defineRule({
  code: "bad-key",
  severity: "error",
  doc: {
    what: "Finds a key that `kbd`, or `keymap-set` and its relatives, reject.",
    why: "Emacs signals an error, and the rest of the file does not load.",
    bad: `(global-set-key (kbd "M-home") #'beginning-of-buffer)`,
    good: `(global-set-key (kbd "M-<home>") #'beginning-of-buffer)`,
  },
  key({ notation, keys, call, isTakenForGroup }, check) {
    if (isTakenForGroup) reportGroup(keys, call.head, check);
    if (notation === "strict") checkStrict(keys, call.head, check);
    if (notation !== "kbd" || keys.kind !== "string") return;
    const error = parseKbd(keys.value)?.error;
    if (!error) return;
    const suggestion = respellKeys(error.text);
    const message = `A modifier goes before one character or a \`<named>\` key, so \`${error.text}\` signals an error.${didYouMean(suggestion)}`;
    check.report(spanInString(keys, error), message, { fix: respell(keys, error, suggestion) });
  },
});

export function respell(keys: Str, word: Span, spelling: string | undefined): Fix | undefined {
  const span = spanInString(keys, word);
  return spelling === undefined || span === keys
    ? undefined
    : { title: `Write ${spelling}`, edits: [replace(span, printString(spelling).slice(1, -1))] };
}

function reportGroup(keys: Datum, head: string, { text, report }: Check): void {
  const described = argumentOf(keys, "kbd");
  const remedy = quoted(keys) ? "put keys before it" : "write the keys as a string";
  report(keys, `\`${head}\` reads this list as a group of bindings, so Emacs signals void-variable; ${remedy}.`, {
    fix: described?.kind === "string" ? rewrite(keys, textOf(text, described)) : undefined,
  });
}

function checkStrict(keys: Datum, head: string, { report }: Check): void {
  const described = argumentOf(keys, "kbd");
  // `kbd` returns a plain character as it is, which happens to be valid.
  const events = described?.kind === "string" ? parseKbd(described.value)?.events : rawEvents(keys);
  const isRaw = described
    ? !events?.every((event) => typeof event === "number" && event > 32 && event < 127)
    : keys.kind === "vector" || (keys.kind === "string" && /[\p{Cc}\udc80-\udcff]/u.test(keys.value));
  if (isRaw && events) {
    const standard =
      described?.kind === "string" && isValidKey(described.value) ? described.value : describeKeys(events);
    const fix = isValidKey(standard) ? rewrite(keys, printString(standard)) : undefined;
    report(keys, `\`${head}\` takes a string such as "C-c x", not raw events; it signals an error.`, {
      fix: safe(fix),
    });
  } else if (keys.kind === "string" && !isValidKey(keys.value)) {
    const word = keyWords(keys.value).find(({ text }) => !isValidKeyWord(text));
    if (!word) {
      const spaced = keys.value.trim().replace(/ +/g, " ") || (keys.value === " " ? "SPC" : "");
      report(keys, `Keys are parted by single spaces, so \`${head}\` signals an error.`, {
        fix: isValidKey(spaced) ? rewrite(keys, printString(spaced)) : undefined,
      });
      return;
    }
    const suggestion = respellKeys(word.text);
    report(
      spanInString(keys, word),
      `\`${word.text}\` is not one valid key, so \`${head}\` signals an error.${didYouMean(suggestion)}`,
      { fix: respell(keys, word, suggestion) },
    );
  }
}
