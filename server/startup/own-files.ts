/** The files of a configuration: which one a load means, and what Emacs's functions say of their names. */
import { posix } from "node:path";
import type { World } from "../lisp/scope";
import { featureOf } from "../source/language";
import { emacsHome, expandEmacsHome, isWithin } from "../source/paths";
import { type Program, programsOf } from "../source/programs";
import { remember } from "../syntax/memo";
import type { Libraries } from "./libraries";

/** `expand-file-name`. Undefined where that takes the current folder, or a path of Windows. */
export function expandName(name: string, folder?: string): string | undefined {
  const whole = expandEmacsHome(/^[~/]/.test(name) || folder === undefined ? name : `${folder}/${name}`);
  if (!whole.startsWith("/")) return undefined;
  const path = posix.normalize(whole);
  return name.endsWith("/") || path === "/" ? path : path.replace(/\/$/, "");
}

export function abbreviateName(path: string): string {
  const home = emacsHome()?.replace(/\/$/, "");
  return home && path.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}

/** Emacs loads an Org file from the Lisp file beside it. */
function lispFileFor(path: string): string {
  return `${path.replace(/\.(?:elc?|org)$/, "")}.el`;
}

export class OwnFiles {
  readonly #named = new Map<string, readonly Program[]>();

  /** `home` stands for `user-emacs-directory`. */
  constructor(
    readonly home: string,
    private readonly world: World,
    private readonly libraries: Libraries,
  ) {}

  /** Those that `require` may mean. A package among them is a library like any other. */
  providing(feature: string): readonly Program[] {
    return this.libraries.isOwn(feature) ? this.#programsNamed(feature) : [];
  }

  /** Those that `load` may mean, which knows a `path` unless it searches for the file or we cannot tell. */
  loadedAs(feature: string, path: string | undefined): readonly Program[] {
    const named = this.#programsNamed(feature);
    if (path === undefined) return named;
    const paths = [lispFileFor(path), path];
    const exact = named.filter((program) => paths.includes(program.path));
    if (exact.length > 0) return exact;
    const unlisted = this.#unlisted(lispFileFor(path));
    // A repository of dotfiles is not where its paths say.
    return unlisted.length > 0 || this.holds(path) ? unlisted : named;
  }

  holds(path: string): boolean {
    return isWithin(this.home, path);
  }

  /** Undefined outside the configuration's folder, and for what is not Lisp. */
  exists(path: string): boolean | undefined {
    if (!this.holds(path) || !/\.(?:el|org)$/.test(path)) return undefined;
    if (this.world.fileAt(path)) return true;
    // It may have been tangled by the time that Emacs asks.
    return this.#programsNamed(featureOf(path)).some((program) => program.path === path) ? undefined : false;
  }

  /** One that the project leaves out, as it does what .gitignore names. */
  #unlisted(path: string): readonly Program[] {
    const { world } = this;
    const isListed = world.pathsWith("feature", featureOf(path)).includes(path);
    const file = !isListed && this.holds(path) ? world.fileAt(path) : undefined;
    return file && !file.obstacle && world.roleOf(file) === "configuration" ? programsOf(file) : [];
  }

  #programsNamed(feature: string): readonly Program[] {
    return remember(this.#named, feature, () => {
      const { world } = this;
      const files = [...world.filesWith("feature", feature, ["workspace"])].filter(
        (file) => world.roleOf(file) === "configuration",
      );
      // What has been tangled from an Org file says nothing more than that does.
      const all = [...files.filter(({ org }) => org), ...files.filter(({ org }) => !org)]
        .flatMap(programsOf)
        .filter((program, index, programs) => programs.findIndex(({ path }) => path === program.path) === index);
      const named = all.filter((program) => program.feature === feature);
      return named.length > 0 ? named : all;
    });
  }
}
