/** Which documentation is checked: that in a package's folder. */
import type { Scope } from "../../lisp/scope";
import { isInPackageFolder } from "../../names/documented";
import { type Documentation, documentationOf, isDocumentPath } from "../../source/documents/documentation";

export function packageDocumentation({ file, world }: Scope): Documentation | undefined {
  if (!isDocumentPath(file.path) || !isInPackageFolder(file.path, world)) return undefined;
  const found = documentationOf(file);
  return found?.isGenerated ? { ...found, examples: [], mentions: [] } : found;
}
