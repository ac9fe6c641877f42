// What the extension's panels have in common: where they open, what their pages may load, and how
// they save a file.

import * as path from "node:path";
import * as vscode from "vscode";
import { allTabs } from "./documents";
import { messageOf } from "./session";

export interface Page {
  /** The panel's id, which the manifest names too. */
  type: string;
  title: string;
  /** The name of the page's script and style sheet in the folder `webview`. */
  name: string;
  /** HTML of our own. What comes from a program reaches the page later, in messages. */
  body: string;
  /** A folder of pictures and sounds that the page may load. */
  media?: vscode.Uri;
}

/** For a page that uses `webview/zoom.ts`. */
export const ZOOM_BUTTONS = `
  <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
  <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
  <button id="fit" title="Show all of it">Fit</button>`;

/**
 * Opens a panel as a tab of the column that all our panels share, and leaves the focus where it is.
 *
 * The manifest has VS Code lock the column that a panel starts (`autoLockGroups`). So a file opens
 * with the other code even while a panel has the focus, and neither can hide the other.
 */
export function openPanel(context: vscode.ExtensionContext, page: Page): vscode.WebviewPanel {
  // After a reload, VS Code restores a panel only when its tab comes into view.
  const unrestored = allTabs().filter((tab) => panelTypeOf(tab) === page.type);
  const panel = vscode.window.createWebviewPanel(
    page.type,
    page.title,
    { viewColumn: panelColumn(), preserveFocus: true },
    { retainContextWhenHidden: true },
  );
  void vscode.window.tabGroups.close(unrestored, true);
  loadPage(context, panel, page);
  return panel;
}

/**
 * Brings a panel back after a reload, which would otherwise leave its column empty. `adopt` gets
 * the panel, and the state that its page had saved.
 */
export function onPanelRestored<State>(
  type: string,
  adopt: (panel: vscode.WebviewPanel, state: State | undefined) => void,
): vscode.Disposable {
  return vscode.window.registerWebviewPanelSerializer(type, {
    deserializeWebviewPanel: async (panel, state: State | undefined) => adopt(panel, state),
  });
}

export function loadPage(
  context: vscode.ExtensionContext,
  { webview }: vscode.WebviewPanel,
  page: Page,
): void {
  const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
  const localResourceRoots = page.media ? [assets, page.media] : [assets];
  webview.options = { enableScripts: true, localResourceRoots };
  webview.html = html(webview, assets, page);
}

/** The column that has a panel already, or else the first to the right of all the code. */
function panelColumn(): vscode.ViewColumn {
  const tabs = allTabs();
  const panel = tabs.find((tab) => panelTypeOf(tab) !== undefined);
  return panel?.group.viewColumn ?? Math.max(1, ...tabs.map((tab) => tab.group.viewColumn)) + 1;
}

/** Gives nothing unless the tab is one of our panels. VS Code puts a prefix before the type. */
function panelTypeOf({ input }: vscode.Tab): string | undefined {
  const viewType = input instanceof vscode.TabInputWebview ? input.viewType : "";
  return /\bsourcescope\.\w+$/.exec(viewType)?.[0];
}

/** Only our script runs, and nothing comes from the network. */
function html(webview: vscode.Webview, assets: vscode.Uri, page: Page): string {
  const nonce = crypto.randomUUID();
  const asset = (ending: string): vscode.Uri =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, page.name + ending));
  const files = page.media ? webview.cspSource : "'none'";
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    // A diagram is a blob. The runes in it are data, and so is a diagram on its way to a PNG.
    `img-src ${page.media ? files : "blob:"} data:`,
    `media-src ${files}`,
    `connect-src ${files}`,
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
  <link rel="stylesheet" href="${asset(".css")}">
  <title>${page.title}</title>
</head>
<body>${page.body}
  <script nonce="${nonce}" src="${asset(".js")}"></script>
</body>
</html>`;
}

/** Saves something that a run has made, and offers the name of its program. */
export function saveBesideProgram(
  session: vscode.DebugSession,
  format: "png" | "svg" | "wav",
  content: Uint8Array,
): Promise<void> {
  const { dir, name } = path.parse(session.configuration.program);
  return saveAs(path.join(dir, `${name}.${format}`), { [format.toUpperCase()]: [format] }, content);
}

/** Asks where to save, offering `suggestion`, and reports a failure. */
export async function saveAs(
  suggestion: string,
  filters: Record<string, string[]>,
  content: Uint8Array,
): Promise<void> {
  const defaultUri = vscode.Uri.file(suggestion);
  const file = await vscode.window.showSaveDialog({ defaultUri, filters });
  if (!file) {
    return;
  }
  try {
    await vscode.workspace.fs.writeFile(file, content);
  } catch (error) {
    const options = { modal: true, detail: messageOf(error) };
    void vscode.window.showErrorMessage("The file cannot be saved.", options);
  }
}
