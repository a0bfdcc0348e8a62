/** What the build puts beside and into the bundle. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import envPaths from "env-paths";
import { startParser } from "../syntax/parser";

declare const BUILD: { readonly version: string; readonly id: string };

export const VERSION = BUILD.version;
/** Changes with any change to the source, so that no cache outlives the code that wrote it. */
export const BUILD_ID = BUILD.id;

export function cacheFolder(): string {
  return process.env.DEFCUSTOM_LS_CACHE || envPaths("defcustom-ls", { suffix: "" }).cache;
}

export function startBundledParser(): Promise<void> {
  const asset = (name: string): Buffer => readFileSync(join(__dirname, name));
  return startParser(asset("web-tree-sitter.wasm"), asset("elisp.wasm"));
}
