import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export const SECTION = "eigenword";

/** Where a person writes. Other schemes hold old revisions, logs and generated text. */
const SCHEMES = ["file", "untitled", "vscode-scm", "vscode-notebook-cell", "vscode-vfs"];

/** A checkbox could not leave the choice to the project. */
const SWITCH = new Map<unknown, boolean>([
  ["on", true],
  ["off", false],
  [true, true],
  [false, false],
]);

const configuration = () => vscode.workspace.getConfiguration(SECTION);

/** VS Code warns of a value of the wrong type, but hands it over all the same. */
function strings(name: string): string[] {
  return [configuration().get<unknown>(name)]
    .flat()
    .filter((value): value is string => typeof value === "string" && value !== "");
}

export function documentSelector(): { language: string; scheme: string }[] {
  return strings("fileTypes").flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

export function isChecked(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documentSelector(), document) > 0;
}

export function serverPath(): string | undefined {
  return strings("serverPath")[0];
}

/** What the server is told. It follows the project's own file for whatever is null or empty. */
export function serverSettings() {
  return {
    threshold: configuration().get<unknown>("threshold") ?? null,
    language: strings("language")[0] ?? null,
    packs: strings("packs").flatMap((pack) => absolutePath(pack) ?? []),
    deep: SWITCH.get(configuration().get<unknown>("deep")) ?? null,
    model: strings("model").flatMap((model) => absolutePath(model) ?? [])[0] ?? null,
    trusted: vscode.workspace.isTrusted,
  };
}

export function trustedFolder(): string | undefined {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  return vscode.workspace.isTrusted && folder?.scheme === "file" ? folder.fsPath : undefined;
}

/**
 * Expands `~`, `${userHome}` and `${workspaceFolder}`. A relative path means nothing without a trusted folder:
 * even in the user's own settings, `.venv/bin/eigenword` would let the workspace choose what runs.
 */
export function absolutePath(setting: string): string | undefined {
  const expanded = setting
    .replace(/^(?:~|\$\{userHome\})(?=$|[/\\])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(expanded)) return expanded;
  const folder = trustedFolder();
  return folder && path.resolve(folder, expanded);
}
