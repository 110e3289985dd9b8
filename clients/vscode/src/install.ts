import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { causeOf } from "./messages";
import { type Command, executable, onPath } from "./programs";
import { serverSettings } from "./settings";

const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
const IS_SUITABLE = "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 11))";
const FORMAT = 1;

interface Receipt {
  format: number;
  folder: string;
  wheelDigest: string;
}

/**
 * The bundled wheel, in a virtual environment in the extension's storage. Each install gets a new folder and writes
 * its receipt last, so one that fails, is cancelled or races another window never harms a working one.
 */
export class PrivateInstall {
  private readonly storage: string;
  private readonly receiptFile: string;
  private installing: Promise<void> | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.storage = context.globalStorageUri.fsPath;
    this.receiptFile = path.join(this.storage, "installed.json");
  }

  /** How to run the installed copy, if there is one. It is first brought up to date with the extension. */
  async command(): Promise<Command | undefined> {
    let receipt = await this.readReceipt();
    if (receipt && receipt.wheelDigest !== (await digest(await this.wheel()))) {
      try {
        await this.install();
        receipt = await this.readReceipt();
      } catch (error) {
        this.log.warn(`Keeping the earlier server, as the update failed: ${causeOf(error)}`);
      }
    }
    const python = receipt && (await executable(pythonIn(path.join(this.storage, receipt.folder))));
    // -I keeps the working folder, which may be the workspace, off the import path.
    return python ? [python, "-I", "-m", "eigenword"] : undefined;
  }

  /** Rejects with a `CancellationError` if the user cancels. */
  install(): Promise<void> {
    const options = { location: vscode.ProgressLocation.Notification, title: "Installing eigenword", cancellable: true };
    return (this.installing ??= Promise.resolve(
      vscode.window.withProgress(options, (_, token) => this.installInNewFolder(token)),
    ).finally(() => (this.installing = undefined)));
  }

  private async installInNewFolder(token: vscode.CancellationToken): Promise<void> {
    const wheel = await this.wheel();
    // An update makes a new environment, which would otherwise lack an extra that the user has added.
    const wanted = serverSettings().deep ? `${wheel}[deep]` : wheel;
    const earlier = await this.readReceipt();
    await fs.mkdir(this.storage, { recursive: true });
    const folder = await fs.mkdtemp(path.join(this.storage, "server-"));
    try {
      await this.run([await this.findPython(token), "-I", "-m", "venv", folder], token);
      await this.run([pythonIn(folder), "-I", "-m", "pip", "install", "--no-input", "--prefer-binary", wanted], token);
      const receipt: Receipt = { format: FORMAT, folder: path.basename(folder), wheelDigest: await digest(wheel) };
      const unfinished = path.join(folder, "receipt.json");
      await fs.writeFile(unfinished, JSON.stringify(receipt));
      await fs.rename(unfinished, this.receiptFile);
    } catch (error) {
      await this.remove(folder);
      throw token.isCancellationRequested ? new vscode.CancellationError() : error;
    }
    if (earlier) await this.remove(path.join(this.storage, earlier.folder));
  }

  private async findPython(token: vscode.CancellationToken): Promise<string> {
    for (const name of PYTHONS) {
      const python = await onPath(name);
      if (!python || token.isCancellationRequested) continue;
      try {
        await this.run([python, "-I", "-c", IS_SUITABLE], token);
        return python;
      } catch {
        this.log.info(`${python} is older than 3.11, or has no venv module.`);
      }
    }
    throw new Error("it needs Python 3.11 or later on PATH, with the venv module (python3-venv on Debian and Ubuntu)");
  }

  /** Rejects with the last line of the program's complaint. All of its output goes to the log. */
  private run([program, ...parameters]: Command, token: vscode.CancellationToken): Promise<void> {
    this.log.info(`Running ${[program, ...parameters].join(" ")}`);
    const env = { ...process.env, PIP_DISABLE_PIP_VERSION_CHECK: "1", PIP_USER: "0" };
    const options = { cwd: this.storage, env, maxBuffer: Infinity, windowsHide: true };
    return new Promise((resolve, reject) => {
      const child = execFile(program, parameters, options, (error, output, complaint) => {
        cancellation.dispose();
        if (output || complaint) this.log.info((output + complaint).trim());
        if (error) reject(new Error((complaint.trim() || output.trim() || error.message).split("\n").at(-1)));
        else resolve();
      });
      const cancellation = token.onCancellationRequested(() => child.kill());
    });
  }

  private async wheel(): Promise<string> {
    const folder = this.context.asAbsolutePath("dist");
    const name = (await fs.readdir(folder)).find((file) => file.endsWith(".whl"));
    if (!name) throw new Error(`${folder} holds no wheel; install the extension again`);
    return path.join(folder, name);
  }

  private async readReceipt(): Promise<Receipt | undefined> {
    try {
      const receipt = JSON.parse(await fs.readFile(this.receiptFile, "utf8")) as Receipt;
      return receipt.format === FORMAT && /^server-\w+$/.test(receipt.folder) ? receipt : undefined;
    } catch {
      return undefined;
    }
  }

  /** Windows cannot delete an environment that another window still runs. */
  private async remove(folder: string): Promise<void> {
    await fs.rm(folder, { recursive: true, force: true }).catch((error: unknown) => {
      this.log.warn(`Could not remove ${folder}: ${causeOf(error)}`);
    });
  }
}

function pythonIn(environment: string): string {
  return path.join(environment, process.platform === "win32" ? "Scripts" : "bin", "python");
}

async function digest(file: string): Promise<string> {
  return createHash("sha256")
    .update(await fs.readFile(file))
    .digest("hex");
}
