import * as fs from "node:fs/promises";
import * as path from "node:path";

/** A program with its first arguments. */
export type Command = readonly [string, ...string[]];

function withExtension(file: string): string {
  return process.platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
}

/** The program that `file` names, if it can be run. */
export async function executable(file: string): Promise<string | undefined> {
  const program = withExtension(file);
  try {
    await fs.access(program, fs.constants.X_OK);
    return (await fs.stat(program)).isFile() ? program : undefined;
  } catch {
    return undefined;
  }
}

/** Relative entries of PATH are passed over, as they would lead into the workspace. */
function placesOnPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return [...new Set(folders)].map((folder) => withExtension(path.join(folder, name)));
}

export async function onPath(name: string): Promise<string | undefined> {
  return (await Promise.all(placesOnPath(name).map(executable))).find(Boolean);
}

/**
 * All that may be the program, for the caller to try. The Microsoft Store's Python is an alias that runs although
 * `fs.stat` fails on it (nodejs/node#36790), so only a name that is plainly absent is left out.
 */
export async function candidatesOnPath(name: string): Promise<string[]> {
  const unlessAbsent = (file: string) =>
    fs.lstat(file).then(
      () => [file],
      (error: unknown) => (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "") ? [] : [file]),
    );
  return (await Promise.all(placesOnPath(name).map(unlessAbsent))).flat();
}
