/** Keeps passwords, tokens and keys to services out of what people paste into bug reports. */
import { looksLikeNotation } from "../../emacs/key-spelling";
import type { Entry } from "./story";

const MASK = "***";
const SECRET =
  "pass(?:word|wd|phrase)?s?|pwd|tokens?|secrets?|credentials?|(?:api|access|auth)?keys?|o?auth|cookie|pat|pin";
const IN_NAME = new RegExp(`(?:^|[-_/:.])(?:${SECRET})(?:$|[-_/:.])`, "i");
const STRING = String.raw`"(?:[^"\\]|\\.)*(?:"|$)`;
/** As in `:password "…"`, `(token . "…")` and `(setenv "API_KEY" "…")`. */
const AFTER_WORD = new RegExp(String.raw`((?<![a-z])(?:${SECRET})"?(?: \.)? )${STRING}`, "gis");
/** As in `"API_KEY=…"`, `?token=…` and `//user:…@host`. */
const IN_STRING = new RegExp(
  String.raw`((?<![a-z])(?:${SECRET})=|://[^\s/:"]{1,200}:(?=[^\s/"]{1,200}@))[^\s"&@]+`,
  "gi",
);

function masked(text: string): string {
  return text.replace(AFTER_WORD, `$1${MASK}`).replace(IN_STRING, `$1${MASK}`);
}

/** A flag, a function, a small number or a key on the keyboard gives nothing away. */
function couldBeSecret(value: string): boolean {
  const strings = value.match(new RegExp(STRING, "gs"))?.map((string) => string.slice(1, -1)) ?? [];
  return /\d{4}/.test(value) || strings.some((string) => string.length > 3 && !looksLikeNotation(string));
}

export function withoutSecrets(entry: Entry): Entry {
  const isSecret = entry.kind === "option" && IN_NAME.test(entry.name) && couldBeSecret(entry.value);
  const value = isSecret ? MASK : masked(entry.value);
  const conditions = entry.conditions.map(masked);
  return { ...entry, value, conditions, ...(value === entry.value ? {} : { isMasked: true }) };
}
