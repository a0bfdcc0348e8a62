import { describe, expect, test } from "vitest";
import { writtenAnalysisOf } from "../../server/effects/analysis";
import { describeKeys, isValidKey, parseKbd } from "../../server/emacs/keys";
import { NEWER_FORMS } from "../../server/emacs/newer-forms";
import { checkRegexp } from "../../server/emacs/regexp";
import { walk } from "../../server/syntax/datum";
import { printString } from "../../server/syntax/printer";
import { askEmacs, EMACS, EMACSEN } from "../support/emacs";
import { emacsFiles } from "../support/emacs-tree";
import { randomSource } from "../support/random";

function fromEmacsTree(isWorthParsing, collect, emacs) {
  const found = new Set();
  for (const file of emacsFiles(emacs)) {
    for (const form of file.forms) if (isWorthParsing.test(form.text)) collect(form, (text) => found.add(text));
  }
  return [...found];
}

function disagreements(texts, theirs, ours) {
  return texts
    .filter((text, index) => JSON.stringify(ours(text)) !== JSON.stringify(theirs[index]))
    .sort((a, b) => a.length - b.length)
    .slice(0, 15);
}

describe.skipIf(!EMACS)("small notations, beside Emacs", () => {
  test("a regexp is valid exactly when string-match takes it", () => {
    const { pick, times, below } = randomSource(2);
    const pieces =
      String.raw`a b z é 1 2 , - : ^ $ . * + ? [ [ ] ] [^ \ \( \( \) \) \| \{ \} \{2\} \{2,1\} \{,\} \{70000\} \(?: \(?1: \(?2: \(?0: \(? \1 \2
      [:alpha:] [:foo:] [: :] \s \s- \c \_ \_< \w \b`.split(/\s+/);
    const real = fromEmacsTree(/^\(defcustom[\s\S]*regexp/, (form, add) =>
      walk(form.datum, (part) => void (part.kind === "string" && part.value.length < 200 && add(part.value))),
    );
    const cut = real.map((text) => [...text].toSpliced(below(text.length + 1), 1).join(""));
    const texts = [...real, ...cut, ...times(20_000, 20_000, () => times(1, 7, () => pick(pieces)).join(""))];
    const theirs = askEmacs("regexp", texts.map(printString));
    console.log(`regexps: ${texts.length}, of which ${theirs.filter((answer) => answer === "signal").length} invalid`);
    expect(disagreements(texts, theirs, (text) => (checkRegexp(text).error ? "signal" : "valid"))).toEqual([]);
    expect(new Set(theirs)).toEqual(new Set(["valid", "signal"]));
  });
});

describe.each(EMACSEN)("keys, beside Emacs $release", (emacs) => {
  test.skipIf(!emacs.lisp)("kbd and key-valid-p agree on every key in Emacs's sources, and on generated ones", () => {
    const real = fromEmacsTree(
      /kbd|key/,
      (form, add) => {
        for (const { keys, notation } of writtenAnalysisOf(form).effects("key"))
          if (keys.kind === "string" && notation !== "raw") add(keys.value);
      },
      emacs,
    );
    const { pick, times } = randomSource(3);
    const pieces = [
      ..."aaxZ5-?^<>é*;@",
      " ",
      " ",
      " ",
      "  ",
      "\t",
      ...String.raw`C- C- M- M- S- s- H- A- c- RET SPC TAB DEL NUL ESC LFD ret REM <home> <f1> <C-up> <RET> <M-TAB> <<cmd>> home 12 3* \101 ;;`.split(
        " ",
      ),
    ];
    const texts = [
      ...real,
      ...times(15_000 * emacs.share, 15_000 * emacs.share, () => times(1, 5, () => pick(pieces)).join("")),
    ].filter((text) => parseKbd(text));
    const theirs = askEmacs("key", texts.map(printString), "", emacs);
    const hasStrictNotation = emacs.release >= NEWER_FORMS.get("keymap-set").since;
    console.log(`keys: ${real.length} from Emacs's sources, ${texts.length - real.length} generated`);
    expect(
      disagreements(texts, theirs, (text) => ({
        valid: hasStrictNotation && isValidKey(text),
        events: parseKbd(text, emacs.release).events ?? "signal",
      })),
    ).toEqual([]);
    expect(real.length).toBeGreaterThan(emacs.release === 30 ? 1000 : 30);

    // We describe keys in one way for all releases.
    if (emacs.release < 30) return;
    const valid = real.filter(isValidKey);
    expect(
      disagreements(valid, askEmacs("describe-key", valid.map(printString)), (text) =>
        describeKeys(parseKbd(text).events),
      ),
    ).toEqual([]);
  });
});
