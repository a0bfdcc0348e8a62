/** Cuts an Org file's blocks into forms: as tangling joins them, or each by itself. */
import { LIMITS } from "../../syntax/limits";
import { remember } from "../../syntax/memo";
import type { Chunk } from "../../syntax/splitter";
import { detach } from "../../syntax/text";
import { FormOf, type HasText } from "../form";
import { STANDINGS, type Standing } from "../standing";
import { isSameWeave } from "../weave";
import type { Block } from "./blocks";
import { type Code, codeOf } from "./code";
import { chunksOf, Joiner, type Later } from "./joining";
import { type Layout, layOut } from "./layout";
import { expandsReferences, Noweb } from "./noweb";

export interface Target<File extends HasText> {
  readonly path: string;
  readonly forms: readonly FormOf<File>[];
  readonly hasUnknownCode: boolean;
}

/** A block that needs no other to be read, with its forms and where each starts in its body. */
export interface Settled<File extends HasText> {
  readonly body: string;
  readonly switches: string;
  readonly standing: Standing;
  readonly forms: readonly (readonly [FormOf<File>, number])[];
}

/** What was read before an edit, by where it started. All that the edit has left alone is taken over. */
export interface Earlier<File extends HasText> {
  readonly forms: Map<number, FormOf<File>>;
  readonly blocks: ReadonlyMap<number, Settled<File>>;
  /** Where an offset was before the edit. */
  offsetOf(offset: number): number;
}

/** Escapes, strings and comments, or else an ellipsis that stands as an element. */
const ELLIPSIS = /\\[\s\S]|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|;.*|(?<=[\s(])(\.{3,}|…)(?=[\s)])/g;

function hasEllipsis(code: string): boolean {
  return /\.{3}|…/.test(code) && [...code.matchAll(ELLIPSIS)].some(([, dots]) => dots !== undefined);
}

export class Tangler<File extends HasText> {
  readonly forms = new Map<number, FormOf<File>>();
  readonly settled = new Map<Block, Settled<File>>();
  /** The tangled blocks whose brackets or quotes do not match by themselves. */
  readonly unbalanced = new Set<Block>();
  /** The blocks with a reference that gives whole forms, or code that we cannot know. */
  readonly borrowing = new Set<Block>();
  readonly noweb: Noweb;
  /** Where we stopped reading, after too many unclosed forms. */
  abandonedAt: number | undefined;
  readonly #own = new Map<Block, Code>();
  readonly #tangled = new Map<Block, Code>();
  readonly #laters = new Map<Block, Later>();
  #unclosed = 0;

  constructor(
    private readonly file: File,
    blocks: readonly Block[],
    headingIds: ReadonlySet<string>,
    /** Even its tangled blocks may be sketches. */
    private readonly isReadme: boolean,
    private readonly earlier?: Earlier<File>,
  ) {
    this.noweb = new Noweb(blocks, headingIds, (block) =>
      remember(this.#own, block, () => codeOf(block, this.#bodyOf(block))),
    );
  }

  tangle(path: string, all: readonly Block[]): Target<File> {
    const blocks = all.filter(({ isUncertain }) => !isUncertain);
    const forms: FormOf<File>[] = [];
    const joiner = new Joiner();
    for (let index = 0, block = blocks[0]; block && this.abandonedAt === undefined; block = blocks[++index]) {
      let found = this.#keep(block, STANDINGS.loaded);
      if (!found) {
        const own = this.#tangle(block);
        const { code, chunks, joined } = joiner.cut(own, () =>
          blocks.slice(index + 1).map((next) => this.#later(next)),
        );
        found = this.#read(code, chunks, STANDINGS.loaded);
        if (this.#borrows(block, own, found)) this.borrowing.add(block);
        if (code === own) this.#settle(block, STANDINGS.loaded, found);
        else for (const each of blocks.slice(index, index + joined + 1)) this.unbalanced.add(each);
        index += joined;
      }
      for (const form of found) forms.push(form);
    }
    // Only for their syntax errors.
    for (const { code, chunk } of joiner.open) this.#read(code, [chunk], STANDINGS.conditional);
    for (const code of all.filter(({ isUncertain }) => isUncertain).map((block) => this.#tangle(block)))
      this.#read(code, chunksOf(code.text), STANDINGS.conditional);
    const known = forms.filter(({ standing }) => standing !== STANDINGS.unknown);
    const isWhole = known.length === forms.length && blocks.length === all.length && this.abandonedAt === undefined;
    return { path, forms: known, hasUnknownCode: !isWhole };
  }

  /** For a block that is not tangled itself. To be called after all that are. */
  readAlone(block: Block, standing: Standing): void {
    const isPart = this.noweb.used.has(block);
    if (!isPart && this.#keep(block, standing)) return;
    const code = this.noweb.alone(block);
    const forms = this.#read(code, chunksOf(code.text), isPart ? STANDINGS.part : standing);
    if (!isPart) this.#settle(block, standing, forms);
  }

  #borrows({ source: { body } }: Block, { pieces }: Code, forms: readonly FormOf<File>[]): boolean {
    return (
      pieces.some(({ isUnknown }) => isUnknown) || forms.some(({ start }) => start < body.start || start >= body.end)
    );
  }

  #bodyOf({ source: { body } }: Block): string {
    return this.file.text.slice(body.start, body.end);
  }

  #tangle(block: Block): Code {
    return remember(this.#tangled, block, () => this.noweb.tangle(block));
  }

  #later(block: Block): Later {
    return remember(this.#laters, block, () => {
      const code = (): Code => this.#tangle(block);
      const chunks = this.#unchanged(block, STANDINGS.loaded) ? [] : chunksOf(code().text);
      return { code, unbalanced: chunks.filter(({ imbalance }) => imbalance) };
    });
  }

  #read(code: Code, chunks: readonly Chunk[], usual: Standing): FormOf<File>[] {
    const forms: FormOf<File>[] = [];
    // What a reference would compute may well balance the brackets around it.
    const isIncomplete = code.pieces.some(({ isUnknown }) => isUnknown);
    for (const chunk of chunks) {
      // A block that is referred to twice has its forms once.
      const known = this.forms.get(code.originOf(chunk.start));
      if (known) forms.push(known);
      const layout = known ? undefined : layOut(code, chunk, this.file.text);
      if (!layout) continue;
      const { start } = layout.chunk;
      if (chunk.provisional && usual === STANDINGS.loaded && ++this.#unclosed > LIMITS.unclosedForms) {
        this.abandonedAt = start;
        break;
      }
      const isSketch = (this.isReadme || usual.isExample) && hasEllipsis(code.text.slice(chunk.start, chunk.end));
      const isUnknown =
        usual.isChecked && (layout.isUnknown || isSketch || (isIncomplete && chunk.imbalance !== undefined));
      const form = this.#formOf(layout, isUnknown ? STANDINGS.unknown : usual);
      this.forms.set(start, form);
      forms.push(form);
    }
    return forms;
  }

  #formOf({ chunk, weave, borrowedFrom }: Layout, standing: Standing): FormOf<File> {
    const oldStart = this.earlier?.offsetOf(chunk.start) ?? -1;
    const old = this.earlier?.forms.get(oldStart);
    const isSame =
      old?.weave &&
      old.standing === standing &&
      old.chunk.imbalance?.kind === chunk.imbalance?.kind &&
      old.chunk.provisional === chunk.provisional &&
      old.chunk.autoloaded === chunk.autoloaded &&
      old.chunk.inCookie === chunk.inCookie &&
      isSameWeave(old.weave, weave);
    const form = isSame ? old : new FormOf(this.file, chunk, standing, weave);
    if (isSame) this.earlier?.forms.delete(oldStart);
    form.start = chunk.start;
    form.borrowedFrom = borrowedFrom;
    return form;
  }

  #standsAlone(block: Block, body: string): boolean {
    return !(body.includes("<<") && expandsReferences(block)) && !this.noweb.used.has(block);
  }

  #settle(block: Block, standing: Standing, forms: readonly FormOf<File>[]): void {
    const { body, switches } = block.source;
    const text = this.#bodyOf(block);
    if (!this.#standsAlone(block, text) || forms.some(({ chunk }) => chunk.imbalance ?? chunk.provisional)) return;
    const placed = forms.map((form) => [form, form.start - body.start] as const);
    this.settled.set(block, { body: detach(text), switches, standing, forms: placed });
  }

  #unchanged(block: Block, standing: Standing): Settled<File> | undefined {
    const { body, switches } = block.source;
    const known = this.earlier?.blocks.get(this.earlier.offsetOf(body.start));
    const isSame = known?.switches === switches && known.standing === standing && known.body === this.#bodyOf(block);
    return isSame && this.#standsAlone(block, known.body) ? known : undefined;
  }

  /** The forms that the block had before the edit, if it is as it was. */
  #keep(block: Block, standing: Standing): FormOf<File>[] | undefined {
    const { earlier } = this;
    const known = this.#unchanged(block, standing);
    if (!earlier || !known) return undefined;
    const { start } = block.source.body;
    const oldStart = earlier.offsetOf(start);
    for (const [form, offset] of known.forms) if (earlier.forms.get(oldStart + offset) !== form) return undefined;
    this.settled.set(block, known);
    return known.forms.map(([form, offset]) => {
      earlier.forms.delete(oldStart + offset);
      form.start = start + offset;
      this.forms.set(form.start, form);
      return form;
    });
  }
}
