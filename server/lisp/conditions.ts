/** Decides the tests with which code asks which Emacs runs it, and what that Emacs has. */

import { type Datum, headName, isName, isNil, itemsOf, makeList, NOWHERE, quoted, symbolName } from "../syntax/datum";
import { byWords } from "../syntax/text";
import { type Context, demote, findBinding, perhaps, type Status } from "./context";
import type { NameKind } from "./names";
import { isTypePredicate } from "./predicates";
import type { Scope } from "./scope";

/** What becomes of the code that a test lets run. */
interface Outcome {
  readonly status: Status;
  readonly guards: readonly string[];
}

interface Decision {
  readonly yes: Outcome;
  readonly no: Outcome;
}

const LIVE: Outcome = { status: "live", guards: [] };
const DEAD: Outcome = { status: "dead", guards: [] };
const FOREIGN: Outcome = { status: "foreign", guards: [] };
const OPEN: Decision = { yes: LIVE, no: LIVE };
const MOST_CONSTANTS = 4;

/** Each takes the sign of the left side less the right. */
const COMPARISONS = new Map<string, (order: number) => boolean>(
  byWords<(order: number) => boolean>({
    "< version< string< string-lessp": (order) => order < 0,
    "<= version<=": (order) => order <= 0,
    "> string>": (order) => order > 0,
    ">=": (order) => order >= 0,
    "= eq eql equal version=": (order) => order === 0,
    "/=": (order) => order !== 0,
  }),
);

const EXISTENCE_TESTS = new Map<string, NameKind>([
  ["boundp", "variable"],
  ["default-boundp", "variable"],
  ["bound-and-true-p", "variable"],
  ["fboundp", "function"],
  ["functionp", "function"],
  ["commandp", "function"],
  ["macrop", "function"],
  ["facep", "face"],
  ["featurep", "feature"],
  ["require", "feature"],
]);

function settled(truth: boolean): Decision {
  return truth ? { yes: LIVE, no: DEAD } : { yes: DEAD, no: LIVE };
}

function negated({ yes, no }: Decision): Decision {
  return { yes: no, no: yes };
}

function conjunction(parts: readonly Decision[]): Decision {
  const among = (order: readonly Status[], outcomes: readonly Outcome[]): Status | undefined =>
    order.find((status) => outcomes.some((outcome) => outcome.status === status));
  const [yeses, noes] = [parts.map(({ yes }) => yes), parts.map(({ no }) => no)];
  return {
    yes: { status: among(["dead", "foreign"], yeses) ?? "live", guards: yeses.flatMap(({ guards }) => guards) },
    no: { status: among(["live", "foreign"], noes) ?? "dead", guards: [] },
  };
}

/** How the running Emacs compares with `other`; undefined when that takes its minor version. */
function versionOrder(variable: Datum | undefined, other: Datum | undefined, release: number): number | undefined {
  if (symbolName(variable) === "emacs-major-version" && other?.kind === "integer") return release - Number(other.value);
  if (symbolName(variable) !== "emacs-version" || other?.kind !== "string") return undefined;
  const [major, minor = 0] = other.value.split(".").map(Number);
  if (major === undefined || Number.isNaN(major)) return undefined;
  // Releases count their minor versions from 1.
  return release !== major ? release - major : minor === 0 ? 1 : undefined;
}

function decideExistence(head: string, kind: NameKind, name: string, scope: Scope): Decision {
  if (kind === "feature" && name === "xemacs") return settled(false);
  const found: Outcome = { status: "live", guards: [name] };
  // Features also tell of the build and of what is loaded, neither of which makes an Emacs another one.
  if (kind === "feature" || !scope.world.hasEmacs) return { yes: found, no: LIVE };
  const kinds: readonly NameKind[] =
    kind === "variable" ? ["variable", "option", "alias"] : kind === "function" ? ["function", "macro"] : [kind];
  const exists = scope.mayExist(kind, name) || kinds.some((each) => scope.has(each, name));
  if (!exists) return { yes: { ...found, status: "foreign" }, no: LIVE };
  const isEmacsOwn =
    (kind === "function" ? scope.stock.primitives.has(name) : scope.stock.variables.has(name)) ||
    kinds.some((each) => scope.world.has(each, name, ["emacs"]));
  return { yes: found, no: isEmacsOwn && head !== "bound-and-true-p" ? FOREIGN : LIVE };
}

function decide(test: Datum | undefined, context: Context, scope: Scope, constantsLeft = MOST_CONSTANTS): Decision {
  if (isNil(test) || symbolName(test) === "t") return settled(!isNil(test));
  if (isName(test)) {
    const isFree = constantsLeft > 0 && !findBinding(context.bindings, test.name) && /emacs/i.test(test.name);
    const [constant, other] = isFree ? scope.definitions("variable", test.name, ["workspace", "package"]) : [];
    const isVersionTest = constant?.call.head === "defconst" && !other && constant.value?.kind === "list";
    return isVersionTest ? decide(constant.value, context, scope.of(constant), constantsLeft - 1) : OPEN;
  }
  const head = headName(test) ?? "";
  const args = itemsOf(test).slice(1);
  const [first, second] = args;
  const inner = (part: Datum | undefined): Decision => decide(part, context, scope, constantsLeft);
  // A macro that tests the kind of its argument puts it into the branch that is not for it too.
  if (test?.computed && isTypePredicate(head) && !/^(?:not|null)$/.test(head)) return { yes: FOREIGN, no: FOREIGN };
  if (head === "not" || head === "null") return negated(inner(first));
  if (head === "eval-when-compile" && args.length === 1) return inner(first);
  if (head === "and") return conjunction(args.map(inner));
  if (head === "or") return negated(conjunction(args.map(inner).map(negated)));
  const holds = args.length === 2 ? COMPARISONS.get(head) : undefined;
  if (holds) {
    const { release } = scope.world;
    const order = versionOrder(first, second, release) ?? -(versionOrder(second, first, release) ?? Number.NaN);
    return Number.isNaN(order) ? OPEN : settled(holds(order));
  }
  const kind = EXISTENCE_TESTS.get(head);
  const name = head === "bound-and-true-p" ? first : quoted(first);
  return kind && isName(name) ? decideExistence(head, kind, name.name, scope) : OPEN;
}

/** The contexts of the code that runs if `test` holds, and if it does not. Without a scope nothing is decided. */
export function branches(test: Datum | undefined, context: Context, scope?: Scope): { yes: Context; no: Context } {
  const { yes, no } = scope && context.status !== "hidden" ? decide(test, context, scope) : OPEN;
  const under = ({ status, guards }: Outcome, truth: boolean, other: Outcome): Context => {
    const maybe = perhaps(context, test ?? makeList([], NOWHERE), truth, other.status === "dead");
    return demote(guards.length > 0 ? { ...maybe, guards: [...maybe.guards, ...guards] } : maybe, status);
  };
  return { yes: under(yes, true, no), no: under(no, false, yes) };
}
