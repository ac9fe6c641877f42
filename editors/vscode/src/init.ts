// "Treat This Folder as Source": the command, and the offer that leads a student to it.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import type { Detection } from "./detection";
import { foldersAbove, SETTINGS_NAME } from "./documents";
import { completeStep } from "./walkthrough";

export function registerInit(
  context: vscode.ExtensionContext,
  binary: Binary,
  detection: Detection,
): vscode.Disposable[] {
  async function init(file: vscode.Uri | undefined): Promise<void> {
    const folder = await chooseFolder(file?.scheme === "file" ? file : undefined);
    if (folder === undefined) {
      return;
    }
    const result = await binary.init(folder);
    if (result) {
      detection.reviewAll();
      if (result.succeeded) {
        completeStep("folder");
      }
      await showResult(folder, result.succeeded, result.text);
    }
  }

  /** The offer is made once for a folder, whatever the answer. */
  async function offer(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !detection.isUndeclaredSource(document)) {
      return;
    }
    const workspace = vscode.workspace.getWorkspaceFolder(document.uri);
    const key = `offered for ${workspace?.uri.fsPath ?? path.dirname(document.uri.fsPath)}`;
    if (context.globalState.get(key)) {
      return;
    }
    void context.globalState.update(key, true);
    const accepted = await vscode.window.showInformationMessage(
      "This file looks like Source, the language of SICP JS. " +
        "sourcescope can check and debug the .js files of its folder as Source.",
      "Treat This Folder as Source",
    );
    if (accepted) {
      await init(document.uri);
    }
  }

  return [
    vscode.commands.registerCommand("sourcescope.init", () =>
      init(vscode.window.activeTextEditor?.document.uri),
    ),
    vscode.window.onDidChangeActiveTextEditor(offer),
    detection.onDidFindUndeclaredSource(offer),
  ];
}

/** Asks, unless there is one candidate and the user has opened it as a folder. */
async function chooseFolder(file: vscode.Uri | undefined): Promise<string | undefined> {
  const opened = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const candidates = file ? foldersOf(file) : opened;
  const [first] = candidates;
  if (first === undefined) {
    void vscode.window.showErrorMessage("Open your course's folder, or a file in it, first.");
    return undefined;
  }
  if (candidates.length === 1 && opened.includes(first)) {
    return first;
  }
  const choice = await vscode.window.showQuickPick(
    candidates.map((folder) => ({ label: path.basename(folder), description: folder, folder })),
    { placeHolder: "Select the folder. Every .js file in it and below it will be Source." },
  );
  return choice?.folder;
}

/** From the workspace's folder down to the file's. Outside the workspace, the file's alone. */
function foldersOf(file: vscode.Uri): string[] {
  const inside = foldersAbove(file.fsPath).filter((folder) =>
    vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder)),
  );
  return inside.length > 0 ? inside.reverse() : [path.dirname(file.fsPath)];
}

/** A dialog keeps the text's lines, and unlike a notification makes no link of a file's name. */
async function showResult(folder: string, succeeded: boolean, text: string): Promise<void> {
  const options = { modal: true, detail: text };
  if (!succeeded) {
    await vscode.window.showErrorMessage("The settings were not written.", options);
    return;
  }
  const title = "The .js files of this folder are now Source.";
  if (await vscode.window.showInformationMessage(title, options, `Open ${SETTINGS_NAME}`)) {
    await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, SETTINGS_NAME)));
  }
}
