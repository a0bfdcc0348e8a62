/** The keys of .defcustom-ls.json, which are also the LSP settings. */

import * as v from "valibot";
import { DECLARING_FORMS } from "../../effects/declarations";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { nearest } from "../../emacs/spelling";
import { RULES } from "../../rules/all";
import { SEVERITIES } from "../../rules/rule";
import { listOf } from "../../syntax/phrases";

const LEVELS = [...SEVERITIES, "off"] as const;
const FORMS = [...DECLARING_FORMS.keys()].filter((form) => form.startsWith("def"));
const TARGETS = [...new Set([...FORMS, "progn", "when", "unless", "let", "defun", ...KNOWN_FORMS.keys()])];

function strings(description: string): v.GenericSchema<string[]> {
  return v.pipe(v.array(v.string("must be a string"), "must be a list of strings"), v.description(description));
}

const level = v.optional(v.picklist(LEVELS, `must be ${listOf(LEVELS)}`));

export const CONFIG_SCHEMA = v.strictObject(
  {
    $schema: v.optional(v.string("must be a string")),
    rules: v.optional(
      v.pipe(
        v.strictObject(Object.fromEntries(RULES.map(({ code }) => [code, level])), "must be an object"),
        v.description("The severity of each rule's findings, or off."),
      ),
    ),
    exclude: v.optional(strings("Files to leave out, as .gitignore patterns relative to the project.")),
    loadPath: v.optional(
      strings("Further folders to index, with their subfolders. Relative ones start at the project."),
    ),
    wrappers: v.optional(
      v.pipe(
        v.record(
          v.string(),
          v.picklist(TARGETS, `must be a form that defcustom-ls knows, such as defcustom, progn, setq or use-package`),
          "must be an object",
        ),
        v.description("The project's own macros, each with the known form whose arguments it takes."),
      ),
    ),
  },
  "must be an object",
);

export type Settings = v.InferOutput<typeof CONFIG_SCHEMA>;

/** Throws an error that names the first bad key. */
export function validateSettings(data: unknown): Settings {
  const result = v.safeParse(CONFIG_SCHEMA, Array.isArray(data) ? null : data);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = v.getDotPath(issue);
  if (key === null) throw new Error(`the configuration ${issue.message}`);
  if (issue.expected !== "never") throw new Error(`"${key}" ${issue.message}`);
  const isRule = key.startsWith("rules.");
  const suggestion = nearest(
    key.replace(/^rules\./, ""),
    isRule ? RULES.map(({ code }) => code) : Object.keys(CONFIG_SCHEMA.entries),
    3,
  );
  throw new Error(`"${key}" is no ${isRule ? "rule" : "key"}${suggestion ? `; did you mean "${suggestion}"?` : ""}`);
}
