/** What `show` prints for people. A line with a place starts with it, so that `M-x compile` follows it. */
import { relative, sep } from "node:path";
import type { Change, Entry, LibraryStory, Line, Overview, Remark, Story, Value } from "../features/show/story";
import { whenOf } from "../features/show/wording";
import { emacsHome, isWithin } from "../source/paths";
import { remember } from "../syntax/memo";
import { capitalize, plural, shorten } from "../syntax/phrases";
import { colors, printable } from "./terminal";

const WIDTH = 80;
/** With less room than this beside its name, a value goes on a line of its own. */
const LEAST_ROOM = 24;
const INDENT = "    ";
const MOST_DOUBTS = 5;

function shortPath(file: string): string {
  const [here, home] = [process.cwd(), emacsHome()];
  const path = isWithin(here, file)
    ? relative(here, file)
    : home && isWithin(home, file)
      ? `~/${relative(home, file)}`
      : file;
  return printable(path.replaceAll(sep, "/"));
}

function placeOf({ file, line }: Line): string {
  return `${shortPath(file)}:${line}:`;
}

/** Breaks at spaces; the first line has `used` columns taken. */
function wrapped(text: string, used: number): string {
  let [lines, column] = ["", used];
  for (const word of printable(text).split(" ")) {
    const fits = column + 1 + word.length <= WIDTH || column <= INDENT.length;
    lines += `${fits ? " " : `\n${INDENT}`}${word}`;
    column = (fits ? column + 1 : INDENT.length) + word.length;
  }
  return lines;
}

function prose(text: string): string {
  return ` ${wrapped(text, 1)}`;
}

function placed(line: Line, text: string, paint: (text: string) => string = String): string {
  const place = placeOf(line);
  return `${colors().cyan(place)}${paint(wrapped(text, place.length))}`;
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [`  ${title}:`, ...lines] : [];
}

function remarks(title: string, all: readonly Remark[], most = Infinity): string[] {
  const more = all.length > most ? [prose(`and ${all.length - most} more`)] : [];
  return section(title, [
    ...all.slice(0, most).map((remark) => placed(remark, shorten(remark.text, 2 * WIDTH))),
    ...more,
  ]);
}

function inWords({ value, isKnown }: Value): string {
  return isKnown ? value : `the value of ${value}`;
}

function nameOf({ kind, name, keymap }: Pick<Entry, "kind" | "name" | "keymap">): string {
  return kind !== "key" || keymap === "global-map" ? name : `${name} in ${keymap ?? "some keymap"}`;
}

function overviewLine(entry: Entry, placeWidth: number): string {
  const { cyan, dim, yellow } = colors();
  const [place, name] = [placeOf(entry).padEnd(placeWidth), printable(nameOf(entry))];
  const sign = !entry.isKnown ? "~" : entry.isAddition ? "+" : entry.isDefinite ? "=" : "?";
  const notes = [
    ...(entry.isIdle ? ["not in effect"] : entry.phase === "later" ? [whenOf(entry)] : []),
    ...(entry.isAddition && entry.value === "()" ? ["you only remove from it"] : []),
    ...entry.conditions,
  ].join(", ");
  const room = WIDTH - place.length - name.length - 4;
  const isBeside = room >= Math.min(LEAST_ROOM, entry.value.length);
  const value = printable(shorten(entry.value, isBeside ? room : WIDTH - INDENT.length));
  const line = `${cyan(place)} ${name} ${"~?".includes(sign) ? yellow(sign) : sign}${isBeside ? " " : `\n${INDENT}`}${value}`;
  if (notes === "") return line;
  const fits = isBeside && value.length + notes.length + 4 <= room;
  return `${line}${fits ? "  " : `\n${INDENT}`}${dim(`; ${printable(shorten(notes, WIDTH - INDENT.length - 2))}`)}`;
}

function group(title: string, members: readonly Entry[]): string[] {
  const width = members.reduce((most, entry) => Math.max(most, placeOf(entry).length), 0);
  return [colors().bold(printable(title)), ...members.map((entry) => overviewLine(entry, width))];
}

export function overviewText({ entries, unfollowed }: Overview): string {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) remember(groups, entry.library, () => []).push(entry);
  const blocks = [...groups].map(([library, members]) => group(library, members));
  const definite = entries.filter(({ isDefinite }) => isDefinite).length;
  const lost = [colors().bold("Not followed"), ...unfollowed.map((remark) => placed(remark, remark.text))];
  const summary = [
    `${plural(entries.length, "change")}, ${definite} definite; ${plural(unfollowed.length, "place")} not followed.`,
    colors().dim("= is, + gains, ? is unless something changes it, ~ an expression not worked out"),
  ];
  return joinBlocks([...blocks, ...(unfollowed.length > 0 ? [lost] : []), summary]);
}

const OUTCOMES: Readonly<Record<Change["outcome"], string>> = {
  counts: "",
  replaced: "replaced",
  "perhaps-replaced": "may be replaced",
  local: "one buffer only",
  elsewhere: "not on this system",
};

function changeLine(change: Change, lead = `${change.form}: `): string {
  const timing = change.phase === "init" && change.awaits.length === 0 ? [] : [whenOf(change)];
  const outcome = OUTCOMES[change.outcome];
  const text = [`${lead}${shorten(inWords(change), 4 * WIDTH)}`, ...timing, ...change.conditions].join(", ");
  return placed(change, outcome ? `${text} [${outcome}]` : text, outcome ? colors().dim : String);
}

function verdictOf({ kind, result, standard, doubts }: Story): string[] {
  if (!result || result.isIdle) {
    const unbound =
      kind === "key" && standard.value === undefined ? " Emacs starts with no global binding for it." : "";
    return [prose(`${result ? "None of your lines lasts." : "Your start-up leaves it alone."}${unbound}`)];
  }
  if (kind === "hook") return [];
  const doubt = doubts.length > 0 ? " Something may change it afterwards." : "";
  return [prose(`${capitalize([`set ${whenOf(result)}`, ...result.conditions].join(", "))}.${doubt}`)];
}

function storyText(story: Story): string[] {
  const { kind, result, standard, changes, doubts, parts } = story;
  const title =
    kind === "key" || kind === "theme"
      ? nameOf(result ?? { ...story, keymap: "global-map" })
      : `${story.name} (${kind})`;
  const sign = result?.isAddition
    ? "gains the items of"
    : result?.isDefinite
      ? "="
      : result?.isKnown
        ? "is probably"
        : "is";
  const value = result && !result.isIdle && kind !== "hook" ? wrapped(`${sign} ${inWords(result)}`, title.length) : "";
  const standardValue = standard.value && shorten(standard.value, 4 * WIDTH);
  const isAllInOrder = kind === "hook" && changes.length === parts.length;
  return [
    `${colors().bold(printable(title))}${value}`,
    ...verdictOf(story),
    ...(standardValue ? [prose(`${kind === "key" ? "Emacs's own binding" : "Default"}: ${standardValue}`)] : []),
    ...(standard.type && kind !== "hook" ? [prose(`Type: ${standard.type}`)] : []),
    ...(standard.declared ? [placed(standard.declared, "declared here")] : []),
    ...section(
      kind === "hook" ? "Your functions, in the order in which they run" : "Themes",
      parts.map((part) => changeLine(part, "")),
    ),
    ...section("Your lines, in order", isAllInOrder ? [] : changes.map((change) => changeLine(change))),
    ...remarks("May change it afterwards", doubts, MOST_DOUBTS),
  ];
}

const LOADING: Readonly<Record<LibraryStory["loading"], string>> = {
  preloaded: "is loaded before the init file",
  loaded: "loads at start-up",
  perhaps: "may load at start-up",
  "not-loaded": "does not load at start-up",
};

function libraryText({ name, loading, chain, requires, triggers, waiting }: LibraryStory): string[] {
  const [first, ...rest] = requires;
  const isLater = loading === "perhaps" || loading === "not-loaded";
  return [
    `${colors().bold(`${printable(name)} (library)`)} ${LOADING[loading]}`,
    ...remarks(loading === "loaded" ? "Because of" : "The first line that may load it", chain),
    ...(rest.length > 0 ? [prose(`${first} requires ${rest.join(", which requires ")}.`)] : []),
    ...remarks("What would load it", triggers),
    ...(isLater
      ? [
          prose(
            `${triggers.length > 0 ? "It also loads" : "No line of yours is known to load it. It loads"} when an autoloaded command or mode needs it.`,
          ),
        ]
      : []),
    ...remarks("What waits for it", waiting),
  ];
}

function joinBlocks(blocks: readonly (readonly string[])[]): string {
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

export function storiesText(stories: readonly (Story | LibraryStory)[]): string {
  const keys = stories.find(({ kind }) => kind === "key")?.name;
  const isLonger = (story: Story | LibraryStory): story is Story => story.kind === "key" && story.name !== keys;
  const longer = stories.filter(isLonger).flatMap(({ result }) => result ?? []);
  return joinBlocks([
    ...stories.flatMap((story) =>
      isLonger(story) ? [] : [story.kind === "library" ? libraryText(story) : storyText(story)],
    ),
    ...(longer.length > 0 ? [group(`Under ${keys}`, longer)] : []),
  ]);
}
