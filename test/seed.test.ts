// The index that ships with us must be the one that reading the library gives, or findings would depend on the cache.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NameTable } from "../server/workspace/index/name-table";
import { fingerprintOf, seedOf } from "../server/workspace/index/seed";
import { EMACS } from "./support/emacs";
import { folderWith } from "./support/files";
import { workspaceWith } from "./support/workspace";

function byFingerprint(table) {
  const summaries = table.summaries();
  return new Map(table.listing.files.map(([fingerprint], index) => [fingerprint, [...summaries[index]].join("\n")]));
}

test.skipIf(!EMACS)("the seed holds what reading Emacs's library gives; `npm run seed` rewrites it", () => {
  // In this process no seed lies beside the code, so the index is read from the sources.
  const fresh = byFingerprint(seedOf(workspaceWith({}, EMACS).workspace.libraries.table("emacs")));
  const seed = byFingerprint(NameTable.fromBytes(brotliDecompressSync(readFileSync("server/emacs/library-names.br"))));
  const shared = [...fresh.keys()].filter((fingerprint) => seed.has(fingerprint));
  expect(shared.length).toBeGreaterThan(fresh.size / 2);
  expect(shared.filter((fingerprint) => seed.get(fingerprint) !== fresh.get(fingerprint))).toEqual([]);
});

test("a fingerprint follows the contents, compressed or not", () => {
  const text = readFileSync("test/library/lisp/simple.el");
  const [plain, packed, other] = [
    { "lisp/a.el": text },
    { "lisp/a.el.gz": gzipSync(text) },
    { "lisp/a.el": `${text} ` },
  ].map((files) => fingerprintOf(join(folderWith(files), Object.keys(files)[0])));
  expect(packed).toBe(plain);
  expect(other).not.toBe(plain);
});
