import * as vscode from "vscode";
import type { ExecuteCommandSignature } from "vscode-languageclient/node";
import type { Client } from "./client";
import { say, withoutIcons, withoutLinks } from "./messages";
import {
  type Ignore,
  type Ignored,
  IGNORING_COMMANDS,
  LIST_IGNORES,
  MORE_IGNORES,
  type MoreIgnores,
  REMOVE_IGNORE,
} from "./protocol";
import { isChecked } from "./settings";

/** Runs a command from the quick fix menu. After one that ignores, it says what was stored and offers to undo that. */
export async function runMenuCommand(command: string, args: unknown[], run: ExecuteCommandSignature): Promise<unknown> {
  if (command === MORE_IGNORES) {
    const rows = (args[0] as MoreIgnores).choices.map((choice) => ({ label: withoutIcons(choice.title), choice }));
    const choice = (await vscode.window.showQuickPick(rows, { placeHolder: "Ignore how?" }))?.choice;
    return choice && runMenuCommand(choice.command, choice.arguments ?? [], run);
  }
  if (!IGNORING_COMMANDS.includes(command)) return run(command, args);
  const ignored = (await run(command, [{ ...(args[0] as object), quiet: true }])) as Ignored | null;
  if (ignored) void offerUndo(ignored);
  return ignored;
}

async function offerUndo({ message, ignore }: Ignored): Promise<void> {
  if (await vscode.window.showInformationMessage(withoutLinks(message), "Undo")) await remove(ignore);
}

/** Through VS Code's command, which reaches the server that runs now even if that is a later one. */
async function remove(ignore: Ignore): Promise<void> {
  say((await vscode.commands.executeCommand<{ message: string }>(REMOVE_IGNORE, { ignore, quiet: true })).message);
}

/** Lists what is ignored for the active document, or else for the workspace, and takes back the one chosen. */
export async function unignore(client: Client): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const where = document && isChecked(document) ? { uri: client.code2ProtocolConverter.asUri(document.uri) } : {};
  const rows = (await client.execute<Ignore[]>(LIST_IGNORES, where)).map((ignore) => ({
    label: withoutIcons(ignore.title),
    detail: ignore.file ? withoutIcons(vscode.workspace.asRelativePath(ignore.file)) : "until restart",
    ignore,
  }));
  if (!rows.length) {
    void vscode.window.showInformationMessage("eigenword is ignoring nothing here.");
    return;
  }
  const chosen = await vscode.window.showQuickPick(rows, { placeHolder: "Stop ignoring…", matchOnDetail: true });
  if (chosen) await remove(chosen.ignore);
}
