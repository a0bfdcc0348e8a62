import { languageByName } from "../../server/model/language";
import { SourceFile } from "../../server/model/source-file";
import { readText } from "../../server/workspace/read-text";
import { findLispFiles } from "../../server/workspace/walk";
import { EMACS } from "./emacs";

export function* emacsFiles() {
  for (const path of findLispFiles(EMACS)) {
    const { text, obstacle } = readText(path);
    if (obstacle) throw new Error(`${path}: ${obstacle.message}`);
    yield new SourceFile(path, text, languageByName(path));
  }
}
