// What we know of Source Academy's own extension.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { foldersAbove } from "./documents";

/** It counts as absent while it is disabled, as it is in Restricted Mode. */
export function hasAcademy(): boolean {
  return vscode.extensions.getExtension("source-academy.source-academy") !== undefined;
}

/** That extension alone knows an assignment's chapter, so it is left to check them. */
export function isAssignment({ uri }: vscode.TextDocument): boolean {
  return path.dirname(uri.fsPath) === academyFolder() && /_\d+\.js$/.test(uri.path);
}

export function isInAcademyFolder({ uri }: vscode.TextDocument): boolean {
  return foldersAbove(uri.fsPath).includes(academyFolder());
}

/** Where it saves assignments, spelt as VS Code spells the paths of documents. */
function academyFolder(): string {
  const setting = vscode.workspace.getConfiguration("source-academy").get("workspaceFolder");
  return vscode.Uri.file(path.resolve(homedir(), String(setting))).fsPath;
}
