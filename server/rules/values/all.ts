import { callInQuotedValue } from "./call-in-quoted-value";
import { defaultBranchMismatch } from "./default-branch-mismatch";
import { defaultMismatch } from "./default-mismatch";
import { modeListMatchesNothing } from "./mode-list-matches-nothing";
import { suspiciousRegexp } from "./suspicious-regexp";
import { unquotedValue } from "./unquoted-value";
import { valueMismatch } from "./value-mismatch";

export const VALUE_RULES = [
  callInQuotedValue,
  defaultBranchMismatch,
  defaultMismatch,
  modeListMatchesNothing,
  suspiciousRegexp,
  unquotedValue,
  valueMismatch,
];
