/** The functions and variables of Emacs whose values start-up can tell, beyond those that are pure. */

import { LIBRARY_ORIGINS } from "../lisp/installed";
import {
  type Datum,
  elements,
  isNil,
  makeBoolean,
  makeInteger,
  makeList,
  makeString,
  makeSymbol,
  makeUnknown,
  type Span,
} from "../syntax/datum";
import type { Frame } from "./frame";
import { abbreviateName, expandName, type OwnFiles } from "./own-files";
import type { Trace } from "./trace";

export interface Surroundings {
  readonly trace: Trace;
  /** Undefined unless start-up is followed from an init file. */
  readonly files: OwnFiles | undefined;
}

export interface Asking extends Surroundings {
  readonly at: Span;
  variable(name: string): Datum;
}

type Answerer = (args: readonly Datum[], asking: Asking) => Datum | undefined;

export const SYSTEM_TYPE: string | undefined = (
  { linux: "gnu/linux", darwin: "darwin", win32: "windows-nt" } as Record<string, string>
)[process.platform];

function textOf(datum: Datum | undefined): string | undefined {
  return datum?.kind === "string" ? datum.value : undefined;
}

/** For a function of strings, some of which may be left out. */
function ofNames(
  find: (names: readonly (string | undefined)[], asking: Asking) => string | boolean | undefined,
): Answerer {
  return (args, asking) => {
    const isKnown = args[0]?.kind === "string" && args.every((arg) => arg.kind === "string" || isNil(arg));
    const answer = isKnown ? find(args.map(textOf), asking) : undefined;
    if (answer === undefined) return undefined;
    return typeof answer === "string" ? makeString(answer, asking.at) : makeBoolean(answer, asking.at);
  };
}

/** For a test of a name, of which we can only tell that it holds. */
function ofSymbol(holds: (name: string, asking: Asking) => boolean, givesName = false): Answerer {
  return ([symbol, more], asking) =>
    symbol?.kind === "symbol" && (givesName || !more) && holds(symbol.name, asking)
      ? makeSymbol(givesName ? symbol.name : "t", asking.at)
      : undefined;
}

const exists = ofNames(([name = ""], { files }) => {
  const path = expandName(name);
  return path === undefined ? undefined : files?.exists(path);
});

function isProvided(feature: string, { world }: Trace): boolean {
  return world.has("provided", feature) || world.has("feature", feature, LIBRARY_ORIGINS);
}

const timer: Answerer = (_, { at }) => makeUnknown(at, "vector");

const without: Answerer = ([item, list], { at }) => {
  const items = item?.kind === "string" ? elements(list) : undefined;
  return items?.every(({ kind }) => kind === "string")
    ? makeList(
        items.filter((each) => textOf(each) !== textOf(item)),
        at,
      )
    : undefined;
};

/** For a short regexp without groups, classes or many repeats, which JavaScript reads as Emacs does. */
function simpleMatcher(pattern: string): RegExp | undefined {
  const source = pattern.replace(/^\\`/, "^").replace(/\\'$/, "$");
  return /^\^?(?:(?:[\w.#~-]|\\\.|\[\^?[\w.#~]+\])[*+?]?){1,20}\$?$/.test(source) && source.split(/[*+]/).length <= 3
    ? new RegExp(source)
    : undefined;
}

export const MOMENT_FUNCTIONS: ReadonlyMap<string, Answerer> = new Map(
  Object.entries<Answerer>({
    "expand-file-name": ofNames(([name = "", folder]) => expandName(name, folder)),
    // A link may give the file another name, but it is the same file.
    "file-truename": ofNames(([name = ""]) => expandName(name)),
    "convert-standard-filename": ofNames(([name]) => name),
    "abbreviate-file-name": ofNames(([name = ""]) => abbreviateName(name)),
    "locate-user-emacs-file": ofNames(([name = "", old], { variable }) => {
      const folder = textOf(variable("user-emacs-directory"));
      const path = folder === undefined || old !== undefined ? undefined : expandName(name, folder);
      return path && abbreviateName(path);
    }),
    "file-name-concat": ofNames((names) =>
      names.filter(Boolean).reduce((whole = "", name) => `${whole.replace(/\/$/, "")}/${name}`),
    ),
    "file-name-directory": ofNames(([name = ""]) => /^.*\//s.exec(name)?.[0]),
    "file-name-nondirectory": ofNames(([name = ""]) => name.replace(/^.*\//s, "")),
    "file-name-as-directory": ofNames(([name]) => name && `${name.replace(/\/$/, "")}/`),
    "directory-file-name": ofNames(([name = ""]) => name.replace(/(?<=[^/])\/$/, "")),
    "file-name-sans-extension": ofNames(([name = ""]) => /^(.*[^/.])\.(?:el|org)$/.exec(name)?.[1]),
    "file-name-base": ofNames(([name = ""]) => /([^/]*[^/.])\.(?:el|org)$/.exec(name)?.[1]),
    "file-exists-p": exists,
    "file-readable-p": exists,
    "file-regular-p": exists,
    "directory-files": ([folder, isFull, pattern], { files, at }) => {
      const path = folder?.kind === "string" ? expandName(folder.value)?.replace(/\/$/, "") : undefined;
      const matcher = pattern?.kind === "string" ? simpleMatcher(pattern.value) : undefined;
      const names = path && matcher && isFull?.kind !== "unknown" ? files?.namesIn(path) : undefined;
      const listed = names && [".", "..", ...names].filter((name) => matcher?.test(name)).sort();
      return (
        listed &&
        makeList(
          listed.map((name) => makeString(isNil(isFull) ? name : `${path}/${name}`, at)),
          at,
        )
      );
    },
    "run-at-time": timer,
    "run-with-timer": timer,
    "run-with-idle-timer": timer,
    delete: without,
    remove: without,
    featurep: ofSymbol((name, { trace }) => trace.isLoaded(name) && isProvided(name, trace)),
    require: ofSymbol((name, { trace }) => isProvided(name, trace), true),
    "package-installed-p": ofSymbol((name, { trace }) => trace.world.has("feature", name, ["package"])),
    fboundp: ofSymbol((name, { trace }) => trace.libraries.hasFromStart("function", name)),
  }),
);

/** The value that Emacs gives a variable by the time of the init file. */
export function startingValue(
  name: string,
  at: Span,
  { path }: Frame,
  { files, trace }: Surroundings,
): Datum | undefined {
  if (name === "emacs-major-version") return makeInteger(trace.world.release, at);
  if (name === "most-positive-fixnum") return { ...makeInteger(0, at), value: 2n ** 61n - 1n };
  if (!files?.home.startsWith("/")) return undefined;
  if (name === "after-init-time" && /^(?:early-)?init$/.test(trace.phase) && !files.isFrameworks)
    return makeBoolean(false, at);
  if (files.isFrameworks ? /^doom-(?:user|private)-dir$/.test(name) : name === "user-emacs-directory")
    return makeString(abbreviateName(files.home), at);
  return /^load-(?:true-)?file-name$/.test(name) && path !== undefined ? makeString(path, at) : undefined;
}
