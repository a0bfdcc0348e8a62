/** Every rule, by subject. */

import { DECLARATION_RULES } from "./declarations/all";
import { DOCUMENT_RULES } from "./documents/all";
import { badDoomModule } from "./doom/bad-doom-module";
import { FACE_RULES } from "./faces/all";
import { FILE_RULES } from "./files/all";
import { HOOK_RULES } from "./hooks/all";
import { KEY_RULES } from "./keys/all";
import { KEYWORD_RULES } from "./keywords/all";
import { LOCAL_RULES } from "./locals/all";
import { ORG_RULES } from "./org/all";
import { OVERRIDE_RULES } from "./overrides/all";
import { REACH_RULES } from "./reach/all";
import { RELEASE_RULES } from "./releases/all";
import type { Rule } from "./rule";
import { SAFETY_RULES } from "./safety/all";
import { SETTING_RULES } from "./settings/all";
import { STARTUP_RULES } from "./startup/all";
import { THEME_RULES } from "./themes/all";
import { TYPE_RULES } from "./types/all";
import { USE_PACKAGE_RULES } from "./use-package/all";
import { VALUE_RULES } from "./values/all";

export const RULES_BY_SUBJECT: Readonly<Record<string, readonly Rule[]>> = {
  Files: FILE_RULES,
  Declarations: DECLARATION_RULES,
  Keywords: KEYWORD_RULES,
  Types: TYPE_RULES,
  Values: VALUE_RULES,
  Faces: FACE_RULES,
  Settings: SETTING_RULES,
  "Load order": STARTUP_RULES,
  "Lines that undo each other": OVERRIDE_RULES,
  "One buffer or all": REACH_RULES,
  "Local variables": LOCAL_RULES,
  Safety: SAFETY_RULES,
  Themes: THEME_RULES,
  "use-package": USE_PACKAGE_RULES,
  Doom: [badDoomModule],
  Hooks: HOOK_RULES,
  Keys: KEY_RULES,
  "Org files": ORG_RULES,
  Documentation: DOCUMENT_RULES,
  Releases: RELEASE_RULES,
};

export const RULES: readonly Rule[] = Object.values(RULES_BY_SUBJECT).flat();
