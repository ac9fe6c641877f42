// Tells the student what to do when Source Academy's extension gets hold of a file of their own,
// which it would check as Source §1. See `OWN_LANGUAGE` for how that is usually avoided.

import * as vscode from "vscode";
import { hasAcademy, isAssignment, isInAcademyFolder } from "./academy";
import { OWN_LANGUAGE, SHARED_LANGUAGE } from "./documents";
import type { LanguageChoices } from "./languageChoices";

const PROBLEM =
  "Source Academy's extension checks this file as Source §1, and may mark correct code as wrong.";

type Associations = Record<string, string>;

export function registerConflictWarning(choices: LanguageChoices): vscode.Disposable[] {
  let hasWarned = false;

  function check(document: vscode.TextDocument): void {
    const isShared = document.languageId === SHARED_LANGUAGE && document.uri.scheme === "file";
    if (!hasWarned && isShared && hasAcademy() && !isAssignment(document)) {
      hasWarned = true;
      void warn(document, choices);
    }
  }

  vscode.workspace.textDocuments.forEach(check);
  return [
    vscode.workspace.onDidOpenTextDocument(check),
    vscode.extensions.onDidChange(() => vscode.workspace.textDocuments.forEach(check)),
  ];
}

/** Every step ends with a reload, because nothing else removes the errors that are there already. */
async function warn(document: vscode.TextDocument, choices: LanguageChoices): Promise<void> {
  const show = vscode.window.showWarningMessage;
  if (choices.chooserOf(document) === "user") {
    void show(`${PROBLEM} Choose the language "Source (sourcescope)", and reload the window.`);
  } else if (choices.chooserOf(document) === "sourcescope") {
    // The file was open before that extension was installed, enabled or trusted.
    if (await show(`${PROBLEM} Reload the window to leave it to sourcescope.`, "Reload Window")) {
      await reload();
    }
  } else if (isInAcademyFolder(document)) {
    // It writes `files.associations` for its folder whenever it starts.
    void show(`${PROBLEM} This folder is for its assignments: keep your own files in another.`);
  } else {
    const cause = `The setting "files.associations" can give such files to sourcescope instead.`;
    if (await show(`${PROBLEM} ${cause}`, "Change It and Reload")) {
      await associateWithOwnLanguage();
      await reload();
    }
  }
}

async function associateWithOwnLanguage(): Promise<void> {
  const files = vscode.workspace.getConfiguration("files");
  const values = files.inspect<Associations>("associations");
  const places = [
    { target: vscode.ConfigurationTarget.Global, associations: values?.globalValue },
    { target: vscode.ConfigurationTarget.Workspace, associations: values?.workspaceValue },
  ];
  for (const { target, associations = {} } of places) {
    const shared = Object.keys(associations).filter((key) => associations[key] === SHARED_LANGUAGE);
    if (shared.length > 0) {
      const changes = Object.fromEntries(shared.map((pattern) => [pattern, OWN_LANGUAGE]));
      await files.update("associations", { ...associations, ...changes }, target);
    }
  }
}

async function reload(): Promise<void> {
  await vscode.commands.executeCommand("workbench.action.reloadWindow");
}
