import * as vscode from "vscode";

/** The Environment panel's page. The diagram is an image, so nothing in it can run or load. */
export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const asset = (name: string): vscode.Uri =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name));
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "img-src blob:",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
  <link rel="stylesheet" href="${asset("panel.css")}">
  <title>Environment</title>
</head>
<body>
  <header>
    <span>
      <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
      <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
      <button id="fit" title="Show the whole diagram">Fit</button>
      <button id="save" title="Save as SVG">Save</button>
    </span>
    <label title="Draw the frames that nothing can reach any more, faded">
      <input id="unreachable" type="checkbox"> Finished frames
    </label>
    <label><input id="control" type="checkbox"> Control and stash</label>
  </header>
  <main tabindex="0"><img id="diagram" alt="The environment diagram" hidden></main>
  <p id="notice" role="status"></p>
  <script nonce="${nonce}" src="${asset("panel.js")}"></script>
</body>
</html>`;
}
