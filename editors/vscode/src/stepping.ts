// The switch between stepping by component and by statement, in the toolbar and the status bar,
// and the steps that VS Code has no buttons of its own for.

import * as vscode from "vscode";
import { activeFrame, DEBUG_TYPE, onEvent } from "./session";

type Stepping = "component" | "statement";

export function registerStepping(): vscode.Disposable[] {
  const switched = new WeakMap<vscode.DebugSession, Stepping>();
  const hasStopped = new WeakSet<vscode.DebugSession>();
  const item = vscode.window.createStatusBarItem("stepping", vscode.StatusBarAlignment.Left);
  item.name = "Source Stepping";
  item.tooltip = "Switch between stepping by component and by statement";

  /** Run File has no steps to take, until it is paused. */
  function activeSession(): vscode.DebugSession | undefined {
    const session = vscode.debug.activeDebugSession;
    const isOurs = session?.type === DEBUG_TYPE;
    return isOurs && (!session.configuration.noDebug || hasStopped.has(session))
      ? session
      : undefined;
  }

  function steppingOf(session: vscode.DebugSession): Stepping {
    return switched.get(session) ?? session.configuration.stepping ?? "component";
  }

  function show(): void {
    const session = activeSession();
    const stepping = session && steppingOf(session);
    void vscode.commands.executeCommand("setContext", "sourcescope.stepping", stepping);
    if (stepping) {
      item.text = `$(debug-step-into) Stepping by ${stepping}`;
      item.command =
        stepping === "component" ? "sourcescope.stepByStatement" : "sourcescope.stepByComponent";
      item.show();
    } else {
      item.hide();
    }
  }

  async function set(stepping: Stepping): Promise<void> {
    const session = activeSession();
    if (session) {
      await session.customRequest("sourcescope/stepping", { stepping });
      switched.set(session, stepping);
      show();
    }
  }

  return [
    item,
    vscode.debug.onDidChangeActiveDebugSession(show),
    onEvent("stopped", (session) => {
      hasStopped.add(session);
      show();
    }),
    vscode.commands.registerCommand("sourcescope.stepByComponent", () => set("component")),
    vscode.commands.registerCommand("sourcescope.stepByStatement", () => set("statement")),
    vscode.commands.registerCommand("sourcescope.nextChange", () => goToChange("forwards")),
    vscode.commands.registerCommand("sourcescope.previousChange", () => goToChange("backwards")),
  ];
}

export async function goToChange(direction: "forwards" | "backwards"): Promise<void> {
  const request = { backwards: direction === "backwards" };
  try {
    await activeFrame()?.session.customRequest("sourcescope/nextChange", request);
  } catch {
    // A key that is held asks again while the program is still moving.
  }
}
