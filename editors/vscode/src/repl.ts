// The command that opens a terminal in which the file is evaluated, to try calls by hand.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import { isSource } from "./documents";
import { savedFile } from "./launch";
import type { Server } from "./server";

export function registerRepl(binary: Binary, server: Server): vscode.Disposable {
  let terminal: vscode.Terminal | undefined;

  return vscode.commands.registerCommand("sourcescope.openRepl", async (uri?: vscode.Uri) => {
    if (!vscode.workspace.isTrusted) {
      void vscode.window.showErrorMessage("This runs the program, so first trust its folder.");
      return;
    }
    const file = await savedFile(uri);
    const shellPath = file && (await binary.find());
    if (!file || !shellPath) {
      return;
    }
    // The REPL reads from the disk, and the program may import any of these.
    const others = vscode.workspace.textDocuments.filter(
      (document) => isSource(document) && document.isDirty && !document.isUntitled,
    );
    await Promise.all(others.map((document) => document.save()));

    // An error names its entry as a file beside the program, so a whole path would be much to read.
    const { dir, base } = path.parse(file.fsPath);
    const shellArgs = ["repl", ...(await languageFlags(server, file)), "--", base];
    terminal?.dispose();
    terminal = vscode.window.createTerminal({
      name: `REPL: ${base}`,
      shellPath,
      shellArgs,
      cwd: dir,
      isTransient: true,
    });
    terminal.show();
  });
}

/**
 * A flag wins over the file's comment, even after `reload`. So there is one only where it is the
 * editor's setting that has chosen.
 */
async function languageFlags(server: Server, file: vscode.Uri): Promise<string[]> {
  const language = await server.language(file);
  const settings = vscode.workspace.getConfiguration("sourcescope", file);
  const isChosenBySetting = (key: "chapter" | "variant"): boolean =>
    settings.get(key) === language?.[key] &&
    settings.get(key) !== settings.inspect(key)?.defaultValue;
  const keys = (["chapter", "variant"] as const).filter(isChosenBySetting);
  return keys.map((key) => `--${key}=${settings.get(key)}`);
}
