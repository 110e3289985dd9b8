import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { WorkDoneProgress, WorkDoneProgressCancelNotification } from "vscode-languageclient/node";
import type { Client } from "./client";
import { counted, withoutLinks } from "./messages";
import { CHECK_FOLDERS, type FoldersChecked } from "./protocol";

/** Fills Problems for the files that `eigenword check` would take, open or not. The server keeps them current. */
export async function checkWorkspace(client: Client): Promise<void> {
  if (!vscode.workspace.workspaceFolders?.length) {
    void vscode.window.showInformationMessage("eigenword has no workspace to check: open a folder first.");
    return;
  }
  const title = "eigenword is checking the workspace";
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  const result = await vscode.window.withProgress(options, async (progress, cancellation) => {
    const token = randomUUID();
    let shown = 0;
    const listeners = vscode.Disposable.from(
      client.onProgress(WorkDoneProgress.type, token, (report) => {
        if (report.kind === "end") return;
        const increment = Math.max(0, (report.percentage ?? 0) - shown);
        shown += increment;
        progress.report({ message: withoutLinks(report.message ?? ""), increment });
      }),
      cancellation.onCancellationRequested(() =>
        client.sendNotification(WorkDoneProgressCancelNotification.type, { token }),
      ),
    );
    try {
      return await client.execute<FoldersChecked>(CHECK_FOLDERS, {}, token);
    } finally {
      listeners.dispose();
    }
  });
  for (const problem of result.problems) client.warn(problem, undefined, false);
  void summarize(result);
}

async function summarize({ files, findings, cancelled, problems }: FoldersChecked): Promise<void> {
  if (findings) await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
  const verb = cancelled ? "was stopped after" : "checked";
  const summary = `eigenword ${verb} ${counted(files, "file")}: ${counted(findings, "finding")}.`;
  const trouble = `It met ${counted(problems.length, "error")}.`;
  if (!problems.length) {
    void vscode.window.showInformationMessage(summary);
  } else if (await vscode.window.showWarningMessage(`${summary} ${trouble}`, "Show Log")) {
    await vscode.commands.executeCommand("eigenword.showLog");
  }
}
