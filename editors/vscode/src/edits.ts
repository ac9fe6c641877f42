// A file that is edited during a run no longer matches the program that is running. The adapter
// compares the two, and serves the running text, in which it places all later stops.

import * as vscode from "vscode";
import { allTabs, isJsFile, isSource } from "./documents";
import { DEBUG_TYPE, messageOf, onEvent, onResponse, onRunStart, type Source } from "./session";

const SHOW_RUNNING_TEXT = "sourcescope.showRunningText";

/** By the path of each file that has changed, the text that is running in its place. */
type RunningTexts = Map<string, Source>;

export class Edits {
  private readonly changed = new vscode.EventEmitter<void>();
  /** A file has come to differ from the running text, or no longer does. */
  readonly onDidChange = this.changed.event;

  private readonly runs = new Map<vscode.DebugSession, RunningTexts>();
  /** Present while the user is being told that a file has changed. */
  private warning?: { runningText: vscode.Uri; hide: () => void };

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.changed,
      onRunStart((session) => this.begin(session)),
      onEvent("stopped", (session) => this.stopped(session)),
      vscode.commands.registerCommand(SHOW_RUNNING_TEXT, () => this.showRunningText()),
      // VS Code gets the message after us. It would check the running text as JavaScript.
      onResponse<{ mimeType?: string }>(["source"], (_, served) => {
        served.mimeType = "text/x-sourcescope";
      }),
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: (session) => ({
          onWillStopSession: () => this.end(session),
        }),
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) {
          for (const session of this.runs.keys()) {
            void this.compare(session, document);
          }
        }
      }),
    );
  }

  isEdited(session: vscode.DebugSession, uri: vscode.Uri): boolean {
    return this.runs.get(session)?.has(uri.fsPath) ?? false;
  }

  /** The file that a source stands for, which may be the running text of one that has changed. */
  fileOf(session: vscode.DebugSession, source: Source): vscode.Uri | undefined {
    const texts = [...(this.runs.get(session) ?? [])];
    const edited = texts.find(([, running]) => running.sourceReference === source.sourceReference);
    const file = source.path ?? edited?.[0];
    return file === undefined ? undefined : vscode.Uri.file(file);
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

  private begin(session: vscode.DebugSession): void {
    this.end(session);
    if (!session.configuration.noDebug) {
      this.watch(session);
    }
  }

  private stopped(session: vscode.DebugSession): void {
    // The stop is shown in the running text, whose tab says what the warning did.
    this.hideWarning();
    if (!this.runs.has(session)) {
      this.watch(session); // Edits do not matter to Run File, until it is paused.
    }
  }

  /** A run reads from the disk, so a file that was not saved for it differs from the start. */
  private watch(session: vscode.DebugSession): void {
    this.runs.set(session, new Map());
    for (const document of vscode.workspace.textDocuments) {
      if (document.isDirty) {
        void this.compare(session, document);
      }
    }
  }

  private end(session: vscode.DebugSession): void {
    if (this.runs.delete(session)) {
      this.hideWarning();
      void vscode.window.tabGroups.close(servedTabsOf(session), true);
    }
  }

  private async compare(
    session: vscode.DebugSession,
    document: vscode.TextDocument,
  ): Promise<void> {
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
    if (this.runs.get(session) !== texts) {
      return; // The answer is about the run before a restart.
    }
    const running = answer?.source;
    if (running && !texts.has(path)) {
      texts.set(path, running);
      this.changed.fire();
      this.showWarning(uriOf(session, running));
    } else if (!running && texts.delete(path)) {
      this.changed.fire();
      this.hideWarning();
    }
  }

  /**
   * The running text does not open by itself, since the user is in the middle of typing. The warning
   * is shown as progress, which is the only kind of notification that an extension can take back.
   */
  private showWarning(runningText: vscode.Uri): void {
    this.hideWarning();
    const hidden = new Promise<void>((hide) => {
      this.warning = { runningText, hide };
    });
    // It gets one short line, in which both links must fit. The Debug Console says more.
    const title =
      "This file has changed. [Restart](command:workbench.action.debug.restart), or " +
      `[show the running text](command:${SHOW_RUNNING_TEXT}).`;
    const location = vscode.ProgressLocation.Notification;
    void vscode.window.withProgress({ location, title }, (progress) => {
      progress.report({ increment: 100 }); // This keeps the bar still.
      return hidden;
    });
  }

  private hideWarning(): void {
    this.warning?.hide();
    this.warning = undefined;
  }

  private async showRunningText(): Promise<void> {
    const uri = this.warning?.runningText;
    if (!uri) {
      return;
    }
    try {
      await vscode.window.showTextDocument(uri, { preview: false });
      this.hideWarning();
    } catch (error) {
      // In a window's first seconds, VS Code cannot open a text that an adapter serves.
      void vscode.window.showErrorMessage(`The running text did not open: ${messageOf(error)}`);
    }
  }
}

/** The tabs of running texts and of the library's text, which mean nothing once the run is over. */
function servedTabsOf(session: vscode.DebugSession): vscode.Tab[] {
  return allTabs().filter(
    ({ input }) =>
      input instanceof vscode.TabInputText &&
      input.uri.scheme === "debug" &&
      new URLSearchParams(input.uri.query).get("session") === session.id,
  );
}

/** A text that the adapter serves has no path, and its editor goes by its name. */
function uriOf(session: vscode.DebugSession, source: Source): vscode.Uri {
  return vscode.debug.asDebugSourceUri({ path: source.name, ...source }, session);
}
