// The walkthrough: the examples that its buttons open, and when each of its steps is done.

import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { sourceInView } from "./documents";
import type { Server } from "./server";
import { onEvent, onResponse } from "./session";

const EXAMPLES = ["mistake.sjs", "steps.sjs", "picture.sjs"];

/** The ids that the manifest gives the steps. */
type Step = "folder" | "mistake" | "steps" | "picture";

export function registerWalkthrough(
  context: vscode.ExtensionContext,
  server: Server,
): vscode.Disposable[] {
  function checked(uri: vscode.Uri): void {
    // The diagnostics of a file that has just been closed are taken away too.
    const document = sourceInView();
    if (document?.uri.fsPath !== uri.fsPath) {
      return;
    }
    if (vscode.workspace.getWorkspaceFolder(uri)) {
      completeStep("folder");
    }
    const isExample = uri.fsPath === copyOf(context, "mistake.sjs").fsPath;
    // They can be empty for a moment while a file is being opened, but only an edit mends a mistake.
    const isEdited = document.version > 1;
    if (isExample && isEdited && vscode.languages.getDiagnostics(uri).length === 0) {
      completeStep("mistake");
    }
  }

  return [
    vscode.commands.registerCommand("sourcescope.openExample", async (name?: string) => {
      const chosen = name ?? (await vscode.window.showQuickPick(EXAMPLES));
      if (chosen !== undefined && EXAMPLES.includes(chosen)) {
        await openExample(context, chosen);
      }
    }),
    server.onDidCheck(checked),
    onResponse(["stepIn", "next", "sourcescope/seek"], () => completeStep("steps")),
    onEvent("sourcescope/media", () => completeStep("picture")),
  ];
}

/** Ticks a step. That is for when the user has done what it teaches, and not merely begun. */
export function completeStep(step: Step): void {
  void vscode.commands.executeCommand("setContext", `sourcescope.walkthrough.${step}`, true);
}

/** A run needs a file on the disk. The copy is the user's to change, so it is never replaced. */
async function openExample(context: vscode.ExtensionContext, name: string): Promise<void> {
  const copy = copyOf(context, name);
  if (!fs.existsSync(copy.fsPath)) {
    fs.mkdirSync(path.dirname(copy.fsPath), { recursive: true });
    // Unlike a copy of the file, this can be written even if the extension's folder cannot.
    const text = fs.readFileSync(context.asAbsolutePath(path.join("walkthrough", name)));
    fs.writeFileSync(copy.fsPath, text);
  }
  // The toolbar of an earlier example's run would lie over the buttons that this one names.
  const session = vscode.debug.activeDebugSession;
  const others = EXAMPLES.filter((other) => other !== name);
  if (others.some((other) => copyOf(context, other).fsPath === session?.configuration.program)) {
    await vscode.debug.stopDebugging(session);
  }
  await vscode.window.showTextDocument(copy, { preview: false });
}

function copyOf(context: vscode.ExtensionContext, name: string): vscode.Uri {
  return vscode.Uri.file(path.join(context.globalStorageUri.fsPath, name));
}
