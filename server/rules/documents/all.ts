import type { Rule } from "../rule";
import { badExample } from "./bad-example";
import { staleName } from "./stale-name";

export const DOCUMENT_RULES: readonly Rule[] = [staleName, badExample];

export function isAboutDocumentation({ code }: { readonly code: string }): boolean {
  return DOCUMENT_RULES.some((rule) => rule.code === code);
}
