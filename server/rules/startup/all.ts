import { belongsInEarlyInit } from "./belongs-in-early-init";
import { builtInLoadedFirst } from "./built-in-loaded-first";
import { closedLet } from "./closed-let";
import { deferredMode } from "./deferred-mode";
import { discardedQuotation } from "./discarded-quotation";
import { hookOfRemappedMode } from "./hook-of-remapped-mode";
import { loadedByChance } from "./loaded-by-chance";
import { neverLoaded } from "./never-loaded";
import { setAfterLoad } from "./set-after-load";
import { setBeforeFunction } from "./set-before-function";
import { testedBeforeLoad } from "./tested-before-load";
import { unloadedFile } from "./unloaded-file";
import { usedBeforeDefinition } from "./used-before-definition";
import { usedBeforeLoad } from "./used-before-load";

export const STARTUP_RULES = [
  belongsInEarlyInit,
  builtInLoadedFirst,
  closedLet,
  deferredMode,
  discardedQuotation,
  hookOfRemappedMode,
  loadedByChance,
  neverLoaded,
  setAfterLoad,
  setBeforeFunction,
  testedBeforeLoad,
  unloadedFile,
  usedBeforeDefinition,
  usedBeforeLoad,
];
