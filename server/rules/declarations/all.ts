import { aliasAfterOption } from "./alias-after-option";
import { aliasWithoutWhen } from "./alias-without-when";
import { autoloadNeedsPackage } from "./autoload-needs-package";
import { badAlias } from "./bad-alias";
import { badName } from "./bad-name";
import { defvarWithKeywords } from "./defvar-with-keywords";
import { duplicateDefinition } from "./duplicate-definition";
import { groupCycle } from "./group-cycle";
import { minorModeMisread } from "./minor-mode-misread";
import { missingArgument } from "./missing-argument";
import { missingGroup } from "./missing-group";
import { missingType } from "./missing-type";
import { modeNotRestored } from "./mode-not-restored";
import { needsNewerEmacs } from "./needs-newer-emacs";
import { obsoleteFaceAttribute } from "./obsolete-face-attribute";
import { optionReadOnlyOnLoading } from "./option-read-only-on-loading";
import { overriddenDeclaration } from "./overridden-declaration";
import { unrelatedGroup } from "./unrelated-group";

export const DECLARATION_RULES = [
  aliasAfterOption,
  aliasWithoutWhen,
  autoloadNeedsPackage,
  badAlias,
  badName,
  defvarWithKeywords,
  duplicateDefinition,
  groupCycle,
  minorModeMisread,
  missingArgument,
  missingGroup,
  missingType,
  modeNotRestored,
  needsNewerEmacs,
  obsoleteFaceAttribute,
  optionReadOnlyOnLoading,
  overriddenDeclaration,
  unrelatedGroup,
];
