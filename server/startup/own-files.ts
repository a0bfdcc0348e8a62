/** The files of a configuration: which one a load means, and what Emacs's functions say of their names. */
import { posix } from "node:path";
import type { World } from "../lisp/scope";
import { featureOf } from "../source/language";
import { emacsHome, expandEmacsHome, isWithin } from "../source/paths";
import { type Program, programsOf } from "../source/programs";
import { SourceFile } from "../source/source-file";
import { remember, Slot } from "../syntax/memo";
import { Libraries } from "./libraries";

const AS_LISP = new Slot<SourceFile>();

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
  readonly #listings = new Map<string, readonly string[] | undefined>();

  /** `home` stands for `user-emacs-directory`, unless that is a framework's. */
  constructor(
    readonly home: string,
    readonly isFrameworks: boolean,
    private readonly world: World,
  ) {}

  /** Those that `require` may mean. A package among them is a library like any other. */
  providing(feature: string): readonly Program[] {
    return Libraries.of(this.world).isOwn(feature) ? this.#programsNamed(feature) : [];
  }

  /** Those that `load` may mean, which knows a `path` unless it searches for the file or we cannot tell. */
  loadedAs(feature: string, path: string | undefined): readonly Program[] {
    const named = this.#programsNamed(feature);
    if (path === undefined) return named;
    const paths = [lispFileFor(path), path];
    const exact = named.filter((program) => paths.includes(program.path));
    if (exact.length > 0) return exact;
    const unlisted = this.#unlisted(path);
    // A repository of dotfiles is not where its paths say.
    return unlisted.length > 0 || this.holds(path) ? unlisted : named;
  }

  holds(path: string): boolean {
    return isWithin(this.home, path);
  }

  /** Undefined outside the configuration's folder. */
  namesIn(folder: string): readonly string[] | undefined {
    return this.holds(`${folder}/`) ? remember(this.#listings, folder, () => this.world.namesIn?.(folder)) : undefined;
  }

  /** Start-up may make folders and other files as it goes, so we only deny a file of Lisp. */
  exists(path: string): boolean | undefined {
    const whole = path.replace(/\/$/, "");
    if (this.namesIn(posix.dirname(whole))?.includes(posix.basename(whole))) return true;
    if (!this.holds(path) || !/\.(?:eld?|org)$/.test(path)) return undefined;
    if (this.world.fileAt(path)) return true;
    // It may have been tangled by the time that Emacs asks.
    return this.#programsNamed(featureOf(path)).some((program) => program.path === path) ? undefined : false;
  }

  /** `load` finds nothing there. */
  lacks(path: string): boolean {
    return (
      [path, `${path}.elc`, `${path}c`].every((each) => !this.exists(each)) && this.exists(lispFileFor(path)) === false
    );
  }

  /** One that the project leaves out: .gitignore names it, or its name does not say that it is Lisp. */
  #unlisted(path: string): readonly Program[] {
    const { world } = this;
    const found = [lispFileFor(path), path].find((each) => this.exists(each));
    const file =
      found && !world.pathsWith("feature", featureOf(found)).includes(found) ? world.fileAt(found) : undefined;
    if (!file || file.obstacle || path.endsWith(".elc") || world.roleOf(file) !== "configuration") return [];
    return programsOf(
      file.language === "lisp"
        ? file
        : (AS_LISP.get(file) ?? AS_LISP.set(file, new SourceFile(file.path, file.text, "lisp"))),
    );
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
