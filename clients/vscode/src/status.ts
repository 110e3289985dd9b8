import * as vscode from "vscode";
import { findingsIn } from "./findings";
import { counted } from "./messages";
import type { Server, State } from "./server";
import { isChecked } from "./settings";

const LIST_COMMANDS = { title: "Commands", command: "workbench.action.quickOpen", arguments: [">eigenword: "] };

/** A status bar item that shows beside the documents that are checked. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right);
  item.name = "eigenword";

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isChecked(document)) {
      item.hide();
      return;
    }
    const [text, description] = describe(server.state, findingsIn(document).length);
    const isBroken = server.state === "missing" || server.state === "failed";
    const label = `eigenword: ${description}`;
    item.text = text;
    item.tooltip = label;
    item.accessibilityInformation = { label, role: "button" };
    item.backgroundColor = isBroken ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    item.command = isBroken || server.state === "off" ? "eigenword.restart" : LIST_COMMANDS;
    item.show();
  }

  update();
  return vscode.Disposable.from(
    item,
    server.onDidChangeState(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update), // Also fires when a document's language changes.
    vscode.languages.onDidChangeDiagnostics(update),
  );
}

function describe(state: State, count: number): [text: string, description: string] {
  switch (state) {
    case "idle":
    case "starting":
      return ["$(loading~spin) eigenword", "starting"];
    case "missing":
      return ["$(warning) eigenword", "not installed. Click to install it."];
    case "failed":
      return ["$(warning) eigenword", "stopped. Click to start it again."];
    case "off":
      return ["$(circle-slash) eigenword", "off. Click to turn it on."];
    case "running":
      if (!count) return ["$(check) eigenword", "no findings in this file"];
      return [`$(edit) eigenword ${count}`, `${counted(count, "finding")} in this file`];
  }
}
