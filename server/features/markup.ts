/** Documentation as Markdown or plain text. Only this file writes markup, so users' text can never become any. */
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { manualUrl, type Topic } from "../emacs/topic";

/** Prose as in a block, or a place that becomes a link. */
export type Phrase = string | { readonly file: string; readonly line: number };

export type Block =
  /** Backticks enclose code, and a line that starts with "- " is an item. All else is plain. */
  | { readonly prose: string }
  /** A line for each list of phrases. */
  | { readonly linked: readonly (readonly Phrase[])[] }
  /** A docstring, or other text of the user's. */
  | { readonly text: string }
  | { readonly code: string; readonly language?: string }
  | { readonly infoNode: string };

/** The first line of the first block must stand alone. */
export type Documentation = readonly Block[];

export function topicDocumentation(
  { name, summary, details, since, node }: Topic,
  between: Documentation = [],
): Documentation {
  const more = [details, since && `Needs Emacs ${since} or later.`].flatMap((prose) => (prose ? [{ prose }] : []));
  return [{ prose: `\`${name}\`: ${summary}` }, ...between, ...more, { infoNode: node }];
}

function escapeText(text: string): string {
  return text
    .replace(/[\\`*_[\]<>&~|$]/g, "\\$&")
    .replace(/^([^\S\r\n]*)([-+#=]|\d+(?=[.)]))/gm, (_, space: string, mark: string) =>
      /\d/.test(mark) ? `${space}${mark}\\` : `${space}\\${mark}`,
    );
}

function fence(code: string, least: number): string {
  return "`".repeat(Math.max(least, ...(code.match(/`+/g) ?? []).map((run) => run.length + 1)));
}

/** `parts` alternates plain text and code. */
function inline(parts: readonly string[]): string {
  return parts.map((part, index) => (index % 2 === 1 ? `\`${part}\`` : escapeText(part))).join("");
}

function labelOf({ file, line }: Exclude<Phrase, string>): string {
  return `${basename(file)}:${line}`;
}

function phraseInMarkdown(phrase: Phrase): string {
  if (typeof phrase === "string") return inline(phrase.split(/`([^`]+)`/));
  const address = pathToFileURL(phrase.file).href.replace(/[()]/g, (bracket) => (bracket === "(" ? "%28" : "%29"));
  return `[${escapeText(labelOf(phrase))}](${address}#L${phrase.line})`;
}

function markdownOf(block: Block): string {
  if ("linked" in block) return block.linked.map((line) => line.map(phraseInMarkdown).join("")).join("  \n");
  if ("prose" in block) {
    return block.prose
      .split("\n")
      .map((line) =>
        line.startsWith("- ") ? `- ${inline(line.slice(2).split(/`([^`]+)`/))}` : inline(line.split(/`([^`]+)`/)),
      )
      .join("\n");
  }
  // Indentation would start a code block, and a docstring's line breaks are meant.
  if ("text" in block)
    return block.text
      .split("\n")
      .map((line) => inline(line.trim().split(/[`‘]([^\s`'‘’]+)['’]/)))
      .join("  \n")
      .replace(/(?<! ) +\n +\n/g, "\n\n");
  if ("code" in block)
    return `${fence(block.code, 3)}${block.language ?? "text"}\n${block.code}\n${fence(block.code, 3)}`;
  return `[Manual: ${block.infoNode}](${manualUrl(block.infoNode)})`;
}

function plainTextOf(block: Block): string {
  if ("linked" in block) {
    const inProse = (phrase: Phrase): string => (typeof phrase === "string" ? phrase : labelOf(phrase));
    return plainTextOf({ prose: block.linked.map((line) => line.map(inProse).join("")).join("\n") });
  }
  if ("prose" in block) return block.prose.replace(/`([^`\n]+)`/g, "$1");
  return "text" in block
    ? block.text
    : "code" in block
      ? block.code
      : `Manual: ${block.infoNode}, ${manualUrl(block.infoNode)}`;
}

export function render(documentation: Documentation, asMarkdown: boolean): string {
  return documentation
    .map(asMarkdown ? markdownOf : plainTextOf)
    .join("\n\n")
    .replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}
