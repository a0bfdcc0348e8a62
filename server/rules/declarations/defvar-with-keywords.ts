import { KEYWORDS } from "../../emacs/keywords";
import { isKeyword } from "../../syntax/datum";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";

export const defvarWithKeywords = defineRule({
  code: "defvar-with-keywords",
  severity: "error",
  doc: {
    what: "Finds `:type`, `:group` and the like on a `defvar` or `defconst`.",
    why: "These take no keywords, so loading signals an error.",
    bad: `(defvar my-width 40 "Width." :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)`,
  },
  call({ head, list, args, context }, { report }) {
    if (!context.atLoad || !["defvar", "defconst", "defvar-local"].includes(head) || args.length < 4) return;
    const keyword = args.slice(2).find((arg) => isKeyword(arg) && KEYWORDS.has(arg.name));
    const [definer] = list.items;
    if (!keyword || !definer) return;
    const fix =
      head !== "defvar-local" && keyword === args[3] ? rewrite(definer, "defcustom", "Make it a defcustom") : undefined;
    report(keyword, `\`${head}\` takes no keywords, so loading signals an error; they belong to \`defcustom\`.`, {
      fix,
    });
  },
});
