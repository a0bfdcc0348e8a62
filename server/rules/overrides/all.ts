import { overwrittenFace } from "./overwritten-face";
import { overwrittenKey } from "./overwritten-key";
import { overwrittenSetting } from "./overwritten-setting";
import { shadowedEntry } from "./shadowed-entry";

export const OVERRIDE_RULES = [overwrittenSetting, overwrittenKey, overwrittenFace, shadowedEntry];
