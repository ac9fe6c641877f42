// The adapter counts lines in the texts that a run started with. This finds those lines again after
// the files have been edited or renamed, during the run or after it.

import { diffArrays } from "diff";
import * as vscode from "vscode";
import { afterRename, isJsFile, isSource } from "./documents";
import type { Edits } from "./edits";
import { onRunStart, type Source } from "./session";

/** Comparing takes too long if more lines than this have changed. They then all count as deleted. */
const MOST_CHANGED_LINES = 1000;

export class SourceLines {
  private readonly changed = new vscode.EventEmitter<void>();
  /** A line or a file may have moved. */
  readonly onDidChange = this.changed.event;

  /** The latest run, with its files by the paths that they had when it started. */
  private run?: { program: string; files: Map<string, TrackedFile> };

  constructor(
    context: vscode.ExtensionContext,
    private readonly edits: Edits,
  ) {
    context.subscriptions.push(
      this.changed,
      onRunStart((session) => {
        const program = vscode.Uri.file(session.configuration.program).fsPath;
        this.run = { program, files: new Map() };
        for (const document of vscode.workspace.textDocuments) {
          this.update(document);
        }
      }),
      vscode.workspace.onDidOpenTextDocument((document) => this.update(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.update(document)),
      vscode.workspace.onDidRenameFiles((event) => {
        for (const file of this.run?.files.values() ?? []) {
          file.uri = afterRename(file.uri, event);
        }
        this.changed.fire();
      }),
    );
  }

  /** Gives nothing for a text that is not a file's, such as the library's. */
  track(session: vscode.DebugSession, source: Source): TrackedFile | undefined {
    const uri = this.edits.fileOf(session, source);
    return uri && this.fileAt(uri);
  }

  private fileAt(uri: vscode.Uri): TrackedFile | undefined {
    if (this.run && !this.run.files.has(uri.fsPath)) {
      this.run.files.set(uri.fsPath, new TrackedFile(uri, uri.fsPath === this.run.program));
    }
    return this.run?.files.get(uri.fsPath);
  }

  private update(document: vscode.TextDocument): void {
    if (document.uri.scheme !== "file" || !(isSource(document) || isJsFile(document))) {
      return;
    }
    // Its text is needed before the first edit, though nothing in it may have been asked for yet.
    this.fileAt(document.uri);
    for (const file of this.run?.files.values() ?? []) {
      if (file.uri.fsPath === document.uri.fsPath) {
        file.update(document.getText());
        this.changed.fire();
      }
    }
  }
}

export class TrackedFile {
  /** As it was when the run started, or when the file was first opened after that. */
  private original?: string;
  private current = "";
  /** By the index of an original line, that of the line now. It is worked out when it is needed. */
  private moves?: Map<number, number>;

  constructor(
    public uri: vscode.Uri,
    /** Whether it is the file that was run, and not one that this imports. */
    readonly isProgram: boolean,
  ) {}

  update(text: string): void {
    this.original ??= text;
    this.current = text;
    this.moves = undefined;
  }

  /** Lines count from 1. Gives nothing for one that has been deleted. */
  currentLine(line: number): number | undefined {
    if (this.original === undefined) {
      return line;
    }
    this.moves ??= matchLines(this.original, this.current);
    const index = this.moves.get(line - 1);
    return index === undefined ? undefined : index + 1;
  }
}

/** A line that has been changed counts as the same line while it starts with the same word. */
function matchLines(before: string, after: string): Map<number, number> {
  const lines = (text: string): string[] => text.split("\n").map((line) => line.trim());
  const changes = diffArrays(lines(before), lines(after), { maxEditLength: MOST_CHANGED_LINES });
  const moves = new Map<number, number>();
  let from = 0;
  let to = 0;
  /** The lines that were removed since the last one that is unchanged. */
  let removed: { index: number; text: string }[] = [];
  for (const change of changes ?? []) {
    for (const text of change.value) {
      if (change.removed) {
        removed.push({ index: from++, text });
      } else if (change.added) {
        const old = removed.find(
          (it) => !moves.has(it.index) && firstWord(it.text) === firstWord(text),
        );
        if (old) {
          moves.set(old.index, to);
        }
        to += 1;
      } else {
        moves.set(from++, to++);
        removed = [];
      }
    }
  }
  return moves;
}

function firstWord(line: string): string | undefined {
  return /^[\w$]+/.exec(line)?.[0];
}
