// The chapter in the status bar. A choice is written into the file's comment, where the
// command line and the debugger read it too.

import * as vscode from "vscode";
import { isSource } from "./documents";
import type { Language, Server } from "./server";

const CHOICES: (Language & { description: string })[] = [
  { chapter: 1, variant: "default", description: "Functions, constants and conditionals" },
  { chapter: 2, variant: "default", description: "Adds pairs and lists" },
  { chapter: 3, variant: "default", description: "Adds assignment, loops, arrays and streams" },
  { chapter: 4, variant: "default", description: "Adds parse and tokenize, for evaluators" },
  { chapter: 4, variant: "explicit-control", description: "Adds call_cc" },
];

export function registerChapter(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("chapter", vscode.StatusBarAlignment.Right, 100);
  item.name = "Source Chapter";
  item.tooltip = "Select this file's chapter";
  item.command = "sourcescope.selectChapter";

  function activeDocument(): vscode.TextDocument | undefined {
    const document = vscode.window.activeTextEditor?.document;
    return document && isSource(document) && server.serves(document) ? document : undefined;
  }

  async function update(): Promise<void> {
    const document = activeDocument();
    const language = document && (await server.language(document.uri).catch(() => undefined));
    if (document !== activeDocument()) {
      return;
    }
    if (language) {
      item.text = title(language);
      item.show();
    } else {
      item.hide();
    }
  }

  return [
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidCloseTextDocument(update),
    server.onDidCheck(update),
    vscode.commands.registerCommand("sourcescope.selectChapter", async () => {
      const document = activeDocument();
      if (document) {
        await select(server, document.uri);
      }
    }),
  ];
}

async function select(server: Server, uri: vscode.Uri): Promise<void> {
  const current = await server.language(uri);
  if (!current) {
    return;
  }
  const choice = await vscode.window.showQuickPick(
    CHOICES.map((choice) => ({ ...choice, label: title(choice) })),
    { placeHolder: `This file is in ${title(current)}. Select its chapter.` },
  );
  if (choice) {
    const variant = choice.variant === current.variant ? undefined : choice.variant;
    const answer = await server.language(uri, { chapter: choice.chapter, variant });
    const edit = new vscode.WorkspaceEdit();
    edit.set(uri, answer?.edits ?? []);
    await vscode.workspace.applyEdit(edit);
  }
}

function title({ chapter, variant }: Language): string {
  return variant === "default" ? `Source §${chapter}` : `Source §${chapter} ${variant}`;
}
