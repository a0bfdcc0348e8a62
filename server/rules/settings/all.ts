import { malformedSetting } from "./malformed-setting";
import { misplacedSetting } from "./misplaced-setting";
import { modeTurnedOn } from "./mode-turned-on";
import { obsoleteOption } from "./obsolete-option";
import { setqSetsOneBuffer } from "./setq-sets-one-buffer";
import { setqSkipsSetter } from "./setq-skips-setter";
import { unknownOption } from "./unknown-option";
import { unknownVariable } from "./unknown-variable";

export const SETTING_RULES = [
  malformedSetting,
  misplacedSetting,
  modeTurnedOn,
  obsoleteOption,
  setqSetsOneBuffer,
  setqSkipsSetter,
  unknownOption,
  unknownVariable,
];
