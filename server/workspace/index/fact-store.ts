/** The facts about some libraries, in memory and in the user's cache folder. */
import { deserialize, serialize } from "node:v8";
import { remember } from "../../syntax/memo";
import { attempt, stampOf } from "../disk/access";
import { readCache, writeCache } from "../disk/cache";

/** Where the facts are kept, and the state of the libraries that they hold for. */
export interface Shelf {
  readonly name: string;
  readonly edition: string;
}

interface Stored {
  readonly edition: string;
  /** The stamp of each file that any of the facts may rest on. */
  readonly stamps: Map<string, string>;
  /** Each is serialized on its own, as a run needs only some. */
  readonly facts: Map<string, string>;
}

/** Facts about the names and values being typed would pile up. */
const MOST_FACTS = 50_000;
const MILLISECONDS_BEFORE_SAVING = 5000;
const UNSAVED = new Set<FactStore>();
let timer: NodeJS.Timeout | undefined;

/** This also happens by itself, after a while and on exit. A thread that is killed has neither. */
export function saveFacts(): void {
  clearTimeout(timer);
  process.off("exit", saveFacts);
  for (const store of UNSAVED) store.save();
  UNSAVED.clear();
}

function saveLater(store: FactStore): void {
  if (UNSAVED.size === 0) {
    timer = setTimeout(saveFacts, MILLISECONDS_BEFORE_SAVING).unref();
    process.on("exit", saveFacts);
  }
  UNSAVED.add(store);
}

/** A file that has changed in place may not yet show in its library's index, and so we look at each. */
function readStored({ name, edition }: Shelf): Stored | undefined {
  const bytes = readCache(name);
  const stored: Stored | undefined = bytes && attempt(() => deserialize(bytes));
  return stored?.edition === edition && [...stored.stamps].every(([path, stamp]) => stampOf(path) === stamp)
    ? stored
    : undefined;
}

export class FactStore {
  readonly #stamps: Stored["stamps"];
  readonly #facts: Stored["facts"];
  readonly #values = new Map<string, unknown>();

  /** Without a shelf, the facts stay in memory. */
  constructor(private readonly shelf: Shelf | undefined) {
    const stored = shelf && readStored(shelf);
    this.#stamps = stored?.stamps ?? new Map();
    this.#facts = stored?.facts ?? new Map();
  }

  /** A new fact goes through its bytes too, so it is just what a later run gets, and holds on to no file's text. */
  get<Fact>(key: string, find: () => Fact): Fact {
    return remember(this.#values, key, () => {
      const bytes = this.#facts.get(key) ?? this.#add(key, serialize(find()).toString("latin1"));
      return deserialize(Buffer.from(bytes, "latin1"));
    }) as Fact;
  }

  /** To be called before the file is read. */
  restOn(path: string): void {
    remember(this.#stamps, path, () => stampOf(path));
  }

  /** With what other runs have stored since. Of two that save at once, one's facts are worked out again later. */
  save(): void {
    const { shelf } = this;
    if (!shelf) return;
    const other = readStored(shelf);
    const kept = other && other.facts.size < MOST_FACTS ? other : undefined;
    const stored: Stored = {
      edition: shelf.edition,
      stamps: new Map([...(kept?.stamps ?? []), ...this.#stamps]),
      facts: new Map([...(kept?.facts ?? []), ...this.#facts]),
    };
    writeCache(shelf.name, serialize(stored));
  }

  #add(key: string, bytes: string): string {
    if (this.#facts.size >= MOST_FACTS) for (const all of [this.#facts, this.#values]) all.clear();
    this.#facts.set(key, bytes);
    saveLater(this);
    return bytes;
  }
}
