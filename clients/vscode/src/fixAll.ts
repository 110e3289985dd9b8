import * as vscode from "vscode";

const KIND = vscode.CodeActionKind.SourceFixAll.append("eigenword");

/** Applies the server's "fix all" action, as one step to undo. */
export async function fixAll(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document) return;
  const { uri, version, lineCount } = document;
  const everything = document.validateRange(new vscode.Range(0, 0, lineCount, 0));
  const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    uri,
    everything,
    KIND.value,
  );
  const edit = actions.find(({ kind }) => kind && KIND.contains(kind))?.edit;
  const count = edit?.get(uri).length;
  if (!edit || !count) say("nothing here is likely enough to fix without asking");
  else if (document.version === version && (await vscode.workspace.applyEdit(edit))) say(`fixed ${count}`);
  else say("fixed nothing, as the text changed or is read-only");
}

function say(message: string): void {
  vscode.window.setStatusBarMessage(`eigenword: ${message}`, 8000);
}
