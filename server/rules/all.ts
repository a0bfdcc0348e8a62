/** Every rule, by subject. */

import { aliasAfterOption } from "./declarations/alias-after-option";
import { aliasWithoutWhen } from "./declarations/alias-without-when";
import { autoloadNeedsPackage } from "./declarations/autoload-needs-package";
import { badName } from "./declarations/bad-name";
import { defvarWithKeywords } from "./declarations/defvar-with-keywords";
import { duplicateDefinition } from "./declarations/duplicate-definition";
import { groupCycle } from "./declarations/group-cycle";
import { minorModeMisread } from "./declarations/minor-mode-misread";
import { missingArgument } from "./declarations/missing-argument";
import { missingGroup } from "./declarations/missing-group";
import { missingType } from "./declarations/missing-type";
import { needsNewerEmacs } from "./declarations/needs-newer-emacs";
import { badFaceAttribute } from "./faces/bad-face-attribute";
import { badFaceSpec } from "./faces/bad-face-spec";
import { limitExceeded } from "./files/limit-exceeded";
import { syntaxError } from "./files/syntax-error";
import { unreadableFile } from "./files/unreadable-file";
import { unusedSuppression } from "./files/unused-suppression";
import { badKey } from "./keys/bad-key";
import { keyUnderNonPrefix } from "./keys/key-under-non-prefix";
import { misreadKey } from "./keys/misread-key";
import { badFunction } from "./keywords/bad-function";
import { badKeywordArgument } from "./keywords/bad-keyword-argument";
import { badLink } from "./keywords/bad-link";
import { badPackageVersion } from "./keywords/bad-package-version";
import { badVersion } from "./keywords/bad-version";
import { malformedKeyword } from "./keywords/malformed-keyword";
import { repeatedKeyword } from "./keywords/repeated-keyword";
import { setterCallsLaterFunction } from "./keywords/setter-calls-later-function";
import { setterNeverStores } from "./keywords/setter-never-stores";
import { undefinedGroup } from "./keywords/undefined-group";
import { undefinedName } from "./keywords/undefined-name";
import { unknownKeyword } from "./keywords/unknown-keyword";
import { unquotedArgument } from "./keywords/unquoted-argument";
import { badModeEntry } from "./locals/bad-mode-entry";
import { ignoredLocalVariables } from "./locals/ignored-local-variables";
import { malformedLocalVariables } from "./locals/malformed-local-variables";
import { missingDot } from "./locals/missing-dot";
import { unevaluatedLocalValue } from "./locals/unevaluated-local-value";
import { unsafeLocalValue } from "./locals/unsafe-local-value";
import type { Rule } from "./rule";
import { badSafePredicate } from "./safety/bad-safe-predicate";
import { safeAndRisky } from "./safety/safe-and-risky";
import { safePredicateNotAutoloaded } from "./safety/safe-predicate-not-autoloaded";
import { safeRejectsValues } from "./safety/safe-rejects-values";
import { safeTooPermissive } from "./safety/safe-too-permissive";
import { malformedSetting } from "./settings/malformed-setting";
import { misplacedSetting } from "./settings/misplaced-setting";
import { obsoleteOption } from "./settings/obsolete-option";
import { setqSkipsSetter } from "./settings/setq-skips-setter";
import { unknownOption } from "./settings/unknown-option";
import { badFormat } from "./types/bad-format";
import { badTypeArgument } from "./types/bad-type-argument";
import { emptyType } from "./types/empty-type";
import { malformedType } from "./types/malformed-type";
import { misplacedTypeKeyword } from "./types/misplaced-type-keyword";
import { missingBackquote } from "./types/missing-backquote";
import { quotedConst } from "./types/quoted-const";
import { unknownType } from "./types/unknown-type";
import { unknownTypeKeyword } from "./types/unknown-type-keyword";
import { unquotedType } from "./types/unquoted-type";
import { unreachableAlternative } from "./types/unreachable-alternative";
import { unshownDoc } from "./types/unshown-doc";
import { uselessOptions } from "./types/useless-options";
import { callInQuotedValue } from "./values/call-in-quoted-value";
import { defaultBranchMismatch } from "./values/default-branch-mismatch";
import { defaultMismatch } from "./values/default-mismatch";
import { suspiciousRegexp } from "./values/suspicious-regexp";
import { unquotedValue } from "./values/unquoted-value";
import { valueMismatch } from "./values/value-mismatch";

export const RULES_BY_SUBJECT: Readonly<Record<string, readonly Rule[]>> = {
  Files: [limitExceeded, syntaxError, unreadableFile, unusedSuppression],
  Declarations: [
    aliasAfterOption,
    aliasWithoutWhen,
    autoloadNeedsPackage,
    badName,
    defvarWithKeywords,
    duplicateDefinition,
    groupCycle,
    minorModeMisread,
    missingArgument,
    missingGroup,
    missingType,
    needsNewerEmacs,
  ],
  Keywords: [
    badFunction,
    badKeywordArgument,
    badLink,
    badPackageVersion,
    badVersion,
    malformedKeyword,
    repeatedKeyword,
    setterCallsLaterFunction,
    setterNeverStores,
    undefinedGroup,
    undefinedName,
    unknownKeyword,
    unquotedArgument,
  ],
  Types: [
    badFormat,
    badTypeArgument,
    emptyType,
    malformedType,
    misplacedTypeKeyword,
    missingBackquote,
    quotedConst,
    unknownTypeKeyword,
    unknownType,
    unquotedType,
    unreachableAlternative,
    unshownDoc,
    uselessOptions,
  ],
  Values: [callInQuotedValue, defaultBranchMismatch, defaultMismatch, suspiciousRegexp, unquotedValue, valueMismatch],
  Faces: [badFaceAttribute, badFaceSpec],
  Settings: [malformedSetting, misplacedSetting, obsoleteOption, setqSkipsSetter, unknownOption],
  "Local variables": [
    badModeEntry,
    ignoredLocalVariables,
    malformedLocalVariables,
    missingDot,
    unevaluatedLocalValue,
    unsafeLocalValue,
  ],
  Safety: [badSafePredicate, safeAndRisky, safePredicateNotAutoloaded, safeRejectsValues, safeTooPermissive],
  Keys: [badKey, keyUnderNonPrefix, misreadKey],
};

export const RULES: readonly Rule[] = Object.values(RULES_BY_SUBJECT).flat();
