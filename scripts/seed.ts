// Rewrites server/emacs/library-names.br from the installed Emacs.
import { writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import { startBundledParser } from "../server/workspace/bundle/assets";
import { buildIndex } from "../server/workspace/index/library";
import { Libraries } from "../server/workspace/installations/libraries";

startBundledParser().then(() => {
  const libraries = new Libraries();
  libraries.locate([], []);
  if (libraries.notice) throw new Error(libraries.notice);
  const table = buildIndex({ ...libraries.specOf("emacs"), identity: "seed", mayUseSeed: false }, () => {});
  writeFileSync(
    "server/emacs/library-names.br",
    brotliCompressSync(table.lines.bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } }),
  );
  console.log(`${table.listing.files.length} files of Emacs ${libraries.release}`);
});
