// A panel that shows what a subcommand makes of a file, and follows that file's edits.
//
// The subcommand is a process of its own, which gets the unsaved text on its standard input. So a
// program that never ends holds up nothing else, and the next edit simply ends it.

import { spawn } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import type { FollowerMessage, Place, Report } from "./messages";
import { openPanel, type Page } from "./panels";
import type { Server } from "./server";

/** How long typing must pause before the program is run again. */
const PAUSE_MS = 250;
const LIMITS = ["--timeout=5", "--max-memory=512"];
/** A page would take too long over more characters than this. */
const MOST_OUTPUT = 64_000_000;
/** Standard error has all that the program displays, and then any error. */
const KEPT_OF_ERRORS = 4000;

export interface Tools {
  context: vscode.ExtensionContext;
  binary: Binary;
  server: Server;
}

export class Follower {
  readonly view: vscode.WebviewPanel;
  /** What the page shows. */
  report?: Report;
  /** Those that the page has asked for. */
  private flags: string[] = [];
  private running?: AbortController;
  private timer?: NodeJS.Timeout;
  private place: Place | null = null;
  private readonly outline = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("sourcescope.componentBackground"),
    borderColor: new vscode.ThemeColor("sourcescope.componentBorder"),
    borderStyle: "dashed",
    borderWidth: "1px",
    borderRadius: "2px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  constructor(
    private readonly tools: Tools,
    private readonly page: Page,
    private readonly subcommand: string[],
    public document: vscode.TextDocument,
  ) {
    this.view = openPanel(tools.context, page);
    const subscriptions = vscode.Disposable.from(
      this.outline,
      this.view.webview.onDidReceiveMessage((message: FollowerMessage) => this.receive(message)),
      this.view.onDidChangeViewState(() => this.drawOutline()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.drawOutline()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.follows(document)) {
          this.document = document;
          this.runSoon();
        }
      }),
      // What the program imports, its prelude and its settings are read from the disk.
      vscode.workspace.onDidSaveTextDocument(() => this.runSoon()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("sourcescope")) {
          this.runSoon();
        }
      }),
    );
    this.view.onDidDispose(() => {
      this.stop();
      subscriptions.dispose();
    });
  }

  /** Turns to a file, and takes the focus so that the keys work at once. */
  show(document: vscode.TextDocument): void {
    this.document = document;
    this.view.title = `${this.page.title}: ${path.basename(document.fileName)}`;
    this.view.reveal();
    this.runSoon();
  }

  /** A file that is closed and opened again is another document. */
  private follows(document: vscode.TextDocument): boolean {
    return document.uri.toString() === this.document.uri.toString();
  }

  private receive(message: FollowerMessage): void {
    if (message.kind === "run") {
      this.flags = message.flags;
      this.runSoon();
    } else if (message.kind === "place") {
      this.place = message.place;
      this.drawOutline();
    }
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.running?.abort();
  }

  private runSoon(): void {
    this.stop();
    // The place was one in the text as it was.
    this.place = null;
    this.drawOutline();
    this.timer = setTimeout(() => void this.run(), PAUSE_MS);
  }

  private async run(): Promise<void> {
    this.running = new AbortController();
    const { signal } = this.running;
    const { document } = this;
    const binary = await this.tools.binary.find();
    const language = await languageFlags(this.tools.server, document.uri);
    if (binary === undefined || signal.aborted) {
      return;
    }
    void this.view.webview.postMessage({ kind: "running" });
    const args = [...this.subcommand, "-", ...LIMITS, ...language, ...this.flags];
    // Standard input counts as a file of the current folder, with its settings and imports.
    const cwd = document.isUntitled ? homedir() : path.dirname(document.fileName);
    const outcome = await execute(binary, args, { cwd, signal, input: document.getText() });
    if (!signal.aborted) {
      this.report = { kind: "report", document: document.uri.toString(), ...outcome };
      await this.view.webview.postMessage(this.report);
    }
  }

  private drawOutline(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = this.view.visible && this.follows(editor.document);
      const range = isHere && this.place ? rangeIn(editor.document, this.place) : undefined;
      editor.setDecorations(this.outline, range ? [range] : []);
      // The text must not scroll away from a student who is typing in it.
      if (range && this.view.active) {
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }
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

interface Outcome {
  output: string;
  errors: string;
}

function execute(
  binary: string,
  args: string[],
  { cwd, signal, input }: { cwd: string; signal: AbortSignal; input: string },
): Promise<Outcome> {
  return new Promise((resolve) => {
    const outcome = { output: "", errors: "" };
    const env = { ...process.env, NO_COLOR: "1" };
    const child = spawn(binary, args, { cwd, env, signal, killSignal: "SIGKILL" });
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      outcome.output += text;
      if (outcome.output.length > MOST_OUTPUT) {
        resolve({ output: "", errors: "There is too much to show here. Try smaller arguments." });
        child.kill("SIGKILL");
      }
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      outcome.errors = (outcome.errors + text).slice(-KEPT_OF_ERRORS);
    });
    child.on("error", (error) => resolve({ output: "", errors: error.message }));
    child.on("close", () => resolve(outcome));
    // If the process has ended without reading, one of the two above says why.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** A place counts characters from 1, and the editor counts UTF-16 units from 0. */
function rangeIn(document: vscode.TextDocument, place: Place): vscode.Range {
  const position = (line: number, column: number): vscode.Position => {
    const { text } = document.lineAt(Math.min(line, document.lineCount) - 1);
    return new vscode.Position(line - 1, [...text].slice(0, column - 1).join("").length);
  };
  return new vscode.Range(
    position(place.line, place.column),
    position(place.endLine, place.endColumn),
  );
}
