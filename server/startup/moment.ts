/** The functions and variables of Emacs whose values start-up can tell, beyond those that are pure. */

import type { World } from "../lisp/scope";
import { type Datum, isNil, makeBoolean, makeInteger, makeString, makeSymbol, type Span } from "../syntax/datum";
import type { Frame } from "./frame";
import { INSTALLED, type Libraries } from "./libraries";
import { abbreviateName, expandName, type OwnFiles } from "./own-files";

export interface Surroundings {
  readonly world: World;
  readonly libraries: Libraries;
  /** Undefined unless start-up is followed from an init file. */
  readonly files: OwnFiles | undefined;
  isLoaded(feature: string): boolean;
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
    featurep: ofSymbol((name, { isLoaded, world }) => isLoaded(name) && world.has("provided", name)),
    require: ofSymbol((name, { world }) => world.has("provided", name, INSTALLED), true),
    "package-installed-p": ofSymbol((name, { world }) => world.has("feature", name, ["package"])),
    fboundp: ofSymbol((name, { libraries }) => libraries.hasFromStart("function", name)),
  }),
);

/** The value that Emacs gives a variable by the time of the init file. */
export function startingValue(
  name: string,
  at: Span,
  { path }: Frame,
  { files, world }: Surroundings,
): Datum | undefined {
  if (name === "emacs-major-version") return makeInteger(world.release, at);
  if (name === "most-positive-fixnum") return { ...makeInteger(0, at), value: 2n ** 61n - 1n };
  if (!files?.home.startsWith("/")) return undefined;
  if (name === "user-emacs-directory") return makeString(abbreviateName(files.home), at);
  return /^load-(?:true-)?file-name$/.test(name) && path !== undefined ? makeString(path, at) : undefined;
}
