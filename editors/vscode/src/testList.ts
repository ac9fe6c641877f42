// Keeps the tests in the Testing view and the margin the same as those that the server finds.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { oneAtATime } from "./oneAtATime";
import type { Server } from "./server";

interface FileWithTests {
  uri: string;
  tests: { id: string; name: string; range: Range }[];
}

/** So that a name that is being typed does not become a test at each key. */
const PAUSE_MS = 300;

export class TestList implements vscode.Disposable {
  /** Absent until there is a test, since it makes the Testing view appear. */
  private controller?: vscode.TestController;
  private watcher?: vscode.FileSystemWatcher;
  private readonly subscriptions: vscode.Disposable[];
  private timer?: NodeJS.Timeout;
  private readonly outdatedFiles = new Map<string, vscode.Uri>();
  private isAllOutdated = false;

  /** `prepare` gets the controller when that has been made. */
  constructor(
    private readonly server: Server,
    private readonly prepare: (controller: vscode.TestController) => void,
  ) {
    this.subscriptions = [
      server.onDidCheck((uri) => {
        this.watcher ??= this.watch();
        this.outdate(uri);
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.outdate(undefined)),
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.controller?.dispose();
    this.watcher?.dispose();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  /** Without `uri`, it lists all the files again. */
  async update(uri?: vscode.Uri): Promise<void> {
    const textDocument = uri && { uri: uri.toString() };
    const found = await this.server.request<FileWithTests[]>("sourcescope/tests", { textDocument });
    if (!found) {
      return;
    }
    const present = new Set(found.map((file) => this.show(file).id));
    for (const [id] of [...(this.controller?.items ?? [])]) {
      if (!present.has(id) && (!uri || id === uri.toString())) {
        this.controller?.items.delete(id);
      }
    }
  }

  /** It begins only when the server has, so a JavaScript project pays nothing for it. */
  private watch(): vscode.FileSystemWatcher {
    const watcher = vscode.workspace.createFileSystemWatcher("**/*");
    const noteChange = (uri: vscode.Uri): void => {
      if (/\.(sjs|source|js|toml)$/i.test(uri.path) && !this.isServed(uri)) {
        this.outdate(undefined);
      }
    };
    watcher.onDidChange(noteChange);
    // A folder may come or go without a word about the files in it.
    watcher.onDidCreate(() => this.outdate(undefined));
    watcher.onDidDelete(() => this.outdate(undefined));
    this.outdate(undefined);
    return watcher;
  }

  private isServed(uri: vscode.Uri): boolean {
    return vscode.workspace.textDocuments.some(
      (document) => document.uri.toString() === uri.toString() && this.server.serves(document),
    );
  }

  /** A file that is not open may not be Source any more, which only a search of all can tell. */
  private outdate(uri: vscode.Uri | undefined): void {
    if (uri && this.isServed(uri) && !uri.path.endsWith(".toml")) {
      this.outdatedFiles.set(uri.toString(), uri);
    } else {
      this.isAllOutdated = true;
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(this.catchUp, PAUSE_MS);
  }

  private readonly catchUp = oneAtATime(async () => {
    const files = this.isAllOutdated ? [undefined] : [...this.outdatedFiles.values()];
    this.isAllOutdated = false;
    this.outdatedFiles.clear();
    for (const uri of files) {
      await this.update(uri);
    }
  });

  private show(file: FileWithTests): vscode.TestItem {
    if (!this.controller) {
      this.controller = vscode.tests.createTestController("sourcescope", "Source");
      this.controller.refreshHandler = () => this.update();
      this.prepare(this.controller);
    }
    const controller = this.controller;
    const uri = vscode.Uri.parse(file.uri);
    let item = controller.items.get(uri.toString());
    if (!item) {
      item = controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
      controller.items.add(item);
    }
    const { children } = item;
    children.replace(
      file.tests.map(({ id, name, range }) => {
        const test = children.get(id) ?? controller.createTestItem(id, name, uri);
        test.range = asRange(range);
        return test;
      }),
    );
    return item;
  }
}

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
