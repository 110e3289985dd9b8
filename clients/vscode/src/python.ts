import { execFile } from "node:child_process";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { causeOf } from "./messages";
import { candidatesOnPath, type Command, onPath } from "./programs";

const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
const IS_SUITABLE = "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 11))";

export function pythonIn(environment: string): string {
  return path.join(environment, process.platform === "win32" ? "Scripts" : "bin", "python");
}

interface RunOptions {
  env?: NodeJS.ProcessEnv;
  onStandardError?: (text: string) => void;
}

/** Runs Python and its installers for one task, which the user may cancel. */
export class PythonTools {
  constructor(
    /** The working folder. Never the workspace, whose files could configure an installer or shadow a module. */
    private readonly folder: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly token: vscode.CancellationToken,
  ) {}

  /** Makes a virtual environment in an empty folder. */
  async makeEnvironment(environment: string): Promise<void> {
    const uv = await onPath("uv");
    // With pip, since uv does not read pip's settings and so may not reach the user's index.
    const options = ["--seed", "--no-project", "--allow-existing", "--python", ">=3.11"];
    if (uv && (await this.succeeds([uv, "venv", ...options, environment]))) return;
    await this.run([await this.findPython(), "-I", "-m", "venv", "--clear", environment]);
  }

  async install(python: string, requirements: string[]): Promise<void> {
    const uv = await onPath("uv");
    if (uv && (await this.succeeds([uv, "pip", "install", "--python", python, ...requirements]))) return;
    const env = { PIP_DISABLE_PIP_VERSION_CHECK: "1", PIP_USER: "0" };
    await this.run([python, "-m", "pip", "install", "--no-input", "--prefer-binary", ...requirements], { env });
  }

  installIfPossible(python: string, requirements: string[]): Promise<boolean> {
    return this.attempt(this.install(python, requirements));
  }

  succeeds(command: Command): Promise<boolean> {
    return this.attempt(this.run(command));
  }

  private async attempt(work: Promise<unknown>): Promise<boolean> {
    try {
      await work;
      return true;
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      this.log.info(`That failed: ${causeOf(error)}`);
      return false;
    }
  }

  /** Gives the program's output, or rejects with the last line of its complaint. All of both goes to the log. */
  async run([program, ...parameters]: Command, { env, onStandardError }: RunOptions = {}): Promise<string> {
    await fs.mkdir(this.folder, { recursive: true });
    if (this.token.isCancellationRequested) throw new vscode.CancellationError();
    this.log.info(`Running ${[program, ...parameters].join(" ")}`);
    // With the extension host's PYTHONPATH, pip could take a library for installed that the server will not find.
    const environment = { ...process.env, PYTHONPATH: undefined, ...env };
    const options = { cwd: this.folder, env: environment, maxBuffer: Infinity, windowsHide: true };
    return new Promise((resolve, reject) => {
      const child = execFile(program, parameters, options, (error, output, errors) => {
        cancellation.dispose();
        // A progress bar redraws its line after each carriage return.
        const complaint = errors.replace(/^.*\r(?!\n)/gm, "").trim();
        if (output || complaint) this.log.info((output + complaint).trim());
        if (!error) resolve(output);
        else if (this.token.isCancellationRequested) reject(new vscode.CancellationError());
        else reject(new Error((complaint || output.trim() || error.message).split("\n").at(-1)));
      });
      if (onStandardError) child.stderr?.on("data", onStandardError);
      const cancellation = this.token.onCancellationRequested(() => child.kill());
    });
  }

  private async findPython(): Promise<string> {
    for (const name of PYTHONS) {
      for (const python of await candidatesOnPath(name)) {
        if (await this.succeeds([python, "-I", "-c", IS_SUITABLE])) return python;
      }
    }
    throw new Error(
      "it needs uv, or Python 3.11 or later with the venv module (python3-venv on Debian and Ubuntu), on PATH",
    );
  }
}
