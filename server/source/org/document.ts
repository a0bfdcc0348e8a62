/** An Org file's Lisp: the forms that its blocks are tangled to, in their order, and those of its other blocks. */

import { LIMITS } from "../../syntax/limits";
import { remember } from "../../syntax/memo";
import { partitionPoint } from "../../syntax/search";
import type { Chunk } from "../../syntax/splitter";
import { commonEnds } from "../../syntax/text";
import type { FormOf, HasText } from "../form";
import { baseNameOf, languageByName } from "../language";
import { STANDINGS, type Standing } from "../standing";
import { type Block, blocksOf } from "./blocks";
import { codeOf } from "./code";
import { chunksOf } from "./joining";
import { blank } from "./layout";
import { type BrokenReference, expandsReferences } from "./noweb";
import type { ReadFile } from "./setup-files";
import { type Change, changeBetween, keepsStructure, move, moved, moveStructure } from "./small-edits";
import { readStructure, type Structure, valuesOf } from "./structure";
import { type Earlier, type Settled, Tangler, type Target } from "./tangler";

/** It follows a small edit in place. After any other it is made anew, and takes over the forms that are as they were. */
export class OrgDocument<File extends HasText> {
  readonly structure: Structure;
  readonly blocks: readonly Block[];
  targets: readonly Target<File>[];
  /** In the order of the text. One that spans blocks may have others within it. */
  forms: readonly FormOf<File>[];
  /** Where we stopped reading, after too many unclosed forms. */
  readonly abandonedAt: number | undefined;
  readonly brokenReferences: readonly BrokenReference[];
  /** What a noweb reference may name. */
  readonly blockNames: ReadonlySet<string>;
  #text: string;
  readonly #settled: Map<Block, Settled<File>>;
  readonly #unbalanced: Set<Block>;
  readonly #borrowing: ReadonlySet<Block>;
  readonly #headingIds: ReadonlySet<string>;
  readonly #isReadme: boolean;
  #code: string | undefined;

  constructor(
    private readonly file: File,
    path: string,
    /** The file that the blocks without a target are tangled to, when the Org file is loaded as a whole. */
    readonly loadedAs?: string,
    old?: OrgDocument<File>,
    readSetupFile?: ReadFile,
  ) {
    this.#text = file.text;
    this.#isReadme = /^readme/i.test(baseNameOf(path));
    this.structure = readStructure(file.text);
    this.blocks = blocksOf(this.structure, path, loadedAs, readSetupFile);
    const ids = this.structure.sections.flatMap(({ properties }) => valuesOf(properties, /^(?:custom_)?id$/i));
    this.#headingIds = new Set(ids);
    const tangler = new Tangler(
      file,
      this.blocks,
      this.#headingIds,
      this.#isReadme,
      old ? old.#before(file.text) : undefined,
    );

    const byTarget = new Map<string, Block[]>();
    for (const block of this.blocks) if (block.target) remember(byTarget, block.target, () => []).push(block);
    for (const target of byTarget.keys()) if (languageByName(target) === "dir-locals") byTarget.delete(target);
    this.targets = [...byTarget].map(([target, blocks]) => tangler.tangle(target, blocks));
    for (const block of this.blocks)
      if (block.isLisp && !byTarget.has(block.target ?? "")) tangler.readAlone(block, this.#standingAlone(block));

    this.forms = [...tangler.forms.values()].sort((a, b) => a.start - b.start);
    this.#number();
    this.abandonedAt = tangler.abandonedAt;
    this.brokenReferences = [...tangler.noweb.broken.values()];
    this.blockNames = tangler.noweb.names;
    this.#settled = tangler.settled;
    this.#unbalanced = tangler.unbalanced;
    this.#borrowing = tangler.borrowing;
  }

  /**
   * Takes the file's new text, if the edit is to a line of prose or to a block that nothing else depends on.
   * After false, it is only good for making the next document from.
   */
  follow(): boolean {
    const change = changeBetween(this.#text, this.file.text);
    const block = this.blockAt(change.start);
    const { start, end } = block?.source.body ?? change;
    const isWithin = !block || (block.source.isClosed && change.end < end);
    if (!isWithin || !keepsStructure(change, block !== undefined) || this.abandonedAt !== undefined) return false;
    if (this.forms.some((form) => form.start < start && start < form.end)) return false;
    const own = this.forms.filter((form) => start <= form.start && form.start < end);
    if (block && !this.#standsApart(block, own, change)) return false;

    const earlier = this.#before(this.file.text, own);
    moveStructure(this.structure, change);
    for (const reference of this.brokenReferences) move(reference, change);
    for (const form of this.forms) {
      form.start = moved(form.start, change);
      if (form.borrowedFrom.length > 0) form.borrowedFrom = form.borrowedFrom.map((from) => moved(from, change));
    }
    this.#text = this.file.text;
    this.#code = undefined;
    return !block?.isLisp || this.#readAgain(block, own, earlier);
  }

  /** Before the edit and after it, the block has no part in another's forms, and refers to the same blocks. */
  #standsApart(block: Block, own: readonly FormOf<File>[], change: Change): boolean {
    const { body } = block.source;
    const text = this.file.text.slice(body.start, body.end + change.growth);
    if (block.source.names.length > 0 || block.arguments.has(":noweb-ref")) return false;
    if (!block.isLisp) return true;
    if (own.length === 0) return false;
    const refers = (lines: string): boolean => lines.includes("<<") && expandsReferences(block);
    if (refers(change.before) || refers(change.after) || this.#borrowing.has(block)) return false;
    if (refers(text) && this.brokenReferences.length > 0) return false;
    const chunks = chunksOf(codeOf(block, text).text);
    if (chunks.length > LIMITS.unclosedForms) return false;
    if (this.#unbalanced.size === Number(this.#unbalanced.has(block))) return true;
    const isSound = ({ imbalance }: Pick<Chunk, "imbalance">): boolean => !imbalance;
    if (refers(text) || this.#unbalanced.has(block)) return false;
    return chunks.every(isSound) && this.forms.every(({ chunk }) => isSound(chunk));
  }

  #readAgain(block: Block, own: readonly FormOf<File>[], earlier: Earlier<File>): boolean {
    const tangler = new Tangler(this.file, this.blocks, this.#headingIds, this.#isReadme, earlier);
    const target = this.targets.find(({ path }) => path === block.target);
    const tangled = target ? tangler.tangle(target.path, [block]).forms : [];
    if (!target) tangler.readAlone(block, this.#standingAlone(block));
    if (tangler.borrowing.size > 0) return false;
    const replaced = (forms: readonly FormOf<File>[], by: readonly FormOf<File>[]): readonly FormOf<File>[] => {
      const first = own[0] ? forms.indexOf(own[0]) : -1;
      return first < 0 ? forms : forms.slice(0, first).concat(by, forms.slice(first + own.length));
    };
    this.forms = replaced(
      this.forms,
      [...tangler.forms.values()].sort((a, b) => a.start - b.start),
    );
    this.targets = this.targets.map((each) =>
      each === target ? { ...each, forms: replaced(each.forms, tangled) } : each,
    );
    const settled = tangler.settled.get(block);
    if (settled) this.#settled.set(block, settled);
    else this.#settled.delete(block);
    if (tangler.unbalanced.has(block)) this.#unbalanced.add(block);
    else this.#unbalanced.delete(block);
    this.#number();
    return true;
  }

  #standingAlone({ isOff, target, arguments: header }: Block): Standing {
    if (isOff || target) return STANDINGS.off;
    if (this.targets.length === 0) return STANDINGS.example;
    return header.has(":tangle") ? STANDINGS.retired : STANDINGS.aside;
  }

  /** Tells each form its place in the order of tangling. */
  #number(): void {
    for (const form of this.forms) form.tangled = undefined;
    let offset = 0;
    for (const target of this.targets)
      for (const form of target.forms) {
        form.tangled ??= { path: target.path, offset };
        offset += form.text.length;
      }
  }

  get onlyTarget(): Target<File> | undefined {
    return this.targets.length === 1 ? this.targets[0] : undefined;
  }

  /** The comments before the first form, where one file is all that it is tangled to. */
  get opening(): string {
    const { path, forms: [first] = [] } = this.onlyTarget ?? {};
    const end = first?.start ?? 0;
    return this.blocks
      .slice(
        0,
        partitionPoint(this.blocks, ({ source }) => source.body.start < end),
      )
      .filter(({ target }) => target === path)
      .map(({ source: { body } }) => this.#text.slice(body.start, Math.min(body.end, end)).replace(/^[ \t]+/gm, ""))
      .join("");
  }

  /** The text with everything but the Lisp blocks blanked. */
  get code(): string {
    if (this.#code !== undefined) return this.#code;
    let code = "";
    for (const { source, isLisp, isOff } of this.blocks) {
      const { start, end } = source.body;
      if (isLisp && !isOff) code += blank(this.#text.slice(code.length, start)) + this.#text.slice(start, end);
    }
    this.#code = code + blank(this.#text.slice(code.length));
    return this.#code;
  }

  /** The block whose body holds `offset`. */
  blockAt(offset: number): Block | undefined {
    const block = this.blocks[partitionPoint(this.blocks, ({ source }) => source.body.start <= offset) - 1];
    const { end = 0 } = block?.source.body ?? {};
    return offset < end || (offset === end && end === this.#text.length) ? block : undefined;
  }

  /** The innermost form at `offset`. An unclosed one reaches up to the next, or to the end of its block. */
  formAt(offset: number): FormOf<File> | undefined {
    const block = this.blockAt(offset);
    if (!block?.isLisp) return undefined;
    const count = partitionPoint(this.forms, ({ start }) => start <= offset);
    const last = this.forms[count - 1];
    if (last?.chunk.provisional && last.end >= block.source.body.start) return last;
    if (last && offset <= last.end) return last;
    // Only a form that spans blocks has others within it.
    return this.#unbalanced.size > 0 ? this.forms.slice(0, count).findLast(({ end }) => offset <= end) : undefined;
  }

  /** The other has other targets, or the forms that the two share are tangled in another order. */
  isReorderedIn(
    other: OrgDocument<File>,
    removed: ReadonlySet<FormOf<File>>,
    added: ReadonlySet<FormOf<File>>,
  ): boolean {
    return (
      this.targets.length !== other.targets.length ||
      this.targets.some(({ path, forms, hasUnknownCode }, index) => {
        const twin = other.targets[index];
        if (twin?.path !== path || twin.hasUnknownCode !== hasUnknownCode) return true;
        const [before, after] = [
          forms.filter((form) => !removed.has(form)),
          twin.forms.filter((form) => !added.has(form)),
        ];
        return before.length !== after.length || before.some((form, place) => form !== after[place]);
      })
    );
  }

  #before(text: string, forms = this.forms): Earlier<File> {
    const { prefix } = commonEnds(this.#text, text);
    const growth = text.length - this.#text.length;
    const settled = forms === this.forms ? [...this.#settled] : [];
    const blocks = new Map(settled.map(([{ source }, known]) => [source.body.start, known]));
    return {
      forms: new Map(forms.map((form) => [form.start, form])),
      blocks,
      offsetOf: (offset) => (offset <= prefix ? offset : offset - growth),
    };
  }
}
