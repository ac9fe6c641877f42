// The panel Pictures and Sounds. The adapter saves each of them in a folder that we give it, and
// announces the file; see docs/reference/debug-adapter.md.

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Card, CardChanges, Item, MediaMessage } from "./messages";
import { openPanel, saveAs } from "./panels";
import { DEBUG_TYPE, messageOf, onEvent } from "./session";

const BODY = `
  <p id="empty">What a program draws and plays appears here.</p>
  <main></main>
  <template>
    <figure>
      <figcaption>
        <span class="title"></span>
        <a href="#" class="line" title="Go to the call that made it"></a>
        <button class="save">Save</button>
        <button class="close">Close</button>
      </figcaption>
    </figure>
  </template>`;

/** What VS Code gives a command in the menu of a variable. */
interface VariableRow {
  sessionId: string;
  container: { variablesReference: number };
  variable: { name: string };
}

export function registerMedia(context: vscode.ExtensionContext): vscode.Disposable[] {
  const folders = new Folders();
  const panel = new Panel(context, folders);
  // The panel opens once a run, so that it stays closed if the user closes it.
  const hasOpened = new WeakSet<vscode.DebugSession>();
  /** The runs whose pictures stay until the next run starts. */
  const ended = new Set<vscode.DebugSession>();

  return [
    folders,
    vscode.commands.registerCommand("sourcescope.showMedia", () => panel.show()),
    vscode.commands.registerCommand("sourcescope.viewValue", (row: VariableRow) =>
      viewValue(panel, row),
    ),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfigurationWithSubstitutedVariables: (_, configuration) => ({
        ...configuration,
        media: folders.forRun(),
      }),
    }),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker(session) {
        for (const earlier of ended) {
          panel.remove(earlier, () => true);
          folders.remove(earlier.configuration.media);
        }
        ended.clear();
        return { onWillStopSession: () => void ended.add(session) };
      },
    }),
    onEvent<Item>("sourcescope/media", (session, item) => {
      panel.add(session, item);
      if (!hasOpened.has(session)) {
        hasOpened.add(session);
        panel.show();
      }
    }),
    onEvent<{ ids: number[] }>("sourcescope/mediaRemoved", (session, { ids }) =>
      panel.remove(session, (item) => ids.includes(item.id)),
    ),
  ];
}

async function viewValue(panel: Panel, row: VariableRow): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.id !== row.sessionId) {
    return;
  }
  const { name } = row.variable;
  try {
    const request = { variablesReference: row.container.variablesReference, name };
    const item: Item = await session.customRequest("sourcescope/view", request);
    panel.add(session, item, name);
    panel.show();
  } catch (error) {
    // A dialog, unlike a notification, makes no link of a program's text.
    const options = { modal: true, detail: messageOf(error) };
    void vscode.window.showErrorMessage("This value cannot be viewed.", options);
  }
}

/** A temporary folder that goes with the window, and has a folder in it for each run. */
class Folders {
  private made?: string;
  private runs = 0;

  get root(): string {
    this.made ??= fs.mkdtempSync(path.join(tmpdir(), "sourcescope-media-"));
    return this.made;
  }

  /** The adapter makes it. */
  forRun(): string {
    this.runs += 1;
    return path.join(this.root, String(this.runs));
  }

  remove(folder: unknown): void {
    if (typeof folder === "string" && path.dirname(folder) === this.made) {
      fs.promises.rm(folder, { recursive: true, force: true }).catch(console.error);
    }
  }

  dispose(): void {
    if (this.made) {
      fs.rmSync(this.made, { recursive: true, force: true });
    }
  }
}

interface Entry {
  session: vscode.DebugSession;
  item: Item;
  /** The name of the variable, if the user asked to view one. */
  variable?: string;
}

class Panel {
  private view?: vscode.WebviewPanel;
  /** Present once the page listens. */
  private page?: vscode.Webview;
  /** By the key of their card, oldest first. */
  private readonly entries = new Map<number, Entry>();
  private lastKey = 0;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly folders: Folders,
  ) {}

  show(): void {
    if (this.view) {
      this.view.reveal(undefined, true);
      return;
    }
    this.view = openPanel(this.context, {
      type: "sourcescope.media",
      title: "Pictures and Sounds",
      name: "media",
      body: BODY,
      media: vscode.Uri.file(this.folders.root),
    });
    this.view.onDidDispose(() => {
      this.view = undefined;
      this.page = undefined;
    });
    this.view.webview.onDidReceiveMessage((message: MediaMessage) => this.receive(message));
  }

  add(session: vscode.DebugSession, item: Item, variable?: string): void {
    const entry = { session, item, variable };
    this.lastKey += 1;
    this.entries.set(this.lastKey, entry);
    if (this.page) {
      this.post({ added: [card(this.page, this.lastKey, entry)], removed: [] });
    }
  }

  remove(session: vscode.DebugSession, isUnwanted: (item: Item) => boolean): void {
    const removed = [];
    for (const [key, entry] of this.entries) {
      if (entry.session.id === session.id && isUnwanted(entry.item)) {
        this.entries.delete(key);
        removed.push(key);
      }
    }
    this.post({ added: [], removed });
  }

  private post(changes: CardChanges): void {
    void this.page?.postMessage(changes);
  }

  private async receive(message: MediaMessage): Promise<void> {
    if (message.kind === "ready") {
      const page = this.view?.webview;
      this.page = page;
      if (page) {
        const added = [...this.entries].map(([key, entry]) => card(page, key, entry));
        this.post({ added, removed: [] });
      }
      return;
    }
    const entry = this.entries.get(message.key);
    if (!entry) {
      return; // A step has just undone it.
    }
    switch (message.kind) {
      case "save":
        return save(entry);
      case "reveal":
        return reveal(entry.item);
      case "close":
        return this.remove(entry.session, (item) => item === entry.item);
    }
  }
}

function card(page: vscode.Webview, key: number, { session, item, variable }: Entry): Card {
  const address = (file: string): string => page.asWebviewUri(vscode.Uri.file(file)).toString();
  return {
    ...item,
    file: address(item.file),
    space: item.space && { ...item.space, file: address(item.space.file) },
    key,
    variable,
    place: placeOf(item, session.configuration.program),
  };
}

function placeOf({ source, line }: Item, program: string): string | undefined {
  if (source?.path === undefined || line === undefined) {
    return undefined;
  }
  return source.path === program ? `line ${line}` : `${path.basename(source.path)}, line ${line}`;
}

async function save({ session, item }: Entry): Promise<void> {
  const { dir, name } = path.parse(session.configuration.program);
  const format = item.kind === "sound" ? "wav" : "png";
  await saveAs(
    path.join(dir, `${name}.${format}`),
    { [format.toUpperCase()]: [format] },
    await fs.promises.readFile(item.file),
  );
}

async function reveal({ source, line }: Item): Promise<void> {
  if (source?.path === undefined || line === undefined) {
    return;
  }
  const uri = vscode.Uri.file(source.path);
  // The panel's own column has the focus, and the file should not open on top of it.
  const editors = vscode.window.visibleTextEditors;
  const editor = editors.find(({ document }) => document.uri.fsPath === uri.fsPath);
  await vscode.window.showTextDocument(uri, {
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(line - 1, 0, line - 1, 0),
  });
}
