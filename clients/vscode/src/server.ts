import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification } from "vscode-languageclient/node";
import { Client, spawnServer } from "./client";
import type { DeepSetup } from "./deep";
import type { PrivateInstall } from "./install";
import { locateServer } from "./locate";
import { causeOf, offerInstall, showFailure } from "./messages";
import type { Command } from "./programs";
import { DEEP_MISSING } from "./protocol";

export type State = "idle" | "starting" | "running" | "missing" | "failed" | "off";

const IS_OFF = "isOff";
const MOST_CRASHES = 3;
const CRASH_MEMORY_MS = 3 * 60 * 1000;

/** The server's life: finding it, starting it, and starting it again when it dies. */
export class Server {
  private readonly stateChanges = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChanges.event;
  state: State;

  private child: ChildProcess | undefined;
  private client: Client | undefined;
  private crashTimes: number[] = [];
  private queue = Promise.resolve();
  /** Aborted when a later start or stop is asked for, after which the earlier one's fate is no news. */
  private attempt = new AbortController();

  constructor(
    private readonly install: PrivateInstall,
    private readonly deep: DeepSetup,
    private readonly memory: vscode.Memento,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.state = memory.get(IS_OFF) ? "off" : "idle";
  }

  restart(): Promise<void> {
    this.crashTimes = [];
    if (this.state === "off") void this.memory.update(IS_OFF, undefined);
    return this.queueStart();
  }

  /** Until `restart`, even if the workspace is closed and opened again. */
  async turnOff(): Promise<void> {
    const stopped = this.stop();
    this.setState("off");
    await Promise.all([stopped, this.memory.update(IS_OFF, true)]);
  }

  /** The connection, started if need be. If there is none, the user has been told why. */
  async whenRunning(): Promise<Client | undefined> {
    if (this.state === "off" && !(await vscode.window.showInformationMessage("eigenword is off here.", "Turn On"))) {
      return undefined;
    }
    await (this.state === "running" || this.state === "starting" ? this.queue : this.restart());
    return this.client?.isRunning() ? this.client : undefined;
  }

  stop(): Promise<void> {
    this.attempt.abort();
    // A program that never answers would hold up the queue for ever.
    if (this.state === "starting" && !this.client?.isRunning()) this.child?.kill();
    return (this.queue = this.queue.then(() => this.endProcess()));
  }

  /** The server then asks for the settings of each folder. */
  async announceSettings(): Promise<void> {
    await this.queue;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  private queueStart(): Promise<void> {
    const stopped = this.stop();
    const { signal } = (this.attempt = new AbortController());
    this.setState("starting");
    return (this.queue = stopped
      .then(() => this.start(signal))
      .catch((error: unknown) => {
        if (!signal.aborted) this.fail(`eigenword could not start: ${causeOf(error)}.`);
      }));
  }

  private async start(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const command = await locateServer(this.install, this.log);
    signal.throwIfAborted();
    if (command) await this.connect(command, signal);
    else {
      this.setState("missing");
      void this.installIfWanted();
    }
  }

  private async connect(command: Command, signal: AbortSignal): Promise<void> {
    const child = (this.child = await spawnServer(command));
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const giveUp = () => {
        reject(new Error(`“${command.join(" ")} lsp” ended without answering`));
      };
      this.client = new Client(child, this.log, () => {
        if (this.state !== "running") giveUp();
        else if (!signal.aborted) this.recover();
      });
      this.client.onNotification(DEEP_MISSING, async (missing) => {
        if ((await this.deep.offer(missing)) && this.state !== "off") await this.restart();
      });
      this.client.start().then(resolve, giveUp);
    });
    signal.throwIfAborted();
    this.setState("running");
  }

  private async endProcess(): Promise<void> {
    const { child, client } = this;
    this.child = this.client = undefined;
    try {
      if (client?.isRunning()) await client.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop when asked: ${causeOf(error)}`);
    }
    child?.kill("SIGKILL");
  }

  private recover(): void {
    this.client = undefined;
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashTimes.length <= MOST_CRASHES) void this.queueStart();
    else this.fail("eigenword keeps stopping, so it is left stopped. “eigenword: Restart Server” starts it again.");
  }

  private async installIfWanted(): Promise<void> {
    if (!(await offerInstall())) return;
    try {
      await this.install.install();
      if (this.state !== "off") await this.restart();
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) this.fail(`eigenword was not installed: ${causeOf(error)}.`);
    }
  }

  private fail(message: string): void {
    this.log.error(message);
    this.setState("failed");
    void showFailure(message);
  }

  private setState(state: State): void {
    this.state = state;
    this.stateChanges.fire();
  }
}
