// Remembers who chose each open file's language, so that we never undo the user's choice.
//
// VS Code does not say who changed a language. It reports a change as the same document closing and
// opening again, so any such change that we did not ask for is taken to be the user's. The record is
// kept in the workspace's state, because languages outlast a restart of the extension.

import * as vscode from "vscode";
import { hasSourceExtension, isJsFile } from "./documents";

/** Changes of language this close to a change of `files.associations` are VS Code's own doing. */
const RESET_WINDOW_MS = 1000;

type Chooser = "user" | "sourcescope";

interface Choice {
  language: string;
  chooser: Chooser;
  /** As from `Date.now`. */
  time: number;
}

export class LanguageChoices {
  private readonly reset = new vscode.EventEmitter<void>();
  /** VS Code has put files back in the languages that their names give them. */
  readonly onDidReset = this.reset.event;

  private readonly seen = new WeakSet(vscode.workspace.textDocuments);
  private readonly passing = new WeakSet<vscode.TextDocument>();
  private readonly state: vscode.Memento;

  constructor(context: vscode.ExtensionContext) {
    this.state = context.workspaceState;
    context.subscriptions.push(
      this.reset,
      vscode.workspace.onDidOpenTextDocument((document) => this.opened(document)),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.isClosed && this.choiceOf(document)) {
          this.record(document, undefined);
        }
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("files.associations")) {
          this.associationsChanged();
        }
      }),
    );
  }

  /** Gives nothing if the document is in the language that its name and the settings give it. */
  chooserOf(document: vscode.TextDocument): Chooser | undefined {
    const choice = this.choiceOf(document);
    return choice?.language === document.languageId ? choice.chooser : undefined;
  }

  async setLanguage(document: vscode.TextDocument, language: string): Promise<void> {
    this.record(document, { language, chooser: "sourcescope", time: Date.now() });
    await vscode.languages.setTextDocumentLanguage(document, language);
  }

  /** Puts a document in another language for a moment. Whoever chose its own still has chosen it. */
  async passThrough(document: vscode.TextDocument, other: string): Promise<void> {
    const language = document.languageId;
    this.passing.add(document);
    try {
      // Both are asked for at once, so that nothing else can change the language in between.
      await Promise.all([
        vscode.languages.setTextDocumentLanguage(document, other),
        vscode.languages.setTextDocumentLanguage(document, language),
      ]);
    } finally {
      this.passing.delete(document);
    }
  }

  private opened(document: vscode.TextDocument): void {
    const isChange = this.seen.has(document) && !this.passing.has(document);
    this.seen.add(document);
    const mayBeOurs = isJsFile(document) || hasSourceExtension(document);
    if (isChange && mayBeOurs && this.chooserOf(document) === undefined) {
      this.record(document, { language: document.languageId, chooser: "user", time: Date.now() });
    }
  }

  /** VS Code resets the languages that extensions have set just before it tells of this change. */
  private associationsChanged(): void {
    for (const document of vscode.workspace.textDocuments) {
      const choice = this.choiceOf(document);
      if (choice?.chooser === "user" && Date.now() - choice.time < RESET_WINDOW_MS) {
        this.record(document, undefined);
      }
    }
    this.reset.fire();
  }

  private choiceOf(document: vscode.TextDocument): Choice | undefined {
    return this.state.get<Choice>(`language of ${document.uri}`);
  }

  private record(document: vscode.TextDocument, choice: Choice | undefined): void {
    void this.state.update(`language of ${document.uri}`, choice);
  }
}
