/** Which configuration applies to a file. */
import { dirname, join, resolve } from "node:path";
import type * as Jsonc from "jsonc-parser";
import type { RuleLevels } from "../../rules/silencing";
import { foldersAbove, isWithin } from "../../source/paths";
import type { Wrappers } from "../../source/source-file";
import { remember } from "../../syntax/memo";
import { exists, reasonOf, stampOf } from "../disk/access";
import { patternMatcher } from "../disk/gitignore";
import { expandHome } from "../disk/home";
import { readText } from "../disk/read-text";
import type * as Schema from "./config-schema";

export const CONFIG_FILE = ".defcustom-ls.json";

export interface Config {
  readonly rules: RuleLevels;
  readonly wrappers: Wrappers;
  readonly loadPath: readonly string[];
  isExcluded(path: string, isFolder: boolean): boolean;
}

const DEFAULTS: Config = { rules: {}, wrappers: {}, loadPath: [], isExcluded: () => false };

function parseJson(text: string): unknown {
  const jsonc: typeof Jsonc = require("jsonc-parser");
  const errors: Jsonc.ParseError[] = [];
  const data = jsonc.parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return data === undefined ? {} : data;
  const words = jsonc
    .printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new Error(`line ${text.slice(0, error.offset).split("\n").length}: ${words}`);
}

/** `over` wins where the two disagree. */
function layered(under: Config, over: Config): Config {
  if (under === DEFAULTS) return over;
  return {
    rules: { ...under.rules, ...over.rules },
    wrappers: { ...under.wrappers, ...over.wrappers },
    loadPath: [...over.loadPath, ...under.loadPath],
    isExcluded: (path, isFolder) => under.isExcluded(path, isFolder) || over.isExcluded(path, isFolder),
  };
}

export class Configuration {
  #editor = DEFAULTS;
  #insisted: ReadonlySet<string> = new Set();
  readonly #byFolder = new Map<string, Config>();
  readonly #stamps = new Map<string, string>();

  /** `onProblem` hears of each bad file or setting, which then counts as empty. */
  constructor(private readonly onProblem: (message: string) => void) {}

  /** No configuration turns these rules off. */
  insistOn(codes: ReadonlySet<string>): void {
    this.#insisted = codes;
    this.reload();
  }

  /** The editor's settings, which a project's file overrides key by key. Their paths count from each of the folders. */
  setEditorSettings(settings: unknown, folders: readonly string[]): void {
    this.#editor = folders
      .map((folder) => this.#load("The defcustom-ls settings", folder, () => settings ?? {}))
      .reduceRight(layered, DEFAULTS);
    this.reload();
  }

  reload(): void {
    this.#byFolder.clear();
    this.#stamps.clear();
  }

  get hasChangedOnDisk(): boolean {
    return [...this.#stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  /** From the nearest file, in this folder or above. */
  inFolder(folder: string): Config {
    return remember(this.#byFolder, folder, () => {
      const path = join(folder, CONFIG_FILE);
      this.#stamps.set(path, stampOf(path));
      if (exists(path))
        return layered(
          this.#editor,
          this.#load(path, folder, () => parseJson(readText(path).text)),
        );
      return dirname(folder) === folder ? this.#editor : this.inFolder(dirname(folder));
    });
  }

  /** The file that applies in a folder. */
  fileFor(folder: string): string | undefined {
    return [folder, ...foldersAbove(folder)].map((each) => join(each, CONFIG_FILE)).find(exists);
  }

  forFile(path: string): Config {
    return this.inFolder(dirname(path));
  }

  #load(source: string, folder: string, read: () => unknown): Config {
    try {
      // Most runs have no configuration, and need not build its schema.
      const { validateSettings }: typeof Schema = require("./config-schema");
      const { rules = {}, wrappers = {}, loadPath = [], exclude = [] } = validateSettings(read());
      const matcher = patternMatcher(folder, exclude);
      return {
        rules: Object.fromEntries(
          Object.entries(rules).filter(([code, level]) => level !== "off" || !this.#insisted.has(code)),
        ),
        wrappers,
        loadPath: loadPath.map((entry) => resolve(folder, expandHome(entry))),
        isExcluded: (path, isFolder) =>
          exclude.length > 0 && path !== folder && isWithin(folder, path) && matcher(path, isFolder).ignored,
      };
    } catch (error) {
      this.onProblem(`${source}: ${reasonOf(error)}`);
      return DEFAULTS;
    }
  }
}
