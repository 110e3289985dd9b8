import * as vscode from "vscode";

export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
}

/** A notification turns `[label](command:…)` into a link, and messages quote file names and projects' settings. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function openServerSetting(): void {
  void vscode.commands.executeCommand("workbench.action.openSettings", "eigenword.serverPath");
}

export async function showFailure(message: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(withoutLinks(message), "Show Log", "Open Settings");
  if (choice === "Show Log") await vscode.commands.executeCommand("eigenword.showLog");
  if (choice === "Open Settings") openServerSetting();
}

/** Whether the user wants the bundled server. */
export async function offerInstall(): Promise<boolean> {
  const choice = await vscode.window.showInformationMessage(
    "eigenword is not on PATH. Install the copy that comes with this extension? " +
      "It goes into a private Python environment, and pip fetches the libraries that it needs.",
    "Install",
    "Set Path",
  );
  if (choice === "Set Path") openServerSetting();
  return choice === "Install";
}
