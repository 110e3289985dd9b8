import * as vscode from "vscode";
import { findingsIn } from "./findings";

/** Highlights the words that decided a finding while a cursor is on it. */
export function highlightEnvironments(): vscode.Disposable {
  const decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("eigenword.environmentBackground"),
    borderRadius: "3px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  // After an edit, and until the server answers, the findings' ranges point at the wrong words.
  const edited = new WeakSet<vscode.TextDocument>();
  const highlighted = new WeakSet<vscode.TextEditor>();

  function draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges = edited.has(editor.document) ? [] : environmentsAtCursors(editor);
      if (ranges.length) highlighted.add(editor);
      if (ranges.length || highlighted.delete(editor)) editor.setDecorations(decoration, ranges);
    }
  }

  return vscode.Disposable.from(
    decoration,
    vscode.window.onDidChangeTextEditorSelection(draw),
    vscode.window.onDidChangeVisibleTextEditors(draw),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (!contentChanges.length) return;
      edited.add(document);
      draw();
    }),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      const answered = new Set(uris.map(String));
      for (const document of vscode.workspace.textDocuments) {
        if (answered.has(document.uri.toString())) edited.delete(document);
      }
      draw();
    }),
  );
}

function environmentsAtCursors({ document, selections }: vscode.TextEditor): vscode.Range[] {
  return findingsIn(document)
    .filter(({ range }) => selections.some((selection) => range.contains(selection)))
    .flatMap(({ relatedInformation }) => relatedInformation?.[0]?.location.range ?? []);
}
