/** The known name that an unknown one is a slip for. */
import { nearMiss, reorderings } from "../emacs/spelling";
import { variableOf } from "../facts/variables";
import { type Context, TOP_LEVEL } from "../lisp/context";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { mayBeOfLaterEmacs, mayBeOfMissingPackage, missingAround } from "./absence";
import { namesLike } from "./known-names";

/**
 * What `nearMiss` leaves alone in short words, which tell packages apart, and yet no package is named by: a letter that
 * is typed twice inside a word, or one that is left out inside a word of six.
 */
function slipOfTheFinger(name: string, candidates: readonly string[]): string | undefined {
  const undoubled = [...name.matchAll(/([a-z])(?=\1[a-z])/g)].map(
    ({ index }) => name.slice(0, index) + name.slice(index + 1),
  );
  const [word = ""] = name.split("-");
  const restores = (other: string): boolean =>
    word.length >= 5 &&
    other.length === name.length + 1 &&
    [...word].some(
      (_, index) => index > 0 && other[index] !== "-" && other.slice(0, index) + other.slice(index + 1) === name,
    );
  return candidates.find((other) => undoubled.includes(other)) ?? candidates.filter(restores).sort()[0];
}

/** The project tells the compiler of a variable whose library is not here, and so we know none of its neighbours. */
function isOnlyDeclared(name: string, kinds: readonly NameKind[], scope: Scope): boolean {
  if (!kinds.includes("variable") || scope.stock.variables.has(name) || scope.has("option", name)) return false;
  if (scope.world.has("variable", name, ["package", "emacs"])) return false;
  return variableOf(name, scope)?.fact.isOnlyAnnounced ?? false;
}

/** A private name beside a public one, a word with another initial, or one that a missing package is named by. */
function isOtherName(name: string, known: string, missing: readonly string[]): boolean {
  if (name.replace("--", "-") === known.replace("--", "-") || (!name.includes("-") && name[0] !== known[0]))
    return true;
  const ownWords = name.split("-").filter((word) => !known.split("-").includes(word));
  return missing.some((feature) => ownWords.some((word) => feature.split("-").includes(word)));
}

/** The known name of one of these kinds that `name` is a slip for, unless it may be a missing package's. */
export function slipFor(
  name: string,
  kinds: readonly NameKind[],
  scope: Scope,
  context: Context = TOP_LEVEL,
  fits: (candidate: string) => boolean = () => true,
): string | undefined {
  const candidates = namesLike(name, kinds, scope).filter(fits);
  // A library can have the name and yet be hidden, by a file of the project that is named like it.
  if (candidates.includes(name)) return undefined;
  const meant = slipOfTheFinger(name, candidates) ?? nearMiss(name, candidates);
  if (meant === undefined || isOtherName(name, meant, missingAround(context, scope))) return undefined;
  if (isOnlyDeclared(meant, kinds, scope) || mayBeOfLaterEmacs(name, scope)) return undefined;
  return mayBeOfMissingPackage(name, meant, scope, context) ? undefined : meant;
}

/** A known name that has the words of `name` in another order. It is as likely to be meant as one that is close by letters. */
export function reordered(name: string, kinds: readonly NameKind[], scope: Scope): string | undefined {
  return reorderings(name).find((other) => kinds.some((kind) => scope.has(kind, other)));
}
