// The kinds of document that the extension looks after.

import * as path from "node:path";
import * as vscode from "vscode";

/** The language id of Source, which Source Academy's extension uses too. */
export const SHARED_LANGUAGE = "source";

/**
 * The same language under an id that Source Academy's extension does not know.
 *
 * That extension's server checks every file in the shared language, as Source §1 unless it is one
 * of its assignments, and never takes its errors back. So while it is installed, our files must not
 * be in the shared language even for a moment. A manifest cannot ask what else is installed, so ours
 * opens `.sjs` and `.source` files in this language, and `Detection` moves them to the shared one
 * when that is safe.
 */
export const OWN_LANGUAGE = "sourcescope";

export const SETTINGS_NAME = "sourcescope.toml";

export function isSource(document: vscode.TextDocument): boolean {
  return document.languageId === SHARED_LANGUAGE || document.languageId === OWN_LANGUAGE;
}

export function isJsFile({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === "file" && uri.path.endsWith(".js");
}

export function hasSourceExtension({ uri }: vscode.TextDocument): boolean {
  return /\.(sjs|source)$/i.test(uri.path);
}

/** The folders that a file or folder is in, from the nearest to the root. */
export function foldersAbove(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...foldersAbove(parent)];
}

/** The Source program that has the focus, or else the first that is in view. */
export function sourceInView(): vscode.TextDocument | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && isSource(editor.document))?.document;
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

/** Where a file is after a rename, which may be that of a folder above it. */
export function afterRename(file: vscode.Uri, { files }: vscode.FileRenameEvent): vscode.Uri {
  for (const { oldUri, newUri } of files) {
    if (file.path === oldUri.path || file.path.startsWith(`${oldUri.path}/`)) {
      return newUri.with({ path: newUri.path + file.path.slice(oldUri.path.length) });
    }
  }
  return file;
}
