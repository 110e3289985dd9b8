// What the server adds to the Language Server Protocol. docs/server.md describes each.
import { type Command, NotificationType } from "vscode-languageclient/node";

export const CAPABILITIES = { fixesAsCommands: true, showsRelatedInformation: true, installsDeep: true };

export const IGNORING_COMMANDS = [
  "eigenword.ignoreFinding",
  "eigenword.ignoreUntilRestart",
  "eigenword.neverSuggest",
  "eigenword.addWord",
];
export const MORE_IGNORES = "eigenword.moreIgnores";
export const LIST_IGNORES = "eigenword.listIgnores";
export const REMOVE_IGNORE = "eigenword.removeIgnore";
export const CHECK_FOLDERS = "eigenword.checkFolders";
export const CLEAR_FOLDERS = "eigenword.clearFolders";

/** It has private fields too, so it must go back to the server whole. */
export interface Ignore {
  title: string;
  file: string | null;
}

export interface Ignored {
  message: string;
  ignore: Ignore;
}

export interface MoreIgnores {
  choices: Command[];
}

export interface FoldersChecked {
  files: number;
  findings: number;
  cancelled: boolean;
  problems: string[];
}

export interface DeepMissing {
  extra: boolean;
  model: boolean;
  language: string;
  python: string;
}

export const DEEP_MISSING = new NotificationType<DeepMissing>("eigenword/deepMissing");
