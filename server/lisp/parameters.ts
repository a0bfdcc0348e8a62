/** The parameter lists of `cl-defmacro` and its kin, as the bindings of a `let*`. */
import { type Datum, isCons, isName, isNil, itemsOf, mentions, symbolName } from "../syntax/datum";
import { type Code, temporary } from "./code";

const ORDER = ["", "&optional", "&rest", "&key", "&allow-other-keys", "&aux"];

/** Undefined for a list with anything that is not modelled. */
export function destructure(pattern: Datum | undefined, value: Code): Code[] | undefined {
  if (isName(pattern)) return [[pattern, value]];
  if (!isCons(pattern) && !isNil(pattern)) return undefined;
  const rest = temporary();
  const bindings: (Code[] | undefined)[] = [[[rest, value]]];
  const modes = new Set<string>();
  const keys: Code[] = [];
  const check = (code: Code): void => void bindings.push([[temporary(), code]]);
  const restName = itemsOf(pattern).find((_, index, all) => /^&(?:rest|body)$/.test(symbolName(all[index - 1]) ?? ""));
  let mode = "";
  for (const parameter of itemsOf(pattern)) {
    const marker = symbolName(parameter)?.replace(/^&body$/, "&rest");
    if (marker?.startsWith("&")) {
      if (ORDER.indexOf(marker) <= ORDER.indexOf(mode)) return undefined;
      mode = marker;
      modes.add(mode);
      continue;
    }
    const hasDefault = mode !== "" && mode !== "&rest" && isCons(parameter);
    const [name, fallback, supplied] = hasDefault ? parameter.items : [parameter];
    // Emacs binds the rest first, and takes it apart while it works out the defaults.
    if (fallback && isName(restName) && mode === "&optional" && mentions(fallback, restName.name)) return undefined;
    const optional = (source: Code, take: Code): void => {
      if (supplied) bindings.push(isName(supplied) ? [[supplied, ["and", source, "t"]]] : undefined);
      bindings.push(destructure(name, ["if", source, take, fallback]));
    };
    if (mode === "") bindings.push(destructure(name, ["progn", ["or", rest, ["error"]], ["pop", rest]]));
    else if (mode === "&optional") optional(rest, ["pop", rest]);
    else if (mode === "&rest") bindings.push(destructure(name, rest));
    else if (mode === "&aux") bindings.push(destructure(name, fallback));
    else if (mode === "&key" && isName(name)) {
      const [key, found] = [`:${name.name.replace(/^_/, "")}`, temporary()];
      keys.push(key);
      bindings.push([[found, ["plist-member", rest, key]]]);
      optional(found, ["cadr", found]);
    } else return undefined;
  }
  if (pattern?.kind === "list" && pattern.tail) bindings.push(destructure(pattern.tail, rest));
  else if (!modes.has("&rest") && !modes.has("&key")) check(["and", rest, ["error"]]);
  else if (modes.has("&key") && !modes.has("&allow-other-keys")) {
    const isKnownKey = ["and", ["memq", ["car", rest], ["quote", keys]], ["cdr", rest]];
    check(["while", rest, ["or", isKnownKey, ["error"]], ["setq", rest, ["cddr", rest]]]);
  }
  return bindings.every((each) => each !== undefined) ? bindings.flat(1) : undefined;
}
