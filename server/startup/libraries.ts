/** Which libraries load which, and which hold a name. Of installed ones it answers from the index. */

import { BUILT_IN_FEATURES, READING_HEADERS } from "../emacs/start-up";
import type { DependencyKey } from "../lisp/changes";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import type { NameKind } from "../lisp/names";
import { isDumped, type World } from "../lisp/scope";
import { isAutoloads, libraryAt } from "../source/language";
import type { Form } from "../source/source-file";
import { once, remember, Slot } from "../syntax/memo";
import { readLoadFacts } from "./load-facts";
import { awaiting, type Loads, loadsOf, onceLoaded } from "./loads";

export type UsedKind = "variable" | "function" | "face";

const DEFINING_KINDS: Readonly<Record<UsedKind, readonly NameKind[]>> = {
  variable: ["option", "variable", "alias"],
  function: ["function", "macro"],
  face: ["face"],
};
const HEADS = /(?<=\()[a-z][\w-]+/g;
const MACRO_SOURCES = new Slot<{ libraries: Libraries; features: readonly string[] }>();
const GRAPHS = new WeakMap<World, Libraries>();

export function definingKinds(kind: UsedKind): readonly NameKind[] {
  return DEFINING_KINDS[kind];
}

export class Libraries {
  /** Besides the project's features, it rests only on the libraries, which change all at once. */
  readonly dependencies = new Set<DependencyKey>(["all feature", "all provided", "header"]);
  revision: number;
  readonly #installed = once(() => readLoadFacts(this.world.names("loads", LIBRARY_ORIGINS)));
  readonly #preloaded = new Map<string, boolean>();
  readonly #loads = new Map<string, Loads | undefined>();
  readonly #possible = new Map<string, readonly string[]>();
  readonly #closures = new Map<string, ReadonlySet<string>>();
  readonly #providers = new Map<string, readonly string[]>();
  readonly #sources = new Map<string, readonly string[]>();
  readonly #personal = new Map<string, boolean>();
  readonly #macros = new Map<string, readonly string[]>();
  readonly #readers = new Map<string, boolean>();
  readonly #families = new Map<string, readonly string[]>();
  readonly #holders = new Map<string, readonly string[]>();

  private constructor(private readonly world: World) {
    this.revision = world.changes.revision;
  }

  static of(world: World): Libraries {
    const known = GRAPHS.get(world);
    if (known && world.changes.holds(known)) return known;
    const libraries = new Libraries(world);
    GRAPHS.set(world, libraries);
    return libraries;
  }

  /** Every Emacs has loaded it when it comes to the init file. */
  isPreloaded(feature: string): boolean {
    return this.#preloaded.get(feature) ?? this.#findWhetherPreloaded(feature);
  }

  #findWhetherPreloaded(feature: string): boolean {
    const answer = BUILT_IN_FEATURES.has(feature) || feature.endsWith("-autoloads") || isDumped(feature, this.world);
    this.#preloaded.set(feature, answer);
    return answer;
  }

  /** A file of the project is the library. One that only has an installed library's name, and does not provide it, is not. */
  isOwn(feature: string): boolean {
    const { world } = this;
    if (!world.has("feature", feature, ["workspace"])) return false;
    return world.has("provided", feature, ["workspace"]) || !this.#isInstalledToo(feature);
  }

  /** The project's own folders may be on the load path, and so in both indexes. */
  #isInstalledToo(feature: string): boolean {
    const own = this.world.pathsWith("feature", feature, ["workspace"]);
    return this.world.pathsWith("feature", feature, LIBRARY_ORIGINS).some((path) => !own.includes(path));
  }

  /** It is a file of the configuration, and no copy of a package. */
  isPersonal(feature: string): boolean {
    const { world } = this;
    return remember(
      this.#personal,
      feature,
      () =>
        this.isOwn(feature) &&
        !this.#isInstalledToo(feature) &&
        [...world.filesWith("feature", feature, ["workspace"])].every((file) => world.roleOf(file) === "configuration"),
    );
  }

  /** It is a package among the project's files, and is not installed too. */
  isCopied(feature: string): boolean {
    return this.isOwn(feature) && !this.isPersonal(feature) && !this.#isInstalledToo(feature);
  }

  /** Those that the autoloaded macros come from which the form's text may call. */
  ofMacrosIn(form: Form): readonly string[] {
    const known = MACRO_SOURCES.get(form);
    if (known?.libraries === this) return known.features;
    const sourcesOf = (name: string): readonly string[] =>
      remember(this.#macros, name, () =>
        this.world.has("macro", name, LIBRARY_ORIGINS) ? this.autoloadedFrom(name) : [],
      );
    const features = [...new Set((form.code.match(HEADS) ?? []).flatMap(sourcesOf))];
    return MACRO_SOURCES.set(form, { libraries: this, features }).features;
  }

  /** The libraries that a name with one `*` stands for. */
  matching(pattern: string): readonly string[] {
    const [start = "", end = ""] = pattern.split("*");
    return remember(this.#families, pattern, () =>
      this.world.names("feature").filter((feature) => feature.startsWith(start) && feature.endsWith(end)),
    );
  }

  /** The shortest way from one library to another, each requiring the next. */
  chainFrom(first: string, last: string): string[] {
    const chains = new Map([[first, [first]]]);
    for (const [feature, chain] of chains)
      for (const next of this.loads(feature)?.certain ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
    return chains.get(last) ?? [first];
  }

  /** Undefined for a library that is not here. The project's own count too. */
  loads(feature: string): Loads | undefined {
    if (this.isPreloaded(feature)) return { certain: [], possible: [], uncompiled: [], calls: [] };
    const [own] = this.isOwn(feature) ? this.world.filesWith("feature", feature, ["workspace"]) : [];
    if (own) return loadsOf(own);
    return remember(this.#loads, feature, () => {
      const providers = this.providersOf(feature);
      return (
        this.#installed()(feature) ??
        (providers.length > 0 ? { certain: providers, possible: [], uncompiled: [], calls: [] } : undefined)
      );
    });
  }

  /** The files that provide a feature, which need not be named after it. */
  providersOf(feature: string): readonly string[] {
    return remember(this.#providers, feature, () => this.world.pathsWith("feature", feature).map(libraryAt));
  }

  /** The features that loading this one may load directly, beyond those that it does for certain. See `onceLoaded`. */
  possiblyLoads(feature: string): readonly string[] {
    // Emacs's own libraries are always compiled, so their macros have done their work.
    const find = (): string[] =>
      this.#possibleIn(feature, this.loads(feature), this.world.has("feature", feature, ["emacs"]));
    return this.isOwn(feature) ? find() : remember(this.#possible, feature, find);
  }

  /** Loading it from its source may turn on Emacs Lisp mode in some buffer. */
  readsHeaders(feature: string): boolean {
    const find = (): boolean =>
      !this.world.has("feature", feature, ["emacs"]) &&
      (this.loads(feature)?.calls.some((name) => READING_HEADERS.has(name)) ?? false);
    return !this.isOwn(feature) && remember(this.#readers, feature, find);
  }

  /** What may be loaded by activating the installed packages, whose autoloads may run any code. */
  readonly byActivation = once((): readonly string[] =>
    this.world
      .names("feature", ["package"])
      .filter((feature) => feature.endsWith("-autoloads"))
      .flatMap((feature) => {
        const loads = this.#installed()(feature);
        return [...(loads?.certain ?? []), ...this.#possibleIn("", loads, true)];
      }),
  );

  #possibleIn(feature: string, loads: Loads | undefined, isCompiled: boolean): string[] {
    const { possible = [], uncompiled = [], calls = [] } = loads ?? {};
    // A library has its own ways to get at a function in one of its parts.
    const sourcesOf = (name: string): string[] => [
      ...this.autoloadedFrom(name),
      ...this.holders("function", name).filter((holder) => holder.startsWith(`${feature}-`) && !isAutoloads(holder)),
    ];
    const called = calls
      .map(onceLoaded)
      .filter(([, name]) => !isCompiled || !this.world.has("macro", name, LIBRARY_ORIGINS))
      .flatMap(([awaited, name]) => sourcesOf(name).map((source) => awaiting(awaited, source)));
    return [...new Set([...possible, ...(isCompiled ? [] : uncompiled), ...called])];
  }

  /** The libraries that a call of this function may load, for an autoload of it. */
  autoloadedFrom(name: string): readonly string[] {
    return remember(this.#sources, name, () => this.#findSources(name));
  }

  #findSources(name: string): readonly string[] {
    const holders = this.holders("function", name);
    // A function that a preloaded file defines outright loads nothing, whoever else defines one of that name.
    if (!holders.some(isAutoloads) || holders.some((feature) => this.isPreloaded(feature) && !isAutoloads(feature)))
      return [];
    const stated = this.#statedSource(name);
    if (stated !== undefined) return [stated];
    const sources = holders.filter((feature) => !isAutoloads(feature));
    // Of several files that have it, some only autoload it. The one that it is named after is its home.
    const named = sources.filter((feature) => name.startsWith(feature));
    return named.length > 0 && sources.length > 1 ? named : sources;
  }

  /** A package may autoload a function from its main library, though one of its parts defines it. */
  #statedSource(name: string): string | undefined {
    const { world } = this;
    const [path, other] = world.pathsWith("function", name, ["package"]).filter((each) => isAutoloads(libraryAt(each)));
    const text = path === undefined || other !== undefined ? "" : (world.fileAt(path)?.text ?? "");
    const feature = /^([\w-]+)"/.exec(text.split(`(autoload '${name} "`, 2)[1] ?? "")?.[1];
    return feature !== undefined && world.has("feature", feature, ["package"]) ? feature : undefined;
  }

  /** The installed libraries that give the name a value, a definition or an autoload. */
  holders(kind: UsedKind, name: string): readonly string[] {
    // Names being typed would pile up.
    if (this.#holders.size > 20_000)
      for (const cache of [
        this.#holders,
        this.#sources,
        this.#closures,
        this.#loads,
        this.#providers,
        this.#preloaded,
        this.#personal,
        this.#macros,
        this.#readers,
      ])
        cache.clear();
    return remember(this.#holders, `${kind} ${name}`, () => {
      const pathsWith = (each: NameKind): readonly string[] => this.world.pathsWith(each, name, LIBRARY_ORIGINS);
      const forwards = kind === "variable" ? pathsWith("forward") : [];
      const paths = DEFINING_KINDS[kind].flatMap((each) =>
        pathsWith(each).filter((path) => each !== "variable" || !forwards.includes(path)),
      );
      return [...new Set([...paths, ...(paths.length > 0 ? pathsWith("macro-made") : [])].map(libraryAt))];
    });
  }

  /** A preloaded library defines or autoloads it. */
  hasFromStart(kind: UsedKind, name: string): boolean {
    return this.holders(kind, name).some((feature) => this.isPreloaded(feature));
  }

  /** The feature and all that it loads for certain. Only that of the project's own files changes with an edit. */
  closureOf(feature: string): ReadonlySet<string> {
    const known = this.#closures.get(feature);
    if (known) return known;
    const found = new Set([feature]);
    for (const each of found) for (const next of this.loads(each)?.certain ?? []) found.add(next);
    if (![...found].some((each) => this.world.has("feature", each, ["workspace"]))) this.#closures.set(feature, found);
    return found;
  }
}
