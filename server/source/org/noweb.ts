/** Expands `<<references>>` to other blocks. One that Org would run code for is unknown. */
import type { Span } from "../../syntax/datum";
import { LIMITS } from "../../syntax/limits";
import { once, remember } from "../../syntax/memo";
import { lineEnd, lineStart, wordSet, words } from "../../syntax/text";
import type { Block } from "./blocks";
import { Code } from "./code";

const WHEN_TANGLED = wordSet("yes tangle no-export strip-export strip-tangle");
/** Org expands a block that is referred to as it would for running it. */
const WHEN_REFERRED_TO = wordSet("yes eval no-export strip-export strip-tangle");

export interface Reference extends Span {
  readonly name: string;
}

/** Its span counts in the file. */
export interface BrokenReference extends Reference {
  readonly trouble: "cycle" | "limit" | "missing";
}

export function referencesIn(text: string): Reference[] {
  const references: Reference[] = [];
  const ending = /(?<![ \t])>>|\n|$/g;
  for (let start = text.indexOf("<<"); start >= 0; start = text.indexOf("<<", start + 1)) {
    if (/\s/.test(text.charAt(start + 2))) continue;
    ending.lastIndex = start + 3;
    const found = ending.exec(text);
    if (!found) break;
    if (found[0] === ">>") references.push({ start, end: ending.lastIndex, name: text.slice(start + 2, found.index) });
    start = ending.lastIndex - 1;
  }
  return references;
}

function hasNoweb({ arguments: header }: Block, values: ReadonlySet<string>): boolean {
  const noweb = header.get(":noweb");
  return noweb !== undefined && (noweb.isComputed || words(noweb.value).some((word) => values.has(word)));
}

export function expandsReferences(block: Block): boolean {
  return hasNoweb(block, WHEN_TANGLED) || hasNoweb(block, WHEN_REFERRED_TO);
}

/** Without the line break that ends the last line. */
function endOfCode({ text }: Code): number {
  return text.endsWith("\n") ? lineEnd(text, Math.max(0, text.length - 2)) : text.length;
}

function indexByName(blocks: readonly Block[]): { named: Map<string, Block>; collected: Map<string, Block[]> } {
  const [named, collected] = [new Map<string, Block>(), new Map<string, Block[]>()];
  for (const block of blocks) {
    if (!block.source.isClosed || block.source.language === "") continue;
    for (const name of block.source.names) remember(named, name.toLowerCase(), () => block);
    const collection = block.arguments.get(":noweb-ref")?.value;
    if (collection && !block.isCommented) remember(collected, collection, () => []).push(block);
  }
  return { named, collected };
}

export class Noweb {
  /** The blocks that a reference has led to. */
  readonly used = new Set<Block>();
  readonly broken = new Map<number, BrokenReference>();
  readonly #byName = once(() => indexByName(this.blocks));
  readonly #expanded = new Map<Block, Code>();
  readonly #way = new Set<Block>();
  #room: number = LIMITS.nowebCharacters;

  /** `headingIds` name headings, whose text a reference may stand for. */
  constructor(
    private readonly blocks: readonly Block[],
    private readonly headingIds: ReadonlySet<string>,
    private readonly codeOf: (block: Block) => Code,
  ) {}

  /** All that a reference may name. */
  get names(): Set<string> {
    const { named, collected } = this.#byName();
    return new Set([...[...named.values()].flatMap(({ source }) => source.names), ...collected.keys()]);
  }

  #blocksNamed(name: string): readonly Block[] {
    const { named, collected } = this.#byName();
    const block = named.get(name.toLowerCase());
    return block && !block.isCommented ? [block] : (collected.get(name) ?? []);
  }

  /** What tangling the block writes. */
  tangle(block: Block): Code {
    if (!hasNoweb(block, WHEN_TANGLED)) return this.codeOf(block);
    const isStripped = block.arguments.get(":noweb")?.value === "strip-tangle";
    return this.#expand(block, (name) => (isStripped ? [] : this.#resolve(name)), isStripped);
  }

  /** The block's own code, with whatever it refers to unknown. */
  alone(block: Block): Code {
    return expandsReferences(block) ? this.#expand(block, () => undefined) : this.codeOf(block);
  }

  #resolve(name: string): readonly Block[] | undefined {
    return /^[^(]*\(.*\)/.test(name) || this.headingIds.has(name) ? undefined : this.#blocksNamed(name);
  }

  #referredTo(block: Block): Code {
    this.used.add(block);
    return remember(this.#expanded, block, () =>
      hasNoweb(block, WHEN_REFERRED_TO) ? this.#expand(block, (name) => this.#resolve(name)) : this.codeOf(block),
    );
  }

  #expand(block: Block, resolve: (name: string) => readonly Block[] | undefined, isStripped = false): Code {
    const own = this.codeOf(block);
    const references = referencesIn(own.text);
    if (references.length === 0) return own;
    const prefixArgument = block.arguments.get(":noweb-prefix");
    const repeatsPrefix = !prefixArgument || !/^(?:no|nil|)$/.test(prefixArgument.value);
    const code = new Code();
    let copied = 0;
    this.#way.add(block);
    for (const { start, end, name } of references) {
      code.copy(own, copied, start);
      const from = own.originOf(start);
      const prefix = { start: repeatsPrefix ? Math.max(copied, lineStart(own.text, start)) : start, end: start };
      const parts = resolve(name);
      const isCycle = parts?.some((part) => this.#way.has(part)) ?? false;
      const joined = parts && !isCycle ? this.#join(parts, prefix.end - prefix.start) : undefined;
      if (joined) insertLines(code, joined, own, prefix);
      else code.add("_".repeat(end - start), { from, block, depth: 0, isUnknown: true });
      const trouble = isCycle ? "cycle" : parts && !joined ? "limit" : parts?.length === 0 && !isStripped && "missing";
      if (trouble) this.broken.set(from, { start: from, end: from + end - start, name, trouble });
      copied = end;
    }
    this.#way.delete(block);
    code.copy(own, copied);
    return code;
  }

  /** Undefined past the limits. */
  #join(parts: readonly Block[], prefixLength: number): Code | undefined {
    if (this.#way.size > LIMITS.nowebDepth) return undefined;
    const joined = new Code();
    for (const [index, part] of parts.entries()) {
      const code = this.#room > 0 ? this.#referredTo(part) : undefined;
      if (!code) return undefined;
      const separator = index < parts.length - 1 ? (part.arguments.get(":noweb-sep")?.value ?? "\n") : "";
      const lines = code.text.split("\n").length;
      this.#room -= code.text.length + separator.length + lines * prefixLength + code.pieces.length * PIECE_COST;
      if (this.#room <= 0) return undefined;
      joined.copy(code, 0, endOfCode(code));
      joined.add(separator, { from: Math.max(part.source.body.end - 1, 0), block: part, depth: 0 });
    }
    return joined;
  }
}

/** Counted in characters, so that many tiny blocks reach the limit as soon as few large ones. */
const PIECE_COST = 20;

/** Org repeats what stands before a reference on each line that it gives. */
function insertLines(code: Code, lines: Code, own: Code, prefix: Span): void {
  let start = 0;
  for (
    let end = lines.text.indexOf("\n") + 1;
    end > 0 && prefix.start < prefix.end;
    end = lines.text.indexOf("\n", end) + 1
  ) {
    code.copy(lines, start, end, 1);
    code.copy(own, prefix.start, prefix.end);
    start = end;
  }
  code.copy(lines, start, lines.text.length, 1);
}
