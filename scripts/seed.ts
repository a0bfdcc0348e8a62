// Rewrites server/emacs/library-names.br from the installed Emacs.
import { writeFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";
import { startBundledParser } from "../server/workspace/bundle/assets";
import { buildIndex } from "../server/workspace/index/library";
import { seedOf } from "../server/workspace/index/seed";
import { Libraries } from "../server/workspace/installations/libraries";

startBundledParser().then(() => {
  const libraries = new Libraries();
  libraries.locate([], []);
  if (libraries.notice) throw new Error(libraries.notice);
  const table = buildIndex({ ...libraries.specOf("emacs"), identity: "seed", mayUseSeed: false }, () => {});
  writeFileSync("server/emacs/library-names.br", brotliCompressSync(seedOf(table).toBytes()));
  console.log(`${table.listing.files.length} files of Emacs ${libraries.release}`);
});
