// Brings what a run has to say to the user's attention: its output, or why it cannot start.

import * as path from "node:path";
import * as vscode from "vscode";
import { DEBUG_TYPE } from "./session";

interface Message {
  event?: string;
  command?: string;
  success?: boolean;
  message?: string;
  body?: unknown;
}

export function registerReports(): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker(session) {
      let hasOutput = false;
      return {
        onDidSendMessage(message: Message): void {
          if (message.event === "output" && !hasOutput) {
            hasOutput = true; // Until now the diagram has had the console's room.
            const options = { preserveFocus: true };
            void vscode.commands.executeCommand("workbench.panel.repl.view.focus", options);
          } else if (message.command === "launch" && message.success === false) {
            // VS Code's own dialog would send a student who forgot a semicolon to launch.json.
            message.body = { error: { id: 1, format: message.message, showUser: false } };
            void explain(message.message ?? "", String(session.configuration.program));
          } else if (message.command === "restart" && message.success === false) {
            // Told of the failure, VS Code would stop listening to the adapter, and hang. The
            // adapter goes on to say where the old run is stopped.
            message.success = true;
            void explain(message.message ?? "", String(session.configuration.program));
          }
        },
      };
    },
  });
}

async function explain(failure: string, program: string): Promise<void> {
  const folder = path.dirname(program) + path.sep;
  const [title = "", ...reasons] = failure.replaceAll(`\n${folder}`, "\n").split("\n");
  const buttons = reasons.length > 0 ? ["Show Problems"] : [];
  const options = { modal: true, detail: reasons.join("\n\n") };
  if (await vscode.window.showErrorMessage(title, options, ...buttons)) {
    await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
  }
}
