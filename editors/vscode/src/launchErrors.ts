// Tells the user why a program cannot start, or start again.

import * as path from "node:path";
import * as vscode from "vscode";
import { DEBUG_TYPE } from "./session";

interface Message {
  command?: string;
  success?: boolean;
  message?: string;
  body?: unknown;
}

export function registerLaunchErrors(): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker(session) {
      return {
        onDidSendMessage(message: Message): void {
          if (message.command === "launch" && message.success === false) {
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
