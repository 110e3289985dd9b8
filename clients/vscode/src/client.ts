import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as os from "node:os";
import { type Hover, type LogOutputChannel, MarkdownString, Uri } from "vscode";
import {
  CloseAction,
  ErrorAction,
  ExecuteCommandRequest,
  type InitializeParams,
  LanguageClient,
  Message,
  RevealOutputChannelOn,
  ShowMessageNotification,
  type ShowMessageParams,
} from "vscode-languageclient/node";
import { runMenuCommand } from "./ignores";
import { withoutLinks } from "./messages";
import type { Command } from "./programs";
import { CAPABILITIES } from "./protocol";
import { documentSelector, isChecked, SECTION, serverSettings, trustedFolder } from "./settings";

export async function spawnServer([program, ...parameters]: Command): Promise<ChildProcess> {
  // A version manager's shim picks its Python by the working folder, so that must be a trusted one.
  const child = spawn(program, [...parameters, "lsp"], { cwd: trustedFolder() ?? os.homedir(), windowsHide: true });
  await once(child, "spawn");
  return child;
}

/** A hover's first line is the diagnostic's message, which VS Code already shows above it. */
function dropMessage(content: Hover["contents"][number]): void {
  if (content instanceof MarkdownString) {
    content.value = content.value.replace(/^.*\n+/, "");
  }
}

/** The connection to one process. Restarting, and telling the user of a failure, are left to its owner. */
export class Client extends LanguageClient {
  constructor(child: ChildProcess, log: LogOutputChannel, onClosed: () => void) {
    super(SECTION, "eigenword", () => Promise.resolve(child), {
      documentSelector: documentSelector(),
      initializationOptions: serverSettings(),
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        workspace: {
          configuration: ({ items }) =>
            items.map(({ scopeUri }) => serverSettings(scopeUri ? Uri.parse(scopeUri) : undefined)),
        },
        // The server passes over whatever else is said of a document that was not opened.
        didOpen: async (document, next) => {
          if (isChecked(document)) await next(document);
        },
        executeCommand: runMenuCommand,
        provideHover: async (document, position, token, next) => {
          const hover = await next(document, position, token);
          hover?.contents.forEach(dropMessage);
          return hover;
        },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          onClosed();
          return { action: CloseAction.DoNotRestart, message: "The server closed the connection.", handled: true };
        },
      },
      connectionOptions: {
        messageStrategy: {
          handleMessage: (message, next) => {
            if (Message.isNotification(message) && message.method === ShowMessageNotification.method) {
              const shown = message.params as ShowMessageParams;
              shown.message = withoutLinks(shown.message);
            }
            return next(message);
          },
        },
      },
    });
  }

  /** Runs one of the server's commands. */
  async execute<Answer>(command: string, argument: object, workDoneToken?: string): Promise<Answer> {
    if (!this.initializeResult?.capabilities.executeCommandProvider?.commands.includes(command)) {
      throw new Error("this needs a newer server than the one that runs; the log names it");
    }
    const params = { command, arguments: [argument], workDoneToken };
    return (await this.sendRequest(ExecuteCommandRequest.type, params)) as Answer;
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { [SECTION]: CAPABILITIES };
  }

  /** The library would raise several notifications for one failure, none of which says what to do. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
