/** Calls in a row that undo each other whenever they run, also where start-up does not, as in a mode's hook. */
import { type Analysis, analysisOf } from "../../effects/analysis";
import type { KeyUse, Setting } from "../../effects/effect";
import { eventsOf } from "../../effects/key-events";
import { describeKeys } from "../../emacs/keys";
import { findBinding } from "../../lisp/context";
import { type Datum, headName, isConstant, isName, itemsOf, pairs, walk } from "../../syntax/datum";
import { once, remember } from "../../syntax/memo";
import { print } from "../../syntax/printer";
import { lineWords } from "../related";
import type { Check } from "../rule";
import { isSameValue } from "./contest";

interface Change {
  readonly effect: KeyUse | Setting;
  /** The keys or the variable's name. */
  readonly subject: string;
  /** What else two changes must share to replace each other. */
  readonly within: string;
  readonly at: Datum;
  readonly value: Datum;
}

const SETQ = /^setq(?:-local|-default)?$/;
const CLASHES = new WeakMap<Analysis, (readonly [loser: Change, winner: Change])[]>();

function keyChange(effect: KeyUse): Change[] {
  const { notation, keys, map, routes, target, binds } = effect;
  const events = binds && !routes && (!map || isName(map)) ? eventsOf(notation, keys) : undefined;
  if (!events || !target) return [];
  return [{ effect, subject: describeKeys(events), within: map ? print(map) : "", at: keys, value: target }];
}

function settingChange(effect: Setting): Change[] {
  const { name, value, call, context } = effect;
  if (!value || !SETQ.test(call.head) || findBinding(context.bindings, name.name)) return [];
  return [{ effect, subject: name.name, within: "", at: name, value }];
}

/** Gives one number to the calls, and the names that they set, between which stands nothing that could use a value. */
function rowsIn(form: Datum): Map<Datum, number> {
  const rows = new Map<Datum, number>();
  let row = 0;
  const number = (siblings: readonly Datum[]): void => {
    for (const [index, list] of siblings.entries()) {
      const head = headName(list);
      if (head === undefined) continue;
      if (head !== headName(siblings[index - 1])) row++;
      rows.set(list, row);
      for (const [name, value] of SETQ.test(head) ? pairs(itemsOf(list).slice(1)) : [])
        rows.set(name, isConstant(value) ? row : ++row);
    }
  };
  number([form]);
  walk(form, (datum) => number(itemsOf(datum)));
  return rows;
}

function areInRow(rows: ReadonlyMap<Datum, number>, first: Change, second: Change): boolean {
  const [one, other] = [first.effect.call, second.effect.call];
  if (one.head !== other.head || one.context.branch?.code !== other.context.branch?.code) return false;
  if (one.context.branch?.truth !== other.context.branch?.truth || one.context.expansion) return false;
  // A dialect's form may hold bindings for several times or places.
  if (first.effect.kind === "key" && one.list === other.list) return /^def(?:ine|var)-keymap$/.test(one.head);
  const [from, to] = first.effect.kind === "key" ? [one.list, other.list] : [first.at, second.at];
  return rows.has(from) && rows.get(from) === rows.get(to);
}

function clashesIn(analysis: Analysis, form: Datum): (readonly [Change, Change])[] {
  const last = new Map<string, Change>();
  const rows = once(() => rowsIn(form));
  return [...analysis.effects("key").flatMap(keyChange), ...analysis.effects("setting").flatMap(settingChange)].flatMap(
    (change) => {
      const slot = `${change.effect.kind} ${change.within} ${change.subject}`;
      const before = last.get(slot);
      last.set(slot, change);
      return before && change.effect.context.status === "live" && areInRow(rows(), before, change)
        ? [[before, change] as const]
        : [];
    },
  );
}

/** Call it after `reportDefeats`, which knows more of the places that both find. */
export function reportNeighbours({ scope, report }: Check, kind: "key" | "setting"): void {
  if (scope.role !== "configuration") return;
  for (const form of scope.file.forms) {
    const { datum } = form;
    if (!datum || form.reading.error || form.chunk.imbalance) continue;
    const analysis = analysisOf(form, scope);
    for (const [loser, winner] of remember(CLASHES, analysis, () => clashesIn(analysis, datum))) {
      if (loser.effect.kind !== kind) continue;
      const place = { form, span: winner.at };
      const again = `\`${loser.subject}\` is ${kind === "key" ? "bound" : "set"} again at ${lineWords(place, scope.file)}`;
      const related = [{ ...place, message: "This one wins." }];
      const at = form.inFile(loser.at);
      if (loser.effect.call.head === "defvar-keymap")
        report(at, `${again}, and \`defvar-keymap\` signals an error on that.`, { related });
      else if (isSameValue(loser.value, winner.value))
        report(at, `${again} in the same way; one of the two can go.`, { severity: "hint", related });
      else report(at, `${again}, so this ${kind === "key" ? "binding" : "value"} is lost.`, { related });
    }
  }
}
