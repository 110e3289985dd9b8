import * as vscode from "vscode";
import { causeOf, showFailure, withoutLinks } from "./messages";
import type { DeepMissing } from "./protocol";
import { PythonTools } from "./python";

// From the installed copy's own metadata: asking an index for "eigenword[deep]" could fetch another eigenword.
const LIST_EXTRA = `
from importlib.metadata import requires
for line in requires("eigenword"):
    requirement, _, marker = line.partition(";")
    if "deep" in marker:
        print(requirement.strip())`;
/** Bytes done and in all, in a progress bar such as "12%|█  | 60.0M/499M". The small files pass unremarked. */
const PROGRESS = /(\d+)%\|[^|]*\| *([\d.]+[kMG]?)B? ?\/ ?([\d.]{3,}M|[\d.]+G)/g;

type Progress = vscode.Progress<{ message?: string; increment?: number }>;

/** Offers to fetch what the second opinion lacks, and fetches it. */
export class DeepSetup {
  private isFetching = false;

  constructor(
    private readonly storage: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Whether the user agreed and all went well. */
  async offer(missing: DeepMissing): Promise<boolean> {
    if (this.isFetching || !(await ask(missing))) return false;
    const title = "Setting up eigenword's second opinion";
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    this.isFetching = true;
    try {
      await vscode.window.withProgress(options, (progress, token) =>
        fetchMissing(missing, new PythonTools(this.storage, this.log, token), progress),
      );
      return true;
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) {
        void showFailure(`The second opinion was not set up: ${causeOf(error)}.`, "eigenword.deep");
      }
      return false;
    } finally {
      this.isFetching = false;
    }
  }
}

async function ask({ extra, model, language, python }: DeepMissing): Promise<boolean> {
  const needs = [
    ...(model ? [`a model from Hugging Face (${language.startsWith("da") ? "1.1 GB" : "500 MB"})`] : []),
    ...(extra ? [`a few libraries for ${python}`] : []),
  ];
  const message = withoutLinks(`eigenword's second opinion needs ${needs.join(" and ")}.`);
  return (await vscode.window.showInformationMessage(message, "Install", "Not Now")) === "Install";
}

async function fetchMissing(missing: DeepMissing, tools: PythonTools, progress: Progress): Promise<void> {
  const { python, language } = missing;
  if (missing.extra) {
    progress.report({ message: "installing libraries" });
    await tools.install(python, (await tools.run([python, "-c", LIST_EXTRA])).trim().split(/\r?\n/));
  }
  if (!missing.model) return;
  progress.report({ message: "downloading the model" });
  let shown = 0;
  await tools.run([python, "-m", "eigenword", "download", "--language", language], {
    // Hugging Face's client draws its bar on a pipe only with this.
    env: { TQDM_POSITION: "-1" },
    onStandardError: (text) => {
      for (const [, percent, done = "", total = ""] of text.matchAll(PROGRESS)) {
        const increment = Math.max(0, Number(percent) - shown);
        shown += increment;
        progress.report({ message: `downloading the model, ${done}B of ${total}B`, increment });
      }
    },
  });
}
