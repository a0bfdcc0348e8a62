/** What there is to tell a user about a name that is nowhere, or is a slip for one that exists. */
import { didYouMean, nearMiss, wordsOf } from "../emacs/spelling";
import type { Context } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import { existence, isOfProject, type Reason } from "./existence";
import { isAtHome, packagesNotHere } from "./home";
import { DEFINED_AS, isUnknown, type Sought } from "./kinds";
import { type Fits, nearestByWords, reordered, slipFor } from "./meant";
import { removalOf } from "./other-meanings";
import { mayBeNewer } from "./packages";
import { isInstalledPrefix, isPersonalName, namesLike } from "./similar";

export interface Missing {
  /** Why we are sure: it is a "slip", or what we have whole lacks it. */
  readonly evidence: "slip" | "installation" | "library" | "project";
  /** It is nowhere in all that is installed, whether or not it is a slip too. */
  readonly isAtHome: boolean;
  readonly library?: string;
  /** A clause that says so. */
  readonly statement: string;
  /** The names that may be meant, best first. */
  readonly meant: readonly string[];
  /** The one of them that leaves no doubt. */
  readonly evident: string | undefined;
  /** Empty, or a space and a sentence. */
  readonly help: string;
  /** A package that is still to be installed may bring one that has it. */
  readonly mayCome: boolean;
}

export interface Seeking {
  /** In place of the kind's own. */
  readonly noun?: string;
  /** Which names it may be a slip for, where it is not known to be nowhere. */
  readonly isSlip?: Fits;
  /** Which names are worth suggesting. */
  readonly isUseful?: Fits;
}

const NOUNS: Partial<Record<Sought, string>> = { option: "variable", feature: "library" };
/** These say nothing of the name itself, and so do not excuse a slip. */
const OF_THE_PLACE: readonly Reason[] = ["away", "tested", "optional", "package", "build"];

/** Away from home the project's word is weighed again for a slip. At home, installed code may have the name as well. */
function excusesSlip(reason: Reason, scope: Scope): boolean {
  return reason === "project" ? isAtHome(scope) : !OF_THE_PLACE.includes(reason);
}

/** The prefix of the package that it would be of: its first word, or two that the file's other settings begin with too. */
function foreignPrefixOf(kind: Sought, name: string, scope: Scope): string | undefined {
  const [first = "", second, third] = wordsOf(name).filter((word) => word !== "global");
  if (second === undefined || /^(?:before|after|pre|post)$/.test(first) || isPersonalName(name, scope))
    return undefined;
  if (!isInstalledPrefix(first, scope)) return first;
  if (kind !== "option" || third === undefined) return undefined;
  const stem = `${first}-${second}`;
  const isShared = (now: Scope): boolean =>
    now
      .localNames("assignment")
      .some((other) => other !== name && other.startsWith(`${stem}-`) && isUnknown(kind, other, now));
  return !isInstalledPrefix(stem, scope) && scope.ask(isShared, `shared ${name}`) ? stem : undefined;
}

/** Which package is missing, where that tells more than the names in `meant` do. */
function helpWithPackage(
  kind: Sought,
  name: string,
  meant: readonly string[],
  scope: Scope,
): Partial<Missing> | undefined {
  const isFile = kind === "theme" || kind === "feature";
  const prefix = foreignPrefixOf(kind, name, scope);
  if ((prefix || isFile) && packagesNotHere("coming", scope).length > 0)
    return { help: " A package that is still to be installed may bring it.", mayCome: true };
  if (meant.length > 0 && !prefix?.includes("-")) return undefined;
  if (isFile) return { help: " Is its package installed?" };
  return prefix && !hasOwnPrefix(name, scope)
    ? { meant: [], help: ` No installed package has the prefix \`${prefix}\`.` }
    : undefined;
}

/** No library has it, and it is `my` or begins the file's own functions. */
function hasOwnPrefix(name: string, scope: Scope): boolean {
  const [word = ""] = wordsOf(name);
  const beginsFunctions = (now: Scope): boolean => now.localNames("function").some((own) => wordsOf(own)[0] === word);
  return (
    scope.role === "configuration" &&
    (word === "my" ||
      isPersonalName(name, scope) ||
      (scope.ask(beginsFunctions, `prefix ${word}`) && !isInstalledPrefix(word, scope)))
  );
}

/** Undefined where the name may exist. */
export function missingName(
  kind: Sought,
  name: string,
  scope: Scope,
  context: Context,
  { noun = NOUNS[kind] ?? kind, isSlip, isUseful }: Seeking = {},
): Missing | undefined {
  const found = existence(kind, name, scope, context);
  if (found.answer === "defined") return undefined;
  if (found.answer === "perhaps" && (excusesSlip(found.reason, scope) || !isUnknown(kind, name, scope)))
    return undefined;
  const subject = `${noun} \`${name}\``;
  const isNowhereAtHome = found.answer === "nowhere" && found.library === undefined && !found.isPersonal;
  const removal = found.answer === "nowhere" ? removalOf(name, scope, kind) : undefined;
  if (removal) {
    const { release, successor, isRenaming } = removal;
    return {
      evidence: isNowhereAtHome ? "installation" : "library",
      isAtHome: isNowhereAtHome,
      statement: `Emacs ${release} removed \`${name}\``,
      meant: successor ? [successor] : [],
      evident: isRenaming ? successor : undefined,
      help: successor ? ` Use \`${successor}\`.` : "",
      mayCome: false,
    };
  }
  const slip = slipFor(kind, name, scope, context, isNowhereAtHome ? undefined : isSlip);
  if (slip !== undefined) {
    // Whatever a missing package defines is unknown to us, however much it looks like another package's.
    const isBlind = found.answer === "perhaps" && found.isAround && kind === "option";
    if (isBlind && !scope.has("option", slip, ["emacs"]) && !scope.stock.variables.has(slip)) return undefined;
    if (found.answer === "perhaps" && isOfProject(kind, name, scope, true)) return undefined;
    const rival = reordered(kind, name, scope);
    const meant = rival && rival !== slip ? [rival, slip] : [slip];
    const [statement, evident] = [`There is no ${subject}`, meant.length === 1 ? slip : undefined];
    return {
      evidence: "slip",
      isAtHome: isNowhereAtHome,
      statement,
      meant,
      evident,
      help: didYouMean(...meant),
      mayCome: false,
    };
  }
  // The user's own variable may be there for code that they evaluate by hand.
  if (found.answer !== "nowhere" || (kind === "option" && hasOwnPrefix(name, scope))) return undefined;
  const { library, isPersonal } = found;
  const evident = reordered(kind, name, scope);
  const meant = evident ? [evident] : nearestByWords(kind, name, scope, isUseful);
  const named = { isAtHome: isNowhereAtHome, library, meant, evident, help: didYouMean(...meant), mayCome: false };
  if (isPersonal) return { evidence: "project", statement: `The project defines no ${subject}`, ...named };
  if (library !== undefined) {
    const isReworded = meant.some((other) => isOneWordOff(name, other));
    if ((kind === "option" || kind === "variable") && !isReworded && mayBeNewer(library, scope)) return undefined;
    return { evidence: "library", statement: `\`${library}\` has no ${subject}`, ...named };
  }
  const statement = `Nothing that is installed has a ${subject}`;
  return {
    evidence: "installation",
    statement,
    ...named,
    ...(evident ? {} : helpWithPackage(kind, name, meant, scope)),
  };
}

function isOneWordOff(name: string, other: string): boolean {
  const [fewer = [], more = []] = [wordsOf(name), wordsOf(other)].sort((a, b) => a.length - b.length);
  return more.length - fewer.length <= 1 && fewer.every((word) => more.includes(word));
}

/** For a name that a declaration refers to. */
export interface Absence {
  /** All that could define the name was searched, or it is a slip for another. */
  readonly isCertain: boolean;
  readonly suggestion: string | undefined;
}

/** Undefined when something has the name, or a macro that may define it was given it. */
export function absenceOf(kind: Sought, name: string, scope: Scope): Absence | undefined {
  if (!isUnknown(kind, name, scope)) return undefined;
  const found = existence(kind, name, scope);
  // A name from an optional library is no slip for one that happens to be like it, nor is the package's own name.
  const isForeign = found.answer === "perhaps" && (found.reason === "package" || found.reason === "release");
  const isOwn = `${scope.file.feature}-`.startsWith(`${name}-`);
  const suggestion = isForeign || isOwn ? undefined : nearMiss(name, namesLike(name, [DEFINED_AS[kind][0]], scope));
  return { isCertain: suggestion !== undefined || found.answer === "nowhere", suggestion };
}
