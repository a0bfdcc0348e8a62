/** Quick fixes, "fix all" and refactors. */
import { type CodeAction, CodeActionKind, type CodeActionParams } from "vscode-languageserver/node";
import { refactorsAt } from "../features/refactors";
import type { Fix } from "../rules/rule";
import { suppressionFixes } from "../rules/silencing";
import { commonEnds, replace } from "../syntax/text";
import { previewSafeFixes } from "../workspace/fixer";
import { toDiagnostic } from "./diagnostics";
import { isEditable } from "./document";
import type { Session } from "./session";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.defcustom-ls`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];

export function serveActions(session: Session): void {
  session.connection.onCodeAction(
    session.handler<CodeActionParams, CodeAction[]>([], ({ range, context }, document, scope, { workspace }) => {
      // Our Emacs package applies the edits to an Org block's edit buffer, for which it has opened this copy.
      const takesEdits = isEditable(document.uri) || document.uri.startsWith("org-src:");
      if (!takesEdits || workspace.sourceOf(scope.file.path)) return [];
      const { file } = scope;
      if (file.endsLinesWithCr && !session.client.opensCrFiles) return [];
      const { start, end } = document.spanOf(range);
      session.cursorAt(file, start);
      const isWanted = (kind: string): boolean =>
        context?.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
      const toActions = ({ title, edits }: Fix, kind: string): CodeAction[] =>
        document.takes(edits) ? [{ title, kind, edit: session.workspaceEdit([[document, edits]]) }] : [];

      const findings = workspace.findings(file);
      const here = isWanted(CodeActionKind.QuickFix)
        ? findings.filter((finding) => finding.start <= end && start <= finding.end)
        : [];
      const quickFixes = (
        fixesOf: (finding: (typeof here)[number]) => readonly Fix[],
        arePreferred: boolean,
      ): CodeAction[] =>
        here.flatMap((finding) =>
          fixesOf(finding).flatMap((fix, index) =>
            toActions(fix, CodeActionKind.QuickFix).map((action) => ({
              ...action,
              diagnostics: [toDiagnostic(finding, { document, file }, session)],
              isPreferred: arePreferred && index === 0 && fix.isSafe === true,
            })),
          ),
        );
      const refactors = isWanted(CodeActionKind.RefactorRewrite)
        ? refactorsAt(scope, start).flatMap((fix) => toActions(fix, CodeActionKind.RefactorRewrite))
        : [];

      // Working it out takes a check of the whole file, so it waits for a request by kind or on a fixable finding.
      const wantsFixAll =
        isWanted(FIX_ALL) && (context?.only ? findings : here).some(({ fixes }) => fixes.some(({ isSafe }) => isSafe));
      const fixed = wantsFixAll ? previewSafeFixes(workspace, file) : file.text;
      const { prefix, suffix } = commonEnds(file.text, fixed);
      const edits = [
        replace({ start: prefix, end: file.text.length - suffix }, fixed.slice(prefix, fixed.length - suffix)),
      ];
      const fixAll = fixed === file.text ? [] : toActions({ title: "Apply all safe fixes", edits }, FIX_ALL);
      return [
        ...quickFixes(({ fixes }) => fixes, true),
        ...refactors,
        ...fixAll,
        ...quickFixes((finding) => suppressionFixes(file, finding), false),
      ];
    }),
  );
}
