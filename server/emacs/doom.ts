/** How Doom lays out its files, and what a module's README.org says. */

const IN_MODULE = /^(.*[\\/]modules[\\/]([^\\/]+)[\\/]([^\\/]+))[\\/](?:(?:autoload|cli|contrib|test)[\\/])?[^\\/]+$/;
/** Doom loads these by their paths. They bear the names of other libraries, such as files.el. */
const IN_CORE = /[\\/](?:lisp[\\/](?:lib|cli)|core[\\/](?:autoload|cli))[\\/][^\\/]+$/;

/** The module that a file would be part of. Its `key` is as in "lang/python". */
export function moduleAt(path: string): { readonly key: string; readonly folder: string } | undefined {
  const [, folder, category, name] = IN_MODULE.exec(path) ?? [];
  return folder === undefined ? undefined : { key: `${category}/${name}`, folder };
}

/** Its folder is not on the load path. Any library that is laid out so would `provide` its features. */
export function isLoadedByPath(path: string): boolean {
  return IN_MODULE.test(path) || IN_CORE.test(path);
}

export interface ModuleManual {
  readonly subtitle: string;
  /** The notices above the first heading, such as that it is deprecated, and the first paragraph below. */
  readonly paragraphs: readonly string[];
  /** Each with its description. */
  readonly flags: ReadonlyMap<string, string>;
}

function withoutMarkup(org: string): string {
  return org
    .replace(
      /\[\[(?:[a-z-]+:)?([^[\]]*)\](?:\[([^[\]]*)\])?\]/g,
      (_, target: string, label?: string) => label ?? target,
    )
    .replace(/(?<=^|[\s(])([~=*])(\S[^~=*\n]{0,200}?)\1(?=$|[\s.,;:)])/g, "$2")
    .replace(/\p{Co}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

export function readModuleManual(text: string): ModuleManual {
  const [top = "", ...sections] = text.replaceAll("\r", "").split(/^\*+ +/m);
  const under = (heading: RegExp): string =>
    (sections.find((section) => heading.test(section)) ?? "").replace(/^.*\n?/, "").replace(/^:[A-Z_]+:.*\n/gm, "");
  const notice = top.split(/^#\+(?:begin|end)_quote.*/im)[1] ?? "";
  const [description = ""] = under(/^(?:TODO +)?Description/)
    .trim()
    .split("\n\n");
  const flags = under(/^(?:TODO +)?Module flags/i)
    .split(/^[-+] +/m)
    .flatMap((item) => {
      const [whole = "", flag] = /^[~=]?\+?([\w-]+)[~=]?(?: +::|(?<=[~=]))/.exec(item) ?? [];
      return flag === undefined ? [] : [[`+${flag}`, withoutMarkup(item.slice(whole.length))] as const];
    });
  return {
    subtitle: withoutMarkup(/^#\+subtitle:(.*)/im.exec(top)?.[1] ?? ""),
    paragraphs: [notice, description].map(withoutMarkup).filter((paragraph) => paragraph !== ""),
    flags: new Map(flags),
  };
}
