import { createHash } from "node:crypto";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { causeOf } from "./messages";
import { type Command, executable } from "./programs";
import { pythonIn, PythonTools } from "./python";
import { serverSettings } from "./settings";

const FORMAT = 1;
const ENVIRONMENT = /^server-\w+$/;
const HAS_DEEP = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('tokenizers'))";
const HOUR_MS = 60 * 60 * 1000;
/** Longer than a window of version 0.1, which marks nothing as in use, is likely to stay open after an update. */
const KEPT_UNUSED_MS = 14 * 24 * HOUR_MS;

interface Receipt {
  format: number;
  folder: string;
  wheelDigest: string;
}

/**
 * The bundled wheel, in a virtual environment in the extension's storage. Each install gets a new folder and writes
 * its receipt last, so one that fails, is cancelled or races another window never harms a working one.
 *
 * Other windows may still run an earlier environment, and import from it at any time. So a window marks the one that
 * it uses by touching its folder, and only a folder that has long been untouched is removed.
 */
export class PrivateInstall implements vscode.Disposable {
  private readonly storage: string;
  private readonly receiptFile: string;
  private installing: Promise<void> | undefined;
  private marking: NodeJS.Timeout | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.storage = context.globalStorageUri.fsPath;
    this.receiptFile = path.join(this.storage, "installed.json");
  }

  dispose(): void {
    clearInterval(this.marking);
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
    if (!receipt) return undefined;
    const folder = path.join(this.storage, receipt.folder);
    clearInterval(this.marking);
    this.marking = setInterval(() => void markAsUsed(folder), HOUR_MS);
    await markAsUsed(folder);
    await this.removeUnused();
    const python = await executable(pythonIn(folder));
    // -I keeps the working folder, which may be the workspace, off the import path.
    return python ? [python, "-I", "-m", "eigenword"] : undefined;
  }

  /** Rejects with a `CancellationError` if the user cancels. */
  install(): Promise<void> {
    const title = "Installing eigenword";
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return (this.installing ??= Promise.resolve(
      vscode.window.withProgress(options, (_, token) => this.installInNewFolder(token)),
    ).finally(() => (this.installing = undefined)));
  }

  private async installInNewFolder(token: vscode.CancellationToken): Promise<void> {
    const tools = new PythonTools(this.storage, this.log, token);
    const wheel = await this.wheel();
    const receipt = await this.readReceipt();
    const earlier = receipt && path.join(this.storage, receipt.folder);
    const hadDeep = earlier && (await tools.succeeds([pythonIn(earlier), "-I", "-c", HAS_DEEP]));
    const deep = serverSettings().deep === true || hadDeep;
    await fs.mkdir(this.storage, { recursive: true });
    const folder = await fs.mkdtemp(path.join(this.storage, "server-"));
    try {
      await tools.makeEnvironment(folder);
      await tools.install(pythonIn(folder), [deep ? `${wheel}[deep]` : wheel]);
      // Some systems have no onnxruntime, and there the server is only slower.
      await tools.installIfPossible(pythonIn(folder), [`${wheel}[fast]`]);
      if (earlier) await markAsUsed(earlier);
      const written: Receipt = { format: FORMAT, folder: path.basename(folder), wheelDigest: await digest(wheel) };
      const unfinished = path.join(folder, "receipt.json");
      await fs.writeFile(unfinished, JSON.stringify(written));
      await fs.rename(unfinished, this.receiptFile);
    } catch (error) {
      await this.remove(folder);
      throw error;
    }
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
      return receipt.format === FORMAT && ENVIRONMENT.test(receipt.folder) ? receipt : undefined;
    } catch {
      return undefined;
    }
  }

  private async removeUnused(): Promise<void> {
    for (const name of (await fs.readdir(this.storage)).filter((name) => ENVIRONMENT.test(name))) {
      const folder = path.join(this.storage, name);
      const status = await fs.stat(folder).catch(() => undefined);
      if (status && Date.now() - status.mtimeMs > KEPT_UNUSED_MS) await this.remove(folder);
    }
  }

  private async remove(folder: string): Promise<void> {
    await fs.rm(folder, { recursive: true, force: true }).catch((error: unknown) => {
      this.log.warn(`Could not remove ${folder}: ${causeOf(error)}`);
    });
  }
}

/** A folder that has gone needs no mark. */
async function markAsUsed(folder: string): Promise<void> {
  await fs.utimes(folder, new Date(), new Date()).catch(() => undefined);
}

async function digest(file: string): Promise<string> {
  return createHash("sha256")
    .update(await fs.readFile(file))
    .digest("hex");
}
