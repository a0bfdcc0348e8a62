/** Runs a bundle with the bytecode that V8 made of it before: compiling takes longer than checking a small file. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { attempt } from "../disk/access";
import { readCache, whenWriteBreaks, writeCache } from "../disk/cache";

/**
 * Node waits at exit for V8's optimizer, which by default starts on the parser after a few lines and takes 50 ms.
 * With less inlining, the optimizer also gets to the rest of our code sooner in a run of a second or two.
 */
const V8_FLAGS = "--wasm-lazy-validation --wasm-tiering-budget=1000000000 --max-inlined-bytecode-size-cumulative=200";

function bytecodeName(name: string): string {
  return `${name}-${process.version}-${process.arch}.bytecode`;
}

function compile(name: string, cachedData?: Buffer): Script {
  const filename = join(__dirname, name);
  return new Script(readFileSync(filename, "latin1"), { filename, cachedData });
}

/** For the build: a first run then compiles nothing, if it is on the Node that built it. */
export function compileAhead(name: string): void {
  setFlagsFromString(`${V8_FLAGS} --no-lazy`);
  const script = compile(name);
  // Bytecode only fits the flags that were set when it was written.
  setFlagsFromString("--lazy");
  writeFileSync(join(__dirname, bytecodeName(name)), script.createCachedData());
}

/** Only `check` and `show` are brief enough to gain from bytecode. */
export function runBundle(name: string, isBrief: boolean): void {
  if (isBrief) setFlagsFromString(V8_FLAGS);
  const bytecode = bytecodeName(name);
  const cachedData = isBrief
    ? (readCache(bytecode) ?? attempt(() => readFileSync(join(__dirname, bytecode))))
    : undefined;
  const script = compile(name, cachedData);
  whenWriteBreaks((message) => {
    console.error(`defcustom-ls: ${message}`);
    process.exitCode = 2;
  });
  if (isBrief && (!cachedData || script.cachedDataRejected))
    process.once("exit", () => writeCache(bytecode, script.createCachedData()));
  script.runInThisContext()(require, __dirname, join(__dirname, name));
}
