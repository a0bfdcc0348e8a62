import { rewrite } from "../fixes";
import { defineRule } from "../rule";

export const ignoredKeyKeyword = defineRule({
  code: "ignored-key-keyword",
  severity: "warning",
  doc: {
    what: "Finds a keyword that general does not have, in place of its `:keymaps`, `:states` or `:prefix`: bind-key's `:map`, or a singular for a plural.",
    why: "general passes over keywords that it does not know, so the keys are bound elsewhere than was meant, mostly everywhere.",
    fileName: "init.el",
    bad: `(general-define-key :map 'text-mode-map "C-c n" #'forward-line)`,
    good: `(general-define-key :keymaps 'text-mode-map "C-c n" #'forward-line)`,
  },
  key({ ignored }, { report }) {
    if (!ignored) return;
    const { keyword, meant } = ignored;
    report(
      keyword,
      `general ignores \`${keyword.name}\`, so this does not limit where the keys are bound; write \`${meant}\`.`,
      {
        fix: rewrite(keyword, meant),
      },
    );
  },
});
