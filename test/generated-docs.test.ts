// The pages that are made from the source. `npm run docs` rewrites them.
import { toJsonSchema } from "@valibot/to-json-schema";
import { expect, test } from "vitest";
import { INITIALIZERS } from "../server/emacs/initializers";
import { KEYWORDS } from "../server/emacs/keywords";
import { LINK_KINDS } from "../server/emacs/links";
import { FORMAT_ESCAPES, TYPE_KEYWORDS } from "../server/emacs/type-keywords";
import { WIDGETS } from "../server/emacs/widgets";
import { RULES_BY_SUBJECT } from "../server/rules/all";
import { shorten } from "../server/syntax/phrases";
import { CONFIG_SCHEMA } from "../server/workspace/config/config-schema";

const GENERATED = "<!-- Made from the source by `npm run docs`. -->";

test("docs/rules.md", async () => {
  const example = (label, text, fileName) => {
    const lines = text
      .trimEnd()
      .split("\n")
      .map((line) => shorten(line.replaceAll("\x1b", "^["), 116));
    return `${label}${fileName ? `, in ${fileName}` : ""}:\n\n\`\`\`elisp\n${lines.join("\n")}\n\`\`\``;
  };
  const subjects = Object.entries(RULES_BY_SUBJECT);
  const parts = [
    `${GENERATED}\n\n# Rules`,
    'Each rule is listed with its usual severity; a milder case of the same fault may get a milder one. The examples stand below `(defgroup my nil "Mine." :group \'tools)` unless they name a file.',
    `| subject | rules |\n|---|---|\n${subjects.map(([subject, rules]) => `| ${subject} | ${rules.map(({ code }) => `[${code}](#${code})`).join(", ")} |`).join("\n")}`,
    ...subjects.flatMap(([subject, rules]) => [
      `## ${subject}`,
      ...rules.flatMap(({ code, severity, doc }) => [
        `### ${code}`,
        `*${severity}.* ${doc.what} ${doc.why}`,
        ...(doc.before ? [example("At the earlier revision", doc.before)] : []),
        ...(doc.beside ? [example("The other file", doc.beside, "my.el")] : []),
        example("Wrong", doc.bad, doc.fileName),
        example("Right", doc.good),
      ]),
    ]),
  ];
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot("../docs/rules.md");
});

test("docs/vocabulary.md", async () => {
  const tables = {
    "Keywords of declarations": KEYWORDS,
    Types: WIDGETS,
    "Keywords inside a type": TYPE_KEYWORDS,
    "Format escapes": FORMAT_ESCAPES,
    Links: LINK_KINDS,
    Initializers: INITIALIZERS,
  };
  const sections = Object.entries(tables).map(([title, table]) => {
    const rows = [...table.values()]
      .filter(({ lowLevel }) => !lowLevel)
      .map(({ name, summary, since }) => `| \`${name}\` | ${summary} | ${since ?? ""} |`);
    return `## ${title}\n\n| name | meaning | since Emacs |\n|---|---|---|\n${rows.join("\n")}`;
  });
  const page = [
    `${GENERATED}\n\n# Vocabulary`,
    "What defcustom-ls checks, completes and explains on hover.",
    ...sections,
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot("../docs/vocabulary.md");
});

test("docs/defcustom-ls.schema.json", async () => {
  const schema = { title: "defcustom-ls configuration", ...toJsonSchema(CONFIG_SCHEMA) };
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot("../docs/defcustom-ls.schema.json");
});
