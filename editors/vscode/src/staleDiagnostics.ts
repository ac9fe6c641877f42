// Removes what TypeScript's extension says of a `.js` file that is no longer JavaScript.
//
// That extension clears a file's diagnostics when the file leaves its language. But if its server was
// checking the file just then, the answer comes later, is shown, and is never taken back. No extension
// can remove the diagnostics of another, so the file goes back to JavaScript and leaves it again.

import * as vscode from "vscode";
import { isSource } from "./documents";
import type { LanguageChoices } from "./languageChoices";

/** With project-wide diagnostics on, they come back each time, and the file must not flicker for ever. */
const MOST_ATTEMPTS = 5;

export function registerStaleDiagnostics(choices: LanguageChoices): vscode.Disposable {
  const attempts = new WeakMap<vscode.TextDocument, number>();
  return vscode.languages.onDidChangeDiagnostics(({ uris }) => {
    const changed = new Set(uris.map(String));
    for (const document of vscode.workspace.textDocuments) {
      const made = attempts.get(document) ?? 0;
      if (changed.has(String(document.uri)) && made < MOST_ATTEMPTS && isStale(document)) {
        attempts.set(document, made + 1);
        choices.passThrough(document, "javascript").catch(console.error);
      }
    }
  });
}

function isStale(document: vscode.TextDocument): boolean {
  const diagnostics = vscode.languages.getDiagnostics(document.uri);
  return isSource(document) && diagnostics.some(({ source }) => source === "ts");
}
