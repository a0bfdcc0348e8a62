import { badFunction } from "./bad-function";
import { badKeywordArgument } from "./bad-keyword-argument";
import { badLink } from "./bad-link";
import { badPackageVersion } from "./bad-package-version";
import { badVersion } from "./bad-version";
import { malformedKeyword } from "./malformed-keyword";
import { repeatedKeyword } from "./repeated-keyword";
import { setterCallsLaterFunction } from "./setter-calls-later-function";
import { setterLoadsOwnFile } from "./setter-loads-own-file";
import { setterNeverStores } from "./setter-never-stores";
import { setterOverwritesOption } from "./setter-overwrites-option";
import { undefinedGroup } from "./undefined-group";
import { undefinedName } from "./undefined-name";
import { unknownKeyword } from "./unknown-keyword";
import { unquotedArgument } from "./unquoted-argument";

export const KEYWORD_RULES = [
  badFunction,
  badKeywordArgument,
  badLink,
  badPackageVersion,
  badVersion,
  malformedKeyword,
  repeatedKeyword,
  setterCallsLaterFunction,
  setterLoadsOwnFile,
  setterNeverStores,
  setterOverwritesOption,
  undefinedGroup,
  undefinedName,
  unknownKeyword,
  unquotedArgument,
];
