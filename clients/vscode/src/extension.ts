import * as vscode from "vscode";
import type { Client } from "./client";
import { DeepSetup } from "./deep";
import { highlightEnvironments } from "./environments";
import { fixAll } from "./fixAll";
import { unignore } from "./ignores";
import { PrivateInstall } from "./install";
import { causeOf, say, showFailure } from "./messages";
import { CLEAR_FOLDERS } from "./protocol";
import { Server } from "./server";
import { documentSelector, isChecked, SECTION } from "./settings";
import { showStatus } from "./status";
import { checkWorkspace } from "./workspace";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("eigenword", { log: true });
  const install = new PrivateInstall(context, log);
  const deep = new DeepSetup(context.globalStorageUri.fsPath, log);
  const server = (running = new Server(install, deep, context.workspaceState, log));
  let selector = JSON.stringify(documentSelector());

  // A window with nothing to check gets no process, and no offer to install one.
  const startIfNeeded = () => {
    if (server.state === "idle" && vscode.workspace.textDocuments.some(isChecked)) void server.restart();
  };
  const restartIfStarted = () => {
    selector = JSON.stringify(documentSelector());
    if (server.state === "idle") startIfNeeded();
    else if (server.state !== "off") void server.restart();
  };
  const withClient = (command: (client: Client) => Promise<unknown>) => async () => {
    const client = await server.whenRunning();
    try {
      if (client) await command(client);
    } catch (error) {
      void showFailure(`eigenword: ${causeOf(error)}.`);
    }
  };
  const commands = {
    fixAll: withClient(fixAll),
    checkWorkspace: withClient(checkWorkspace),
    clearWorkspace: async () => {
      if (server.state === "running") await withClient((client) => client.execute(CLEAR_FOLDERS, {}))();
    },
    unignore: withClient(unignore),
    toggle: () => {
      say(server.state === "off" ? "on" : "off in this workspace");
      return server.state === "off" ? server.restart() : server.turnOff();
    },
    restart: () => server.restart(),
    showLog: () => {
      log.show(true);
    },
  };

  context.subscriptions.push(
    log,
    install,
    highlightEnvironments(),
    showStatus(server),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`${SECTION}.${name}`, run)),
    vscode.workspace.onDidOpenTextDocument(startIfNeeded),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
    vscode.workspace.onDidChangeWorkspaceFolders(() => {
      if (selector !== JSON.stringify(documentSelector())) restartIfStarted();
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      const changed = (name: string) => event.affectsConfiguration(`${SECTION}.${name}`);
      if (changed("serverPath") || changed("fileTypes")) restartIfStarted();
      else if (event.affectsConfiguration(SECTION)) void server.announceSettings();
    }),
  );
  startIfNeeded();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
