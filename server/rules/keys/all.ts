import { badKey } from "./bad-key";
import { badKeyTarget } from "./bad-key-target";
import { badKeymap } from "./bad-keymap";
import { ignoredKeyKeyword } from "./ignored-key-keyword";
import { keyUnderNonPrefix } from "./key-under-non-prefix";
import { misreadKey } from "./misread-key";

export const KEY_RULES = [badKey, badKeymap, badKeyTarget, ignoredKeyKeyword, keyUnderNonPrefix, misreadKey];
