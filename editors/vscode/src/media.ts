// Pictures and sounds. The adapter saves each of them in a folder that we give it, and
// announces the file; see docs/reference/debug-adapter.md.

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Edits } from "./edits";
import { MediaPanel } from "./mediaPanel";
import type { MediaItem } from "./messages";
import { DEBUG_TYPE, messageOf, onEvent, referenceTo, type VariableRow } from "./session";
import { SourceLines } from "./sourceLines";

export function registerMedia(context: vscode.ExtensionContext, edits: Edits): vscode.Disposable[] {
  const folders = new MediaFolders();
  const panel = new MediaPanel(context, () => folders.root, new SourceLines(context, edits));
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
    onEvent<MediaItem>("sourcescope/media", (session, item) => {
      panel.add(session, item);
      if (!hasOpened.has(session)) {
        hasOpened.add(session);
        panel.show();
      }
    }),
    onEvent<{ ids: number[] }>("sourcescope/mediaRemoved", (session, { ids }) => {
      const removed = new Set(ids);
      panel.remove(session, (item) => removed.has(item.id));
    }),
  ];
}

async function viewValue(panel: MediaPanel, row: VariableRow): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.id !== row.sessionId) {
    return;
  }
  const { name } = row.variable;
  try {
    const request = await referenceTo(session, row);
    const item: MediaItem = await session.customRequest("sourcescope/view", request);
    panel.add(session, item, name);
    panel.show();
  } catch (error) {
    // A dialog, unlike a notification, makes no link of a program's text.
    const options = { modal: true, detail: messageOf(error) };
    void vscode.window.showErrorMessage("This value cannot be viewed.", options);
  }
}

/** A temporary folder that goes with the window, and has a folder in it for each run. */
class MediaFolders {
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
