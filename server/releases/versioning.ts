/** How a package marks its options with versions: which it has released, and which comes next. */

import { keywordValue } from "../effects/declarations";
import { compareVersions, majorVersion, OLDEST_EMACS } from "../emacs/versions";
import { evaluate } from "../lisp/evaluate";
import type { SourceFile } from "../source/source-file";
import { cdr, type Datum, isCons, isNil, itemsOf, symbolName } from "../syntax/datum";
import { remember } from "../syntax/memo";
import { commonest } from "../syntax/search";
import type { Comparison } from "./comparison";
import type { Edition, Entry } from "./edition";

export interface Mark {
  readonly keyword: ":package-version" | ":version";
  readonly expression: Datum;
  /** Undefined when we cannot work it out. */
  readonly version: string | undefined;
  readonly packageName: string | undefined;
  /** It counts Emacs's releases, and not the package's. */
  readonly isOfEmacs: boolean;
}

export function marksOf({ declaration, scope }: Entry): Mark[] {
  return ([":package-version", ":version"] as const).flatMap((keyword) => {
    const expression = keywordValue(declaration, keyword);
    const value = expression && evaluate(expression, scope, declaration.call.context);
    if (!expression || !value || isNil(value)) return [];
    const text = isCons(value) ? (value.items[1] ?? cdr(value)) : value;
    const version = text.kind === "string" ? text.value : undefined;
    const isOfEmacs = keyword === ":version" && (majorVersion(version ?? "") ?? 0) >= OLDEST_EMACS;
    return [{ keyword, expression, version, packageName: symbolName(itemsOf(value)[0]), isOfEmacs }];
  });
}

function newest(marks: readonly Mark[]): string | undefined {
  return marks
    .flatMap(({ version, isOfEmacs }) => (version && !isOfEmacs ? [version] : []))
    .sort(compareVersions)
    .at(-1);
}

function entriesOf(feature: string, edition: Edition): Entry[] {
  return edition.entries.filter(({ main }) => main.feature === feature);
}

/** Without a suffix such as -git. */
function numbersOf(version: string | undefined): string | undefined {
  return /\d+(?:\.\d+)*/.exec(version ?? "")?.[0];
}

const known = new WeakMap<Comparison, Map<SourceFile, Versioning>>();

export class Versioning {
  readonly entries: readonly Entry[];
  readonly marks: readonly Mark[];
  /** The package's version at the baseline. */
  readonly previous: string | undefined;
  /** Otherwise the baseline may lie on the way to that version. */
  readonly wasReleased: boolean;
  /** The version that a change of today is part of. */
  readonly next: string | undefined;
  /** The package's header says so. */
  readonly isNextCertain: boolean;
  readonly packageName: string;

  /** That of the package which the entry belongs to. */
  static of({ main }: Entry, comparison: Comparison): Versioning {
    const byMain = remember(known, comparison, () => new Map<SourceFile, Versioning>());
    return remember(byMain, main, () => new Versioning(main, comparison));
  }

  private constructor({ feature, header }: SourceFile, { before, now }: Comparison) {
    const oldMain = before.edition.files.find((file) => file.feature === feature);
    const oldHeader = oldMain?.header.version;
    const tagged = before.tags.flatMap((tag) => numbersOf(tag) ?? [])[0];
    this.entries = entriesOf(feature, now);
    this.marks = this.entries.flatMap(marksOf);
    this.previous = numbersOf(oldHeader) ?? tagged ?? newest(entriesOf(feature, before.edition).flatMap(marksOf));
    const isPreview = oldHeader !== undefined && /[a-z]/i.test(oldHeader);
    this.wasReleased = !isPreview && (tagged !== undefined || oldHeader !== header.version);
    const [declared, marked] = [numbersOf(header.version), newest(this.marks)];
    this.isNextCertain = declared !== undefined && declared !== this.previous && this.isNewer(declared);
    const ahead = [declared, marked].filter((version) => version && version !== this.previous && this.isNewer(version));
    this.next = ahead[0] ?? (isPreview ? this.previous : this.previous && nextMinor(this.previous));
    this.packageName = commonest(this.marks.flatMap(({ packageName }) => packageName ?? [])) ?? feature;
  }

  /** Users of the baseline have not had this version. */
  isNewer(version: string): boolean {
    const order = this.previous === undefined ? 1 : compareVersions(version, this.previous);
    return order > 0 || (order === 0 && !this.wasReleased);
  }
}

function nextMinor(version: string): string {
  const [major, minor = 0, ...rest] = version.split(".").map(Number);
  return [major, minor + 1, ...rest.slice(0, 1).map(() => 0)].join(".");
}
