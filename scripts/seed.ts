// Rewrites server/emacs/library-names.br and library-symbols.br from the installed Emacs.
import { writeFileSync } from "node:fs";
import { serialize } from "node:v8";
import { brotliCompressSync, constants } from "node:zlib";
import { startBundledParser } from "../server/workspace/bundle/assets";
import { buildIndex } from "../server/workspace/index/library";
import { symbolSeedOf } from "../server/workspace/index/symbol-table";
import { Libraries } from "../server/workspace/installations/libraries";

function write(name: string, bytes: Buffer): void {
  writeFileSync(
    `server/emacs/${name}.br`,
    brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } }),
  );
}

startBundledParser().then(() => {
  const libraries = new Libraries();
  libraries.locate([], []);
  if (libraries.notice) throw new Error(libraries.notice);
  const table = buildIndex({ ...libraries.specOf("emacs"), identity: "seed", mayUseSeed: false }, () => {});
  write("library-names", table.lines.bytes);
  write("library-symbols", serialize(symbolSeedOf(table.listing.files.map(([path]) => path))));
  console.log(`${table.listing.files.length} files of Emacs ${libraries.release}`);
});
