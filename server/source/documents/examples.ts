/** A document's examples, each as an init file of its own. */
import { remember } from "../../syntax/memo";
import { SourceFile } from "../source-file";
import type { Documentation } from "./documentation";
import { mentionsInExample } from "./mentions";

export interface Example {
  /** Where its text starts in the document. */
  readonly start: number;
  readonly saysLisp: boolean;
  readonly file: SourceFile;
  readonly names: readonly string[];
  /** It leaves something out, shows what Emacs prints, or is a part of some form. */
  readonly isFragment: boolean;
}

type Reading = Omit<Example, "start" | "saysLisp">;

/** By their text, so that an edit costs only the example that it is in. */
const READINGS = new WeakMap<SourceFile, Map<string, Reading>>();
const FRAGMENT = /\.\.\.|…|(?<!;.*)(?:=>|[⇒→↦⊣])|<<.*>>|^\s*(?:;.*\s+)*[^\s;('`]/;

const PLACEHOLDER = /\.\.\.|…|<[\w -]+>|[A-Z]{2}|(?<![^\s('])[A-Z](?![^\s)])|\b(?:your|some|foo|xxx)\b/;

function withoutStrings(code: string): string {
  return code.replace(/"(?:[^"\\\n]|\\.)*"/g, '""');
}

/** It has an ellipsis, or a word for the reader to replace. One in a string counts only where that is all of it. */
export function hasPlaceholder(code: string): boolean {
  return PLACEHOLDER.test(code.startsWith('"') ? code : withoutStrings(code));
}

export function examplesOf(document: SourceFile, { examples }: Documentation): Example[] {
  const [earlier, readings] = [READINGS.get(document), new Map<string, Reading>()];
  READINGS.set(document, readings);
  return examples.map((listing) => {
    const { code, start, saysLisp } = listing;
    const read = (): Reading => ({
      file: new SourceFile(`${document.path}/init.el`, code, "lisp", document.wrappers),
      names: mentionsInExample(listing).map(({ name }) => name),
      isFragment: FRAGMENT.test(withoutStrings(code)),
    });
    return { start, saysLisp, ...remember(readings, code, () => earlier?.get(code) ?? read()) };
  });
}
