/** A form's events as a tree, by the tests, loops and waits that they stand under. It lasts until the form changes. */

import { Analysis, expandedAnalysisOf } from "../effects/analysis";
import { USE_PACKAGE_HEADS } from "../effects/dialects/use-package-form";
import { isEffect } from "../effects/effect";
import { type Branch, type Call, type Context, perhaps, TOP_LEVEL } from "../lisp/context";
import { Scope, type World } from "../lisp/scope";
import type { Form } from "../source/source-file";
import type { Datum, List, Span } from "../syntax/datum";
import { LIMITS } from "../syntax/limits";
import { remember, Slot } from "../syntax/memo";
import { type Event, EventReader, isStored } from "./events";
import type { Libraries } from "./libraries";

type Heading =
  | { readonly is: "branch"; readonly branch: Branch }
  | { readonly is: "wait"; readonly feature: string }
  /** All that a declaration of a package does, which a package manager may put in its queue. */
  | { readonly is: "package"; readonly call: Call };

export type Block = Event | (Heading & { readonly body: readonly Block[] });

export interface FormBlocks {
  readonly atLoad: readonly Block[];
  /** Undefined unless the list makes a function in this form. */
  inBody(owner: List): readonly Block[] | undefined;
}

const BLOCKS = new Slot<{ analysis: Analysis; libraries: Libraries; blocks: FormBlocks }>();
const DECLARING = new Set([...USE_PACKAGE_HEADS, "elpaca", "straight-use-package"]);
const EXITS = /^(?:throw|cl-return(?:-from)?)$/;

function holds(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** What stands between code in `base` and this, outermost first. */
function headingsOf(context: Context, base: Context): Heading[] {
  const headings: Heading[] = [];
  let { branch } = context;
  for (let waits = context.after.length; headings.length < LIMITS.loadDepth; ) {
    const inner = branch === base.branch ? undefined : branch;
    if (inner && inner.context.after.length >= waits) {
      headings.push({ is: "branch", branch: inner });
      branch = inner.context.branch;
    } else if (waits > base.after.length) headings.push({ is: "wait", feature: context.after[--waits] ?? "" });
    else return headings.reverse();
  }
  // Under so many, it is code that may run at any time.
  return [{ is: "wait", feature: "" }, ...(context.branch ? headingsOf(perhaps(base, context.branch.code), base) : [])];
}

function isSame(one: Heading, other: Heading | undefined): boolean {
  if (one.is === "branch") return other?.is === "branch" && other.branch === one.branch;
  return one.is === "wait" ? other?.is === "wait" && other.feature === one.feature : one === other;
}

function isInside(event: Event, { head, list, context }: Call): boolean {
  return USE_PACKAGE_HEADS.includes(head) ? event.context.package !== context.package : holds(list, event.call.list);
}

function nest(events: readonly Event[], base: Context): Block[] {
  const top: Block[] = [];
  const open: { heading: Heading; body: Block[] }[] = [];
  const enter = (headings: readonly Heading[]): Block[] => {
    const shared = open.findIndex(({ heading }, depth) => !isSame(heading, headings[depth]));
    if (shared >= 0) open.length = shared;
    for (const heading of headings.slice(open.length)) {
      const body: Block[] = [];
      (open.at(-1)?.body ?? top).push({ ...heading, body });
      open.push({ heading, body });
    }
    return open.at(-1)?.body ?? top;
  };
  let declared: { heading: Heading & { is: "package" }; depth: number } | undefined;
  for (const event of events) {
    const headings = headingsOf(event.context, base);
    if (declared && isInside(event, declared.heading.call)) headings.splice(declared.depth, 0, declared.heading);
    else if (event.is === "call" && DECLARING.has(event.name))
      declared = { heading: { is: "package", call: event.call }, depth: headings.length };
    else declared = undefined;
    enter(headings).push(event);
    // A manager has work to do for a declaration that says nothing more.
    if (declared?.heading.call === event.call && event.is === "call") enter([...headings, declared.heading]);
  }
  return top;
}

function inDoubt(body: readonly Block[], code: Datum, context: Context): Block {
  return { is: "branch", branch: { code, truth: undefined, isSettled: false, context }, body };
}

function readBlocks(form: Form, analysis: Analysis, scope: Scope, libraries: Libraries): FormBlocks {
  const stored = analysis.effects("setting").flatMap((setting) => (isStored(setting) ? (setting.value ?? []) : []));
  const byOwner = new Map<List | undefined, Analysis["steps"][number][]>();
  const contexts = new Map<List, Context>();
  for (const step of analysis.steps) {
    const { context } = step;
    const { list } = isEffect(step) ? step.call : step;
    const isInStored = stored.some((value) => holds(value, list) && value.start < value.end);
    if (!isEffect(step)) contexts.set(list, context);
    if (context.status !== "dead")
      remember(byOwner, context.within, () => []).push(
        isInStored ? { ...step, context: { ...context, after: [...context.after, ""] } } : step,
      );
  }
  const of = (owner: List | undefined, base: Context): Block[] => {
    const steps = byOwner.get(owner) ?? [];
    const read = (isHidden: boolean): Event[] => {
      const reader = new EventReader(form, scope, libraries);
      for (const step of steps) if ((step.context.status === "hidden") === isHidden) reader.step(step);
      return reader.events;
    };
    // We cannot tell when hidden code runs, so it may have run before all the rest.
    const hidden = read(true);
    const blocks = nest(read(false), base);
    if (hidden[0]) blocks.unshift(inDoubt(nest(hidden, base), form.datum ?? hidden[0].call.list, base));
    const exit = steps.find((step) => !isEffect(step) && EXITS.test(step.head));
    return exit && !isEffect(exit) ? [inDoubt(blocks, exit.list, base)] : blocks;
  };
  const bodies = new Map<List, Block[] | undefined>();
  return {
    atLoad: of(undefined, TOP_LEVEL),
    inBody: (owner) =>
      remember(bodies, owner, () => {
        const base = contexts.get(owner);
        return base && of(owner, base);
      }),
  };
}

export function firstEventOf(blocks: readonly Block[]): Event | undefined {
  for (const block of blocks) {
    const first = "body" in block ? firstEventOf(block.body) : block;
    if (first) return first;
  }
  return undefined;
}

export function blocksOf(form: Form, world: World, libraries: Libraries): FormBlocks {
  const analysis = expandedAnalysisOf(form, world);
  const known = BLOCKS.get(form.reading);
  if (known?.analysis === analysis && known.libraries === libraries) return known.blocks;
  const scope = new Scope(form.file, world.written, analysis.dependencies);
  return BLOCKS.set(form.reading, { analysis, libraries, blocks: readBlocks(form, analysis, scope, libraries) }).blocks;
}

/** Those of code that the form has computed. */
export function blocksOfCode(code: Datum, form: Form, world: World, libraries: Libraries): FormBlocks {
  const scope = new Scope(form.file, world.written);
  return readBlocks(form, new Analysis(form, scope, code), scope, libraries);
}
