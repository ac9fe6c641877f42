// The examples that the buttons of the walkthrough open.

import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

const EXAMPLES = ["mistake.sjs", "steps.sjs", "picture.sjs"];

export function registerWalkthrough(context: vscode.ExtensionContext): vscode.Disposable {
  return vscode.commands.registerCommand("sourcescope.openExample", async (name?: string) => {
    const chosen = name ?? (await vscode.window.showQuickPick(EXAMPLES));
    if (chosen !== undefined && EXAMPLES.includes(chosen)) {
      await vscode.window.showTextDocument(ownCopy(context, chosen), { preview: false });
    }
  });
}

/** A run needs a file on the disk. The copy is the user's to change, so it is never replaced. */
function ownCopy(context: vscode.ExtensionContext, name: string): vscode.Uri {
  const copy = path.join(context.globalStorageUri.fsPath, name);
  if (!fs.existsSync(copy)) {
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    // Unlike a copy of the file, this can be written even if the extension's folder cannot.
    fs.writeFileSync(copy, fs.readFileSync(context.asAbsolutePath(path.join("walkthrough", name))));
  }
  return vscode.Uri.file(copy);
}
