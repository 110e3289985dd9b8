import * as path from "node:path";
import type { LogOutputChannel } from "vscode";
import type { PrivateInstall } from "./install";
import { type Command, executable, onPath } from "./programs";
import { absolutePath, serverPath } from "./settings";

/** Tries the setting, PATH and the extension's own copy. A setting that names no program is an error. */
export async function locateServer(install: PrivateInstall, log: LogOutputChannel): Promise<Command | undefined> {
  const chosen = (command: Command, reason: string) => {
    log.info(`Using ${command.join(" ")}, ${reason}.`);
    return command;
  };

  const configured = await configuredProgram(log);
  if (configured) return chosen([configured], "from the setting eigenword.serverPath");
  const found = await onPath("eigenword");
  if (found) return chosen([found], "found on PATH");
  log.info(`No eigenword on PATH: ${process.env.PATH ?? ""}`);
  const installed = await install.command();
  return installed && chosen(installed, "which this extension installed");
}

async function configuredProgram(log: LogOutputChannel): Promise<string | undefined> {
  const setting = serverPath();
  if (!setting) return undefined;
  const isBareName = path.basename(setting) === setting;
  const file = isBareName ? setting : absolutePath(setting);
  if (!file) {
    log.warn(`Passing over eigenword.serverPath, ${setting}: it is relative, and no trusted folder is open.`);
    return undefined;
  }
  const program = await (isBareName ? onPath(file) : executable(file));
  if (!program) throw new Error(`eigenword.serverPath names ${file}, but there is no such program`);
  return program;
}
