import { nearest } from "../../emacs/spelling";
import { STANDINGS } from "../../source/standing";
import { walk } from "../../syntax/datum";
import { shorten } from "../../syntax/phrases";
import { defineRule } from "../rule";

const SETTING = "#+name: width\n#+begin_src emacs-lisp\n(setq-default fill-column 80)\n#+end_src\n";

const OPENING = /<</g;

export const badNowebReference = defineRule({
  code: "bad-noweb-reference",
  severity: "error",
  doc: {
    what: "Finds a `<<reference>>` in a tangled Org block that leads back to itself, misspells a block's name, or is not expanded.",
    why: "Tangling fails on a cycle. It writes nothing for an unknown name, and without `:noweb yes` it writes the reference itself, which Emacs takes for a variable.",
    fileName: "config.org",
    bad: `${SETTING}#+begin_src emacs-lisp :tangle yes\n<<width>>\n#+end_src`,
    good: `${SETTING}#+begin_src emacs-lisp :tangle yes :noweb yes\n<<width>>\n#+end_src`,
  },
  file(_, { scope: { file }, report }) {
    const { org } = file;
    if (!org) return;
    for (const { name, trouble, start, end } of org.brokenReferences) {
      const span = { start, end };
      if (trouble === "cycle") report(span, `\`${shorten(name, 40)}\` leads back to this block, so tangling fails.`);
      // Another file may give the name, and a collection may be empty for now.
      const meant = trouble === "missing" && name.length > 4 ? nearest(name, org.blockNames) : undefined;
      if (!meant || meant.replace(/\d/g, "") === name.replace(/\d/g, "")) continue;
      report(span, `No block is named \`${name}\`, so Org writes nothing here. Did you mean \`${meant}\`?`, {
        severity: "warning",
      });
    }
    for (const form of org.blockNames.size > 0 ? file.formsMatching(OPENING) : []) {
      if (form.standing !== STANDINGS.loaded || !form.code.includes("<<") || !form.datum) continue;
      walk(form.datum, (datum) => {
        const name = datum.kind === "symbol" ? /^<<(.+)>>$/.exec(datum.name)?.[1] : undefined;
        if (name === undefined || !org.blockNames.has(name)) return;
        report(form.inFile(datum), "Org writes this out as it stands, unless its block has `:noweb yes`.");
      });
    }
  },
});
