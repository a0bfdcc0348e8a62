/** `defcustom-ls explain`. */

import { RULES } from "../rules/all";
import { shorten } from "../syntax/phrases";
import { noSuchRule } from "./rules";
import { colors, complain, EXIT, printable, stdout } from "./terminal";

export function explain(code: string | undefined): number {
  if (code === undefined) {
    const width = Math.max(...RULES.map((rule) => rule.code.length));
    stdout.write(RULES.map((rule) => `${rule.code.padEnd(width)}  ${rule.doc.what}\n`).join(""));
    return EXIT.clean;
  }
  const rule = RULES.find((candidate) => candidate.code === code);
  if (!rule) {
    complain(noSuchRule(code));
    return EXIT.trouble;
  }
  const { what, why, bad, good, fileName, beside } = rule.doc;
  const example = (title: string, text: string, name = fileName): string =>
    `${colors().bold(title)}${name ? ` (${name})` : ""}:\n\n${text
      .trimEnd()
      .split("\n")
      .map((line) => `    ${shorten(printable(line), 116)}`)
      .join("\n")}`;
  const earlier = "before" in rule.doc ? [example("At the earlier revision", String(rule.doc.before))] : [];
  const context = beside ? [example("The package", beside, "my.el")] : [];
  stdout.write(
    `${[`${colors().bold(code)} (${rule.severity})`, what, why, ...earlier, ...context, example("Wrong", bad), example("Right", good)].join("\n\n")}\n`,
  );
  return EXIT.clean;
}
