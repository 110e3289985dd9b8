import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export const SECTION = "eigenword";

const CELL = "vscode-notebook-cell";
/** Where a person writes. Other schemes hold old revisions, logs and generated text. */
const SCHEMES = ["file", "untitled", "vscode-scm", CELL, "vscode-vfs"];

/** A checkbox could not leave the choice to the project. */
const SWITCH = new Map<unknown, boolean>([
  ["on", true],
  ["off", false],
  [true, true],
  [false, false],
]);

/** A workspace folder or a document in one. Without it, the settings are those of the window. */
type Scope = vscode.Uri | undefined;

const configuration = (scope: Scope) => vscode.workspace.getConfiguration(SECTION, scope);

/** VS Code warns of a value of the wrong type, but hands it over all the same. */
function strings(name: string, scope?: Scope): string[] {
  return [configuration(scope).get<unknown>(name)]
    .flat()
    .filter((value): value is string => typeof value === "string" && value !== "");
}

/** A relative path starts at the folder whose settings hold it, and otherwise at the first. */
function paths(name: string, scope: Scope): string[] {
  const isOwn = scope && configuration(scope).inspect(name)?.workspaceFolderValue !== undefined;
  const folder = isOwn ? vscode.workspace.getWorkspaceFolder(scope) : undefined;
  return strings(name, scope).flatMap((setting) => absolutePath(setting, folder) ?? []);
}

/** What any folder wants checked. `isChecked` narrows that to a document's own folder. */
export function documentSelector(): { language: string; scheme: string }[] {
  const scopes = [undefined, ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri)];
  const languages = new Set(scopes.flatMap((scope) => strings("fileTypes", scope)));
  return [...languages].flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

export function isChecked({ uri, languageId }: vscode.TextDocument): boolean {
  const scope = uri.scheme === CELL ? vscode.Uri.file(uri.fsPath) : uri;
  const types = strings("fileTypes", scope);
  return SCHEMES.includes(uri.scheme) && (types.includes(languageId) || types.includes("*"));
}

export function serverPath(): string | undefined {
  return strings("serverPath")[0];
}

/** What the server is told. It follows the project's own file for whatever is null or empty. */
export function serverSettings(scope?: Scope) {
  const value = (name: string) => configuration(scope).get<unknown>(name) ?? null;
  return {
    threshold: value("threshold"),
    language: strings("language", scope)[0] ?? null,
    spelling: SWITCH.get(value("spelling")) ?? null,
    kinds: strings("kinds", scope),
    maxSeverity: strings("maxSeverity", scope).find((severity) => severity !== "project") ?? null,
    quotations: SWITCH.get(value("quotations")) ?? null,
    wordLists: paths("wordLists", scope),
    packs: paths("packs", scope),
    deep: SWITCH.get(value("deep")) ?? null,
    model: paths("model", scope)[0] ?? null,
    trusted: vscode.workspace.isTrusted,
  };
}

export function trustedFolder(folder = vscode.workspace.workspaceFolders?.[0]): string | undefined {
  return vscode.workspace.isTrusted && folder?.uri.scheme === "file" ? folder.uri.fsPath : undefined;
}

/**
 * Expands `~`, `${userHome}` and `${workspaceFolder}`. A relative path means nothing without a trusted folder:
 * even in the user's own settings, `.venv/bin/eigenword` would let the workspace choose what runs.
 */
export function absolutePath(setting: string, folder?: vscode.WorkspaceFolder): string | undefined {
  const expanded = setting
    .replace(/^(?:~|\$\{userHome\})(?=$|[/\\])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(expanded)) return expanded;
  const start = trustedFolder(folder);
  return start && path.resolve(start, expanded);
}
