// Brings a running program to the user's attention: its output, and that it has not ended.

import * as vscode from "vscode";
import { onEvent, onRunStart } from "./session";

export function registerRunning(): vscode.Disposable[] {
  const hasOutput = new WeakSet<vscode.DebugSession>();
  const item = vscode.window.createStatusBarItem("running", vscode.StatusBarAlignment.Left);
  item.name = "Source: Still Running";
  item.text = "$(debug-pause) Still running: click to look inside";
  item.command = "sourcescope.pause";
  item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");

  return [
    item,
    // VS Code disables its own button in a run without debugging, though the command works.
    vscode.commands.registerCommand("sourcescope.pause", () =>
      vscode.commands.executeCommand("workbench.action.debug.pause"),
    ),
    onEvent("output", (session) => {
      if (!hasOutput.has(session)) {
        hasOutput.add(session); // Until now the diagram has had the console's room.
        showConsole();
      }
    }),
    // The adapter says the same in the console, where a flood of output soon carries it away.
    onEvent<{ message: string }>("sourcescope/stillRunning", (_, { message }) => {
      item.tooltip = message;
      item.show();
    }),
    onEvent("stopped", () => item.hide()),
    onRunStart(() => item.hide()),
    vscode.debug.onDidTerminateDebugSession(() => item.hide()),
  ];
}

function showConsole(): void {
  void vscode.commands.executeCommand("workbench.panel.repl.view.focus", { preserveFocus: true });
}
