import * as vscode from "vscode";
import { findingsIn } from "./findings";
import { counted, say } from "./messages";

const KIND = vscode.CodeActionKind.SourceFixAll.append("eigenword");

/** Applies the fixes that the server holds safe, as one step to undo. */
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
  const fixed = edit?.get(uri).length ?? 0;
  // The server publishes all of the findings before it answers.
  const left = findingsIn(document).length - fixed;
  if (edit && !(document.version === version && (await vscode.workspace.applyEdit(edit)))) {
    say("fixed nothing, as the text changed or is read-only");
  } else if (left > 0) void pointToTheRest(fixed, left);
  else say(fixed ? `fixed ${fixed}` : "nothing to fix");
}

async function pointToTheRest(fixed: number, left: number): Promise<void> {
  const rest = `left ${left} that ${left === 1 ? "is" : "are"} not safe to fix unasked`;
  const message = `eigenword fixed ${counted(fixed, "finding")}, and ${rest}.`;
  if (await vscode.window.showInformationMessage(message, "Show Problems")) {
    await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
  }
}
