// The index that ships with us must be the one that reading the library gives, or findings would depend on the cache.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { deserialize } from "node:v8";
import { brotliDecompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { writtenOutlineOf } from "../server/effects/outline";
import { writtenNamesOf } from "../server/effects/written-names";
import { libraryAt } from "../server/source/language";
import { findLispFiles } from "../server/workspace/disk/walk";
import { fingerprintOf } from "../server/workspace/index/fingerprint";
import { Lines } from "../server/workspace/index/lines";
import { listSymbols } from "../server/workspace/index/symbol-list";
import { symbolSeedOf } from "../server/workspace/index/symbol-table";
import { EMACS } from "./support/emacs";
import { emacsFiles } from "./support/emacs-tree";
import { checked, folderWith } from "./support/files";
import { workspaceWith } from "./support/workspace";

/** Each part's keys and places, by what it was made from. */
function bySource(lines) {
  const parts = [];
  for (const line of lines.bytes.toString().split("\n")) {
    const [key, ...fields] = line.split("\t");
    for (const [part, ...places] of fields.map((field) => field.split(" "))) {
      const number = Number.parseInt(part, 36);
      parts[number] ??= [];
      parts[number].push(`${key} ${places}`);
    }
  }
  return new Map([...lines.partsByName("source")].map(([source, [part]]) => [source, parts[part].join("\n")]));
}

test.skipIf(!EMACS)("the seed holds what reading Emacs's library gives; `npm run seed` rewrites it", () => {
  // In this process no seed lies beside the code, so the index is read from the sources.
  const fresh = bySource(workspaceWith({}, EMACS).workspace.libraries.table("emacs").lines);
  const seed = bySource(new Lines(brotliDecompressSync(readFileSync("server/emacs/library-names.br"))));
  const shared = [...fresh.keys()].filter((source) => seed.has(source));
  expect(shared.length).toBeGreaterThan(fresh.size / 2);
  // On another release, a part that the seed has may rest on macros that have changed. Then it is not used.
  const isSeedsRelease = [...fresh.keys()].every((source) => source.startsWith("made") || seed.has(source));
  const compared = shared.filter((source) => isSeedsRelease || source.startsWith("written"));
  expect(compared.filter((source) => seed.get(source) !== fresh.get(source))).toEqual([]);
});

test.skipIf(!EMACS)("and so does that of its symbols, in every fifth file", () => {
  const seed = deserialize(brotliDecompressSync(readFileSync("server/emacs/library-symbols.br")));
  const paths = findLispFiles(EMACS).filter(
    (path, at) => at % 5 === 0 && seed.sources.includes(fingerprintOf(path).name),
  );
  const fresh = symbolSeedOf(paths);
  const kept = listSymbols(
    fresh.sources.map((source) => ({ source, path: "" })),
    seed,
  );
  expect(paths.length).toBeGreaterThan(150);
  expect(isDeepStrictEqual(kept, fresh)).toBe(true);
});

test.skipIf(!EMACS)(
  "a library's file gives the same forms for a name through the index as when it is read whole",
  () => {
    const { world } = workspaceWith({}, EMACS).workspace;
    let compared = 0;
    for (const whole of emacsFiles({ lisp: EMACS, share: 0.05 })) {
      const indexed = [...world.filesWith("feature", libraryAt(whole.path))].find(({ path }) => path === whole.path);
      if (!indexed) continue;
      expect(world.placesIn(indexed)).toBeDefined();
      const formsIn = (outline) =>
        whole.forms
          .flatMap(writtenNamesOf)
          .map(({ kind, name }) => outline.formsAbout(kind, name).map(({ chunk }) => chunk));
      expect(formsIn(world.written.outlineOf(indexed))).toEqual(formsIn(writtenOutlineOf(whole)));
      compared++;
    }
    expect(compared).toBeGreaterThan(50);
  },
);

test.skipIf(!EMACS)("a first check and the next agree", () => {
  const [cache, folder] = [
    folderWith(),
    folderWith({ "init.el": `(setopt tab-width "8" recentf-max-saved-items "x")` }),
  ];
  const findings = () => checked(folder, [], { env: { DEFCUSTOM_LS_EMACS: EMACS, DEFCUSTOM_LS_CACHE: cache } });
  const expected = ["init.el:1:19 value-mismatch", "init.el:1:47 value-mismatch"];
  expect([findings(), findings()]).toEqual([expected, expected]);
});

test("a fingerprint follows the contents, compressed or not", () => {
  const text = readFileSync("test/library/lisp/simple.el");
  const [plain, packed, other] = [
    { "lisp/a.el": text },
    { "lisp/a.el.gz": gzipSync(text) },
    { "lisp/a.el": `${text} ` },
  ].map((files) => fingerprintOf(join(folderWith(files), Object.keys(files)[0])));
  expect(packed).toEqual(plain);
  expect(other.name).not.toBe(plain.name);
});
