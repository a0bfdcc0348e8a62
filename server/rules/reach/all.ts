import { globalChangeInModeHook } from "./global-change-in-mode-hook";
import { loopOverKeymapNames } from "./loop-over-keymap-names";
import { reachesOneBuffer } from "./reaches-one-buffer";

export const REACH_RULES = [reachesOneBuffer, globalChangeInModeHook, loopOverKeymapNames];
