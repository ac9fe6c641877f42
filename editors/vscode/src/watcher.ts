// Notices when a `sourcescope.toml` that could apply to an open file appears, changes or goes.

import * as vscode from "vscode";
import { foldersAbove, isJsFile, isSource, SETTINGS_NAME } from "./documents";

export class SettingsWatcher {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  /**
   * VS Code watches the workspace already. The settings may also be above it, or beside a file that
   * was opened without a folder, and each such folder needs a watcher of its own.
   */
  private readonly outside = new Map<string, vscode.Disposable>();

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this,
      this.watch(`**/${SETTINGS_NAME}`),
      vscode.workspace.onDidOpenTextDocument(() => this.update()),
      vscode.workspace.onDidCloseTextDocument(() => this.update()),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.update()),
    );
    this.update();
  }

  dispose(): void {
    this.changed.dispose();
    vscode.Disposable.from(...this.outside.values()).dispose();
  }

  private update(): void {
    const above = vscode.workspace.textDocuments
      .filter((document) => document.uri.scheme === "file")
      .filter((document) => isJsFile(document) || isSource(document))
      .flatMap((document) => foldersAbove(document.uri.fsPath));
    const wanted = new Set(above);
    for (const [folder, watcher] of this.outside) {
      if (!wanted.has(folder)) {
        watcher.dispose();
        this.outside.delete(folder);
      }
    }
    for (const folder of wanted) {
      const uri = vscode.Uri.file(folder);
      if (!this.outside.has(folder) && !vscode.workspace.getWorkspaceFolder(uri)) {
        this.outside.set(folder, this.watch(new vscode.RelativePattern(uri, SETTINGS_NAME)));
      }
    }
  }

  private watch(pattern: vscode.GlobPattern): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    for (const onEvent of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
      onEvent((uri) => this.changed.fire(uri));
    }
    return watcher;
  }
}
