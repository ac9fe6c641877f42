// What the extension's panels have in common: where they open, what their pages may load, and how
// they save a file.

import * as vscode from "vscode";
import { messageOf } from "./session";

export interface Page {
  /** The panel's id, for `when` clauses. */
  type: string;
  title: string;
  /** The name of the page's script and style sheet in the folder `webview`. */
  name: string;
  /** HTML of our own. What comes from a program reaches the page later, in messages. */
  body: string;
  /** A folder of pictures and sounds that the page may load. */
  media?: vscode.Uri;
}

const open = new Set<vscode.WebviewPanel>();

/** Opens a panel beside the code, and leaves the focus where it is. */
export function openPanel(context: vscode.ExtensionContext, page: Page): vscode.WebviewPanel {
  const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
  const panel = vscode.window.createWebviewPanel(
    page.type,
    page.title,
    { viewColumn: freeColumn(), preserveFocus: true },
    {
      enableScripts: true,
      localResourceRoots: page.media ? [assets, page.media] : [assets],
      retainContextWhenHidden: true,
    },
  );
  panel.webview.html = html(panel.webview, assets, page);
  open.add(panel);
  panel.onDidDispose(() => open.delete(panel));
  return panel;
}

/** The first column to the right of the code in which a panel would hide no other. */
function freeColumn(): vscode.ViewColumn {
  const taken = [...open].map((panel) => panel.viewColumn);
  let column = (vscode.window.activeTextEditor?.viewColumn ?? vscode.ViewColumn.One) + 1;
  while (taken.includes(column)) {
    column += 1;
  }
  return column;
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
    // A diagram is a blob, and the runes in it are data.
    `img-src ${page.media ? files : "blob: data:"}`,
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
