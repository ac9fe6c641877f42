// A file that is edited during a run no longer matches the program that is running. The adapter
// compares the two, and serves the running text, in which it places all later stops.

import * as vscode from "vscode";
import { isJsFile, isSource } from "./documents";
import { DEBUG_TYPE, messageOf, onResponse, type Source } from "./session";

/** By the path of each file that has changed, the text that is running in its place. */
type RunningTexts = Map<string, Source>;

export class Edits {
  private readonly changed = new vscode.EventEmitter<void>();
  /** A file has come to differ from the running text, or no longer does. */
  readonly onDidChange = this.changed.event;

  private readonly runs = new Map<vscode.DebugSession, RunningTexts>();

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.changed,
      onResponse(["launch", "restart"], (session) => this.begin(session)),
      // VS Code gets the message after us. It would check the running text as JavaScript.
      onResponse<{ mimeType?: string }>(["source"], (_, served) => {
        served.mimeType = "text/x-sourcescope";
      }),
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: (session) => ({
          onWillStopSession: () => void this.runs.delete(session),
        }),
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) {
          for (const session of this.runs.keys()) {
            void this.report(session, document);
          }
        }
      }),
    );
  }

  isEdited(session: vscode.DebugSession, uri: vscode.Uri): boolean {
    return this.runs.get(session)?.has(uri.fsPath) ?? false;
  }

  /** The editors in which a position that the adapter gave is right. */
  editorsOf(session: vscode.DebugSession, source: Source): vscode.TextEditor[] {
    const file = source.path && vscode.Uri.file(source.path).fsPath;
    const running = file ? this.runs.get(session)?.get(file) : undefined;
    const uri = uriOf(session, running ?? source).toString();
    return vscode.window.visibleTextEditors.filter(
      ({ document }) => document.uri.toString() === uri,
    );
  }

  /** A run reads from the disk, so a file that was not saved for it differs from the start. */
  private begin(session: vscode.DebugSession): void {
    if (session.configuration.noDebug) {
      return;
    }
    this.runs.set(session, new Map());
    for (const document of vscode.workspace.textDocuments) {
      if (document.isDirty) {
        void this.report(session, document);
      }
    }
  }

  private async report(session: vscode.DebugSession, document: vscode.TextDocument): Promise<void> {
    const texts = this.runs.get(session);
    if (!texts || document.uri.scheme !== "file" || !(isSource(document) || isJsFile(document))) {
      return;
    }
    const path = document.uri.fsPath;
    let answer: { source?: Source } | undefined;
    try {
      const request = { source: { path }, text: document.getText() };
      answer = await session.customRequest("sourcescope/edited", request);
    } catch {
      return; // The run has ended.
    }
    const running = answer?.source;
    if (running && !texts.has(path)) {
      texts.set(path, running);
      this.changed.fire();
      await this.warn(session, running, texts);
    } else if (!running && texts.delete(path)) {
      this.changed.fire();
    }
  }

  /** The running text does not open by itself, since the user is in the middle of typing. */
  private async warn(
    session: vscode.DebugSession,
    running: Source,
    texts: RunningTexts,
  ): Promise<void> {
    const choice = await vscode.window.showWarningMessage(
      "This file has changed, but the debugger still runs its text from before.",
      "Restart",
      "Show the Running Text",
    );
    if (this.runs.get(session) !== texts) {
      return; // That run is over.
    }
    if (choice === "Restart") {
      await vscode.commands.executeCommand("workbench.action.debug.restart");
    } else if (choice) {
      try {
        await vscode.window.showTextDocument(uriOf(session, running), { preview: false });
      } catch (error) {
        // In a window's first seconds, VS Code cannot open a text that an adapter serves.
        void vscode.window.showErrorMessage(`The running text did not open: ${messageOf(error)}`);
      }
    }
  }
}

/** A text that the adapter serves has no path, and its editor goes by its name. */
function uriOf(session: vscode.DebugSession, source: Source): vscode.Uri {
  return vscode.debug.asDebugSourceUri({ path: source.name, ...source }, session);
}
