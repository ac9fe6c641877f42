// The panel Pictures and Sounds, which has a card for each.

import * as fs from "node:fs";
import * as path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import type { Card, MediaItem, MediaMessage, MediaState } from "./messages";
import { oneAtATime } from "./oneAtATime";
import { loadPage, onPanelRestored, openPanel, type Page, saveBesideProgram } from "./panels";
import type { SourceLines, TrackedFile } from "./sourceLines";

const TYPE = "sourcescope.media";
/** Of an endless program's cards, the page has this many of the first, and as many of the last. */
const CARDS_AT_EACH_END = 20;
/** The page is brought up to date at most this often, however fast a program draws. */
const UPDATE_MS = 200;
/** While the last cards have all come within this time, they are not worth making. */
const FLOOD_MS = 2000;

const FORMATS = { picture: "png", animation: "png", sound: "wav", drawing: "svg" } as const;

const BODY = `
  <p id="empty">What a program draws and plays appears here.</p>
  <main><p id="left-out" hidden><span></span> <button>Show more</button></p></main>
  <template>
    <figure>
      <figcaption>
        <span class="title"></span>
        <a href="#" class="line" title="Go to the call that made it"></a>
        <button class="save">Save</button>
        <button class="save-png" hidden>Save PNG</button>
        <button class="close">Close</button>
      </figcaption>
    </figure>
  </template>`;

interface Media {
  /** Unlike the item's id, it is unique among all runs. */
  key: number;
  session: vscode.DebugSession;
  item: MediaItem;
  /** When it came, as from `Date.now`. */
  time: number;
  /** The file that has the call that made it. */
  file?: TrackedFile;
  /** The name of the variable, if the user asked to view one. */
  variable?: string;
}

export class MediaPanel {
  private view?: vscode.WebviewPanel;
  /** The keys of the cards that the page has. It is present once the page listens. */
  private onPage?: Set<number>;
  /** Oldest first. */
  private all: Media[] = [];
  private lastKey = 0;
  private shownAtStart = CARDS_AT_EACH_END;
  private readonly update = oneAtATime(async () => {
    this.post();
    await delay(UPDATE_MS);
  });

  /** `mediaFolder` makes the folder, so it is not called until the panel opens. */
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly mediaFolder: () => string,
    private readonly lines: SourceLines,
  ) {
    context.subscriptions.push(
      lines.onDidChange(this.update),
      onPanelRestored(TYPE, (view) => {
        loadPage(context, view, this.page());
        this.adopt(view);
      }),
    );
  }

  show(): void {
    if (this.view) {
      this.view.reveal(undefined, true);
    } else {
      this.adopt(openPanel(this.context, this.page()));
    }
  }

  add(session: vscode.DebugSession, item: MediaItem, variable?: string): void {
    this.lastKey += 1;
    const file = item.source && this.lines.track(session, item.source);
    this.all.push({ key: this.lastKey, session, item, time: Date.now(), file, variable });
    this.update();
  }

  remove(session: vscode.DebugSession, isUnwanted: (item: MediaItem) => boolean): void {
    this.all = this.all.filter((it) => it.session.id !== session.id || !isUnwanted(it.item));
    if (this.all.length === 0) {
      this.shownAtStart = CARDS_AT_EACH_END;
    }
    this.update();
  }

  private page(): Page {
    const media = vscode.Uri.file(this.mediaFolder());
    return { type: TYPE, title: "Pictures and Sounds", name: "media", body: BODY, media };
  }

  private adopt(view: vscode.WebviewPanel): void {
    this.view?.dispose();
    this.view = view;
    view.onDidDispose(() => {
      this.view = undefined;
      this.onPage = undefined;
    });
    view.webview.onDidReceiveMessage((message: MediaMessage) => this.receive(message));
  }

  private post(): void {
    const { view, onPage } = this;
    if (!view || !onPage) {
      return;
    }
    const first = this.all.slice(0, this.shownAtStart);
    const last = this.lastCards();
    const cards = [...first, ...last].map((media) => ({
      key: media.key,
      link: linkText(media),
      content: onPage.has(media.key) ? undefined : cardOf(view.webview, media),
    }));
    const leftOut = { index: first.length, count: this.all.length - cards.length };
    this.onPage = new Set(cards.map(({ key }) => key));
    void view.webview.postMessage({ cards, leftOut } satisfies MediaState);
  }

  private lastCards(): Media[] {
    const start = this.all.length - CARDS_AT_EACH_END;
    const last = this.all.slice(Math.max(this.shownAtStart, start));
    const isFlood =
      start > this.shownAtStart && last.every(({ time }) => time > Date.now() - FLOOD_MS);
    if (isFlood) {
      this.update(); // They are shown once it is over.
      return [];
    }
    return last;
  }

  private async receive(message: MediaMessage): Promise<void> {
    if (message.kind === "ready") {
      this.onPage = new Set();
      return this.update();
    }
    if (message.kind === "more") {
      this.shownAtStart *= 2;
      return this.update();
    }
    const media = this.all.find(({ key }) => key === message.key);
    if (!media) {
      return; // A step has just undone it.
    }
    switch (message.kind) {
      case "save":
        return save(media);
      case "savePng":
        return saveBesideProgram(media.session, "png", new Uint8Array(message.png));
      case "reveal":
        return reveal(media);
      case "close":
        return this.remove(media.session, (item) => item === media.item);
    }
  }
}

function cardOf(page: vscode.Webview, { key, item, variable }: Media): Card {
  const address = (file: string): string => page.asWebviewUri(vscode.Uri.file(file)).toString();
  return {
    ...item,
    file: address(item.file),
    space: item.space && { ...item.space, file: address(item.space.file) },
    key,
    variable,
  };
}

/** Where the call that made it is now, unless it has been deleted. */
function lineOf({ file, item }: Media): number | undefined {
  return item.line && file?.currentLine(item.line);
}

function linkText(media: Media): string | undefined {
  const line = lineOf(media);
  if (!media.file || line === undefined) {
    return undefined;
  }
  const { uri, isProgram } = media.file;
  return isProgram ? `line ${line}` : `${path.basename(uri.fsPath)}, line ${line}`;
}

async function save({ session, item }: Media): Promise<void> {
  await saveBesideProgram(session, FORMATS[item.kind], await fs.promises.readFile(item.file));
}

async function reveal(media: Media): Promise<void> {
  if (!media.file) {
    return;
  }
  // Opening the file brings its lines up to date, if another program has changed it.
  const document = await vscode.workspace.openTextDocument(media.file.uri);
  const line = lineOf(media);
  const editor = vscode.window.visibleTextEditors.find((it) => it.document === document);
  await vscode.window.showTextDocument(document, {
    viewColumn: editor?.viewColumn,
    selection: line === undefined ? undefined : new vscode.Range(line - 1, 0, line - 1, 0),
  });
}
