/** What a new index can take from the seed or the cache: whole parts, and the names of single forms that are dear to find. */

import { crc32 } from "node:zlib";
import type { Named, NameKind } from "../../lisp/names";
import type { Form } from "../../source/source-file";
import { once, remember } from "../../syntax/memo";
import { BASIS } from "./expansion-basis";
import type { Lines } from "./lines";
import { type Pass, passOf } from "./name-table";

/** The kind of the key that tells what a part was made from. */
const SOURCE = "source";
/** The kind of the keys `PASS CHECKSUM NAMES`, for the forms that had to be parsed or expanded. */
const FORM = "form";

export function sourceKey(source: string): string {
  return `${SOURCE} ${source}`;
}

/** Tells a form by its file's feature and its text. */
export function formId(pass: Pass, { file, text }: Form): string {
  return `${pass} ${crc32(text, crc32(file.feature)).toString(36)}.${text.length.toString(36)}`;
}

export function formKey(id: string, names: readonly Named[]): string {
  return `${FORM} ${id} ${JSON.stringify(names.map(({ kind, name }) => [kind, name]))}`;
}

export class EarlierIndex {
  /** The number that each of its parts has in the new index. */
  readonly numbering: number[];
  readonly #parts: Map<string, number[]>;
  readonly #bases = once(() => {
    const bases = new Map<number, string[]>();
    for (const [entry, parts] of this.lines.partsByName(BASIS))
      for (const part of parts) remember(bases, part, () => []).push(entry);
    return bases;
  });

  constructor(readonly lines: Lines) {
    this.#parts = new Map(lines.partsByName(SOURCE));
    const last = [...this.#parts.values()].flat().reduce((most, part) => Math.max(most, part), -1);
    this.numbering = new Array(last + 1).fill(-1);
  }

  /** Gives the number to a part with that source, if there is one whose basis `holds`. */
  supply(source: string, number: number, holds: (basis: readonly string[]) => boolean): boolean {
    const part = this.#parts.get(source)?.find((each) => this.numbering[each] === -1 && holds(this.#basisOf(each)));
    if (part !== undefined) this.numbering[part] = number;
    return part !== undefined;
  }

  /** If the library is just the one that it was made from, every basis holds. Then it supplies all its parts. */
  suppliesAll(files: number): boolean {
    const { numbering } = this;
    const isSame =
      Math.ceil(numbering.length / 2) === files &&
      numbering.every((number, part) => number === part || passOf(part) === "made");
    if (isSame) for (const part of numbering.keys()) numbering[part] = part;
    return isSame;
  }

  /** The names that a form had, with the basis of the part that it stood in. */
  recall(id: string): { names: Named[]; basis: readonly string[] } | undefined {
    const found = this.lines.firstStarting(FORM, `${id} `);
    if (!found) return undefined;
    const names: [NameKind, string][] = JSON.parse(found.rest);
    return { names: names.map(([kind, name]) => ({ kind, name })), basis: this.#basisOf(found.part) };
  }

  #basisOf(part: number): readonly string[] {
    return passOf(part) === "made" ? (this.#bases().get(part) ?? []) : [];
  }
}
