import * as vscode from "vscode";
import { highlightEnvironments } from "./environments";
import { fixAll } from "./fixAll";
import { PrivateInstall } from "./install";
import { Server } from "./server";
import { isChecked, SECTION } from "./settings";
import { showStatus } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("eigenword", { log: true });
  const server = (running = new Server(new PrivateInstall(context, log), log));

  // A window with nothing to check gets no process, and no offer to install one.
  const startIfNeeded = () => {
    if (server.state === "idle" && vscode.workspace.textDocuments.some(isChecked)) void server.restart();
  };
  const restartIfStarted = () => {
    if (server.state === "idle") startIfNeeded();
    else void server.restart();
  };

  context.subscriptions.push(
    log,
    highlightEnvironments(),
    showStatus(server),
    vscode.commands.registerCommand("eigenword.fixAll", fixAll),
    vscode.commands.registerCommand("eigenword.restart", () => server.restart()),
    vscode.commands.registerCommand("eigenword.showLog", () => {
      log.show(true);
    }),
    vscode.workspace.onDidOpenTextDocument(startIfNeeded),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
    vscode.workspace.onDidChangeConfiguration((event) => {
      const changed = (name: string) => event.affectsConfiguration(`${SECTION}.${name}`);
      if (changed("serverPath") || changed("fileTypes")) restartIfStarted();
      else if (event.affectsConfiguration(SECTION)) void server.sendSettings();
    }),
  );
  startIfNeeded();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
