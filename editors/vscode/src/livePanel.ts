// A panel that shows what a subcommand makes of a file, and follows that file's edits.
//
// The subcommand is a process of its own, which gets the unsaved text on its standard input. So a
// program that never ends holds up nothing else, and the next edit simply ends it.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import { afterRename } from "./documents";
import type { FileRange, LiveMessage, LiveResult, Problem } from "./messages";
import type { Server } from "./server";
import { capture } from "./subprocess";

/** How long typing must pause before the program is run again. */
const PAUSE_MS = 250;
const LIMITS = ["--timeout=5", "--max-memory=512"];

export interface Services {
  context: vscode.ExtensionContext;
  binary: Binary;
  server: Server;
}

interface Subcommand {
  /** What the panel's tab calls it. */
  title: string;
  name: string;
  format: "json" | "svg";
}

export class LivePanel {
  /** What the page shows. */
  output = "";
  private isNewFile = true;
  /** Those that the page has asked for. */
  private flags: string[] = [];
  private running?: AbortController;
  private timer?: NodeJS.Timeout;
  private watcher?: vscode.Disposable;
  private outlined: FileRange | null = null;
  private readonly outline = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("sourcescope.componentBackground"),
    borderColor: new vscode.ThemeColor("sourcescope.componentBorder"),
    borderStyle: "dashed",
    borderWidth: "1px",
    borderRadius: "2px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  constructor(
    private readonly services: Services,
    private readonly view: vscode.WebviewPanel,
    private readonly subcommand: Subcommand,
    public file: vscode.Uri,
  ) {
    const subscriptions = vscode.Disposable.from(
      this.outline,
      view.webview.onDidReceiveMessage((message: LiveMessage) => this.receive(message)),
      view.onDidChangeViewState(() => this.drawOutline()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.drawOutline()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.follows(document)) {
          this.runSoon();
        }
      }),
      vscode.workspace.onDidSaveTextDocument((document) => this.saved(document)),
      vscode.workspace.onDidRenameFiles((event) => this.follow(afterRename(this.file, event))),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("sourcescope")) {
          this.runSoon();
        }
      }),
    );
    view.onDidDispose(() => {
      this.stop();
      this.watcher?.dispose();
      subscriptions.dispose();
    });
    this.follow(file);
  }

  /** Turns to a file, and takes the focus so that the keys work at once. */
  show(file: vscode.Uri): void {
    this.isNewFile ||= file.toString() !== this.file.toString();
    this.follow(file);
    this.view.reveal();
  }

  private follow(file: vscode.Uri): void {
    this.file = file;
    this.view.title = `${this.subcommand.title}: ${path.basename(file.fsPath)}`;
    this.watcher?.dispose();
    this.watcher = onCreateOrDelete(file, () => this.runSoon());
    this.runSoon();
  }

  /** A file that is closed and opened again is another document. */
  private follows(document: vscode.TextDocument): boolean {
    return document.uri.toString() === this.file.toString();
  }

  private saved(document: vscode.TextDocument): void {
    const own = vscode.workspace.textDocuments.find((it) => this.follows(it));
    if (own?.isUntitled && own.getText() === document.getText()) {
      this.follow(document.uri); // It has just been given a name.
    } else if (document !== own) {
      this.runSoon(); // What the program imports, its prelude and its settings are read from the disk.
    }
  }

  private receive(message: LiveMessage): void {
    if (message.kind === "run") {
      this.flags = message.flags;
      this.runSoon();
    } else if (message.kind === "outline") {
      this.outlined = message.range;
      this.drawOutline();
    }
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.running?.abort();
  }

  private runSoon(): void {
    this.stop();
    // The range was one in the text as it was.
    this.outlined = null;
    this.drawOutline();
    this.timer = setTimeout(() => void this.run(), PAUSE_MS);
  }

  private async run(): Promise<void> {
    this.running = new AbortController();
    const { signal } = this.running;
    const post = (result: Partial<LiveResult>): void => {
      if (!signal.aborted) {
        this.post(result);
      }
    };
    const document = await openIfThere(this.file);
    if (!document) {
      const name = path.basename(this.file.fsPath);
      return post({ notice: `${name} is gone. Open a program, and choose this command again.` });
    }
    const binary = await this.services.binary.find();
    const language = await languageFlags(this.services.server, document.uri);
    if (binary === undefined || signal.aborted) {
      return;
    }
    const identity = document.isUntitled ? [] : [`--stdin-path=${nameFor(this.file)}`];
    const args = [this.subcommand.name, "-", ...identity, ...LIMITS, ...language, ...this.flags];
    const cwd = document.isUntitled ? homedir() : path.dirname(document.fileName);
    const options = { cwd, signal, input: document.getText() };

    void this.view.webview.postMessage({ kind: "running" });
    const { format } = this.subcommand;
    const { succeeded, output, errors } = await capture(
      binary,
      [...args, `--format=${format}`],
      options,
    );
    if (format === "json" || succeeded || signal.aborted) {
      return post({ output, notice: output === "" ? errors : "" });
    }
    // A picture has no room for errors, and standard error has them as a terminal shows them.
    if (output !== "") {
      post({ output });
    }
    const json = await capture(binary, [...args, "--format=json"], options);
    const problems = problemsIn(json.output);
    post({ output, problems, notice: output === "" && problems.length === 0 ? json.errors : "" });
  }

  private post({ output = "", problems = [], notice = "" }: Partial<LiveResult>): void {
    const { isNewFile } = this;
    const names = { file: this.file.toString(), name: nameFor(this.file) };
    const result: LiveResult = { kind: "result", ...names, isNewFile, output, problems, notice };
    this.output = output;
    this.isNewFile = false;
    void this.view.webview.postMessage(result);
  }

  private drawOutline(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = this.view.visible && this.follows(editor.document);
      const range = isHere && this.outlined ? rangeIn(editor.document, this.outlined) : undefined;
      editor.setDecorations(this.outline, range ? [range] : []);
      // The text must not scroll away from a student who is typing in it.
      if (range && this.view.active) {
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }
}

/** What the binary calls the file, when it runs in that file's folder. */
function nameFor(file: vscode.Uri): string {
  return file.scheme === "untitled" ? "<stdin>" : path.basename(file.fsPath);
}

/** VS Code keeps the text of a file that was deleted, or renamed by another program. */
async function openIfThere(file: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const open = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === file.toString());
  if (file.scheme !== "file" || open?.isDirty) {
    return open;
  }
  return existsSync(file.fsPath) ? vscode.workspace.openTextDocument(file) : undefined;
}

function onCreateOrDelete(file: vscode.Uri, listener: () => void): vscode.Disposable | undefined {
  if (file.scheme !== "file") {
    return undefined;
  }
  // The file's own name could be taken for a pattern.
  const pattern = new vscode.RelativePattern(path.dirname(file.fsPath), "*");
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  for (const onEvent of [watcher.onDidCreate, watcher.onDidDelete]) {
    onEvent((uri) => uri.fsPath === file.fsPath && listener());
  }
  return watcher;
}

function problemsIn(json: string): Problem[] {
  return json === "" ? [] : JSON.parse(json).errors;
}

/** A flag would win over the file's comment and `sourcescope.toml`, so the server must agree. */
async function languageFlags(server: Server, uri: vscode.Uri): Promise<string[]> {
  const language = await server.language(uri).catch(() => undefined);
  const settings = vscode.workspace.getConfiguration("sourcescope", uri);
  const flags = [];
  for (const key of ["chapter", "variant"] as const) {
    const setting = settings.get(key);
    if (language?.[key] === setting && setting !== settings.inspect(key)?.defaultValue) {
      flags.push(`--${key}=${setting}`);
    }
  }
  return flags;
}

/** The binary counts characters from 1, and the editor counts UTF-16 units from 0. */
function rangeIn(document: vscode.TextDocument, range: FileRange): vscode.Range {
  const position = (line: number, column: number): vscode.Position => {
    const { text } = document.lineAt(Math.min(line, document.lineCount) - 1);
    return new vscode.Position(line - 1, [...text].slice(0, column - 1).join("").length);
  };
  return new vscode.Range(
    position(range.line, range.column),
    position(range.endLine, range.endColumn),
  );
}
