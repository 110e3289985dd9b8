import * as fs from "node:fs/promises";
import * as path from "node:path";

/** A program with its first arguments. */
export type Command = readonly [string, ...string[]];

/** The program that `file` names, if it can be run. */
export async function executable(file: string): Promise<string | undefined> {
  const program = process.platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
  try {
    await fs.access(program, fs.constants.X_OK);
    return (await fs.stat(program)).isFile() ? program : undefined;
  } catch {
    return undefined;
  }
}

/** Relative entries of PATH are passed over, as they would lead into the workspace. */
export async function onPath(name: string): Promise<string | undefined> {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return (await Promise.all(folders.map((folder) => executable(path.join(folder, name))))).find(Boolean);
}
