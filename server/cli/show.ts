/** `defcustom-ls show`. */
import { resolve } from "node:path";
import { overviewOf } from "../features/show/overview";
import { storiesOf } from "../features/show/stories";
import type { Scope } from "../lisp/scope";
import { nearestByWords, slipFor } from "../names/meant";
import { startsOf } from "../startup/init-files";
import { timelinesOf } from "../startup/timeline";
import { listOf } from "../syntax/phrases";
import { startBundledParser } from "../workspace/bundle/assets";
import { exists, realPath, reasonOf } from "../workspace/disk/access";
import { doomInitFile } from "../workspace/installations/doom";
import { userInit } from "../workspace/installations/user-init";
import { Workspace } from "../workspace/workspace";
import { overviewText, storiesText } from "./show-text";
import { loadTargets } from "./targets";
import { clearProgress, complain, EXIT, stdout } from "./terminal";

export interface ShowOptions {
  readonly format: "text" | "json";
  readonly init?: string;
  readonly loadPath?: readonly string[];
}

const KINDS = ["option", "hook", "face", "feature"] as const;
const MOST_SUGGESTIONS = 3;

function configurationPath(given: string | undefined): string {
  if (given !== undefined && !exists(resolve(given))) throw new Error(`--init ${given}: no such file or directory`);
  const user = userInit();
  const path = given ?? doomInitFile() ?? user?.init ?? user?.earlyInit;
  if (path === undefined)
    throw new Error(`there is no init file${user ? ` in ${user.folder}, nor a .emacs` : ""}; name one with --init`);
  return resolve(path);
}

/** Slips first, and then names with nearly the same words. */
function nearestNames(name: string, scope: Scope): string[] {
  const slips = KINDS.flatMap((kind) => slipFor(kind, name, scope) ?? []);
  const guesses = KINDS.flatMap((kind) => nearestByWords(kind, name, scope));
  return [...new Set([...slips, ...guesses])].slice(0, MOST_SUGGESTIONS);
}

export async function show(words: readonly string[], options: ShowOptions): Promise<number> {
  const path = configurationPath(options.init);
  await startBundledParser();
  let hadTrouble = false;
  const trouble = (message: string): void => {
    hadTrouble = true;
    complain(message);
  };
  const onFailure = (where: string, error: unknown): void => trouble(`${where}: ${reasonOf(error)}`);
  const workspace = new Workspace({ onCrash: onFailure, onBadConfiguration: trouble });
  loadTargets(workspace, { paths: [path], loadPath: (options.loadPath ?? []).map((each) => resolve(each)), onFailure });
  const { world } = workspace;
  const starts = startsOf(world);
  const named = starts.findIndex(({ roots }) => roots.some(({ file }) => realPath(file.path) === realPath(path)));
  const [start, timeline] = [starts[Math.max(0, named)], timelinesOf(world)[Math.max(0, named)]];
  const init = start?.roots.at(-1)?.file;
  if (!start || !timeline || !init) throw new Error(`found no init.el, early-init.el or .emacs at ${path}`);
  const { notice } = workspace.libraries;
  if (notice) complain(notice);

  const write = <Data>(data: Data, asText: (data: Data) => string): void => {
    clearProgress();
    stdout.write(options.format === "json" ? `${JSON.stringify(data, undefined, 2)}\n` : asText(data));
  };
  // A key of several strokes needs no quotes.
  const name = words.join(" ");
  if (words.length === 0)
    write(
      overviewOf(
        timeline,
        start.roots.map(({ file }) => file.path),
      ),
      overviewText,
    );
  else {
    const scope = workspace.scopeOf(init);
    const stories = storiesOf(name, timeline, scope);
    if (stories.length > 0 || options.format === "json") write(stories, storiesText);
    if (stories.length === 0) {
      const near = nearestNames(name, scope);
      complain(
        `there is no option, key, hook, face or library ${name}${near.length > 0 ? `; did you mean ${listOf(near)}?` : ""}`,
      );
      return hadTrouble ? EXIT.trouble : EXIT.findings;
    }
  }
  return hadTrouble ? EXIT.trouble : EXIT.clean;
}
