import * as vscode from "vscode";

export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
}

/** A notification turns `[label](command:…)` into a link, and messages quote file names and projects' settings. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

/** A picker and the status bar turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** For news that needs no answer. */
export function say(message: string): void {
  vscode.window.setStatusBarMessage(withoutIcons(`eigenword: ${message}`), 8000);
}

function openSetting(name: string): void {
  void vscode.commands.executeCommand("workbench.action.openSettings", name);
}

export async function showFailure(message: string, setting = "eigenword.serverPath"): Promise<void> {
  const choice = await vscode.window.showErrorMessage(withoutLinks(message), "Show Log", "Open Settings");
  if (choice === "Show Log") await vscode.commands.executeCommand("eigenword.showLog");
  if (choice === "Open Settings") openSetting(setting);
}

/** Whether the user wants the bundled server. */
export async function offerInstall(): Promise<boolean> {
  const choice = await vscode.window.showInformationMessage(
    "eigenword is not on PATH. Install the copy that comes with this extension? " +
      "It goes into a private Python environment, and uv or pip fetches the libraries that it needs.",
    "Install",
    "Set Path",
  );
  if (choice === "Set Path") openSetting("eigenword.serverPath");
  return choice === "Install";
}
