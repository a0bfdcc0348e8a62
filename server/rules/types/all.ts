import { badFormat } from "./bad-format";
import { badTypeArgument } from "./bad-type-argument";
import { constMeant } from "./const-meant";
import { emptyType } from "./empty-type";
import { faceSpecInOption } from "./face-spec-in-option";
import { malformedType } from "./malformed-type";
import { misplacedTypeKeyword } from "./misplaced-type-keyword";
import { missingBackquote } from "./missing-backquote";
import { quotedConst } from "./quoted-const";
import { symbolForFunction } from "./symbol-for-function";
import { typeContradictsDoc } from "./type-contradicts-doc";
import { unknownType } from "./unknown-type";
import { unknownTypeKeyword } from "./unknown-type-keyword";
import { unquotedType } from "./unquoted-type";
import { unreachableAlternative } from "./unreachable-alternative";
import { unshownDoc } from "./unshown-doc";
import { uselessOptions } from "./useless-options";

export const TYPE_RULES = [
  badFormat,
  badTypeArgument,
  constMeant,
  emptyType,
  faceSpecInOption,
  malformedType,
  misplacedTypeKeyword,
  missingBackquote,
  quotedConst,
  symbolForFunction,
  typeContradictsDoc,
  unknownTypeKeyword,
  unknownType,
  unquotedType,
  unreachableAlternative,
  unshownDoc,
  uselessOptions,
];
