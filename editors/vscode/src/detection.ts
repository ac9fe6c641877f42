// Puts each open file in the right language. The binary decides which `.js` files are Source, so
// that the editor and `check` agree.

import * as vscode from "vscode";
import { hasAcademy, isAssignment } from "./academy";
import type { Binary } from "./binary";
import { hasSourceExtension, isJsFile, OWN_LANGUAGE, SHARED_LANGUAGE } from "./documents";
import type { LanguageChoices } from "./languageChoices";
import type { SettingsWatcher } from "./watcher";

export class Detection {
  private readonly undeclaredFound = new vscode.EventEmitter<void>();
  /** `isUndeclaredSource` has come to hold for another document. */
  readonly onDidFindUndeclaredSource = this.undeclaredFound.event;

  private readonly undeclared = new WeakSet<vscode.TextDocument>();
  /**
   * Reviews take turns, so that an old answer cannot undo a newer one, and opening a hundred files
   * does not start a hundred processes at once.
   */
  private lastReview = Promise.resolve();

  constructor(
    context: vscode.ExtensionContext,
    private readonly binary: Binary,
    private readonly choices: LanguageChoices,
    settings: SettingsWatcher,
  ) {
    context.subscriptions.push(
      this.undeclaredFound,
      vscode.workspace.onDidOpenTextDocument((document) => this.review(document)),
      vscode.workspace.onDidSaveTextDocument((document) => this.review(document)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const isReadFromDisk = contentChanges.length > 0 && !document.isDirty;
        if (isReadFromDisk) {
          this.review(document);
        }
      }),
      settings.onDidChange(() => this.reviewAll()),
      binary.onDidChange(() => this.reviewAll()),
      choices.onDidReset(() => this.reviewAll()),
      vscode.extensions.onDidChange(() => this.reviewAll()),
    );
    this.reviewAll();
  }

  /** Whether a document is plainly Source, but is open as JavaScript for want of settings. */
  isUndeclaredSource(document: vscode.TextDocument): boolean {
    return this.undeclared.has(document) && this.mayChange(document);
  }

  reviewAll(): void {
    for (const document of vscode.workspace.textDocuments) {
      this.review(document);
    }
  }

  private review(document: vscode.TextDocument): void {
    if (!this.mayChange(document)) {
      return;
    }
    this.lastReview = this.lastReview
      .then(async () => {
        const language = await this.languageFor(document);
        // The user may have chosen a language, or closed the file, in the meantime.
        if (language !== document.languageId && this.mayChange(document)) {
          await this.choices.setLanguage(document, language);
        }
      })
      .catch(console.error);
  }

  /** A language that the user chose, by hand or in `files.associations`, stays. */
  private mayChange(document: vscode.TextDocument): boolean {
    // A text that the debugger serves is only read, so either of our languages will do.
    if (document.isClosed || document.uri.scheme === "debug") {
      return false;
    }
    const chooser = this.choices.chooserOf(document);
    if (chooser !== undefined) {
      return chooser === "sourcescope";
    }
    if (isJsFile(document)) {
      return document.languageId === "javascript";
    }
    return hasSourceExtension(document) && document.languageId === OWN_LANGUAGE;
  }

  private async languageFor(document: vscode.TextDocument): Promise<string> {
    if (hasAcademy() && isAssignment(document) && document.languageId === SHARED_LANGUAGE) {
      return SHARED_LANGUAGE; // That extension wants it there, with or without a prepend.
    }
    if (isJsFile(document)) {
      const result = await this.binary.which(document.uri.fsPath);
      if (result?.looksLikeSource && result.settings === null) {
        this.undeclared.add(document);
        this.undeclaredFound.fire();
      } else {
        this.undeclared.delete(document);
      }
      if (!result?.source) {
        return "javascript";
      }
    }
    return hasAcademy() && !isAssignment(document) ? OWN_LANGUAGE : SHARED_LANGUAGE;
  }
}
