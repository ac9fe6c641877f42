// When the language server may run programs as they are typed. The setting says so, but the server
// is told that it is off in Restricted Mode, and beside a debugger that has stopped, so that all the
// values in sight are those of one run.

import * as vscode from "vscode";
import { sourceInView } from "./documents";
import { onEvent } from "./session";

const SETTING = "liveResults";
const MESSAGE_MS = 4000;

export class LiveResults {
  private readonly changed = new vscode.EventEmitter<void>();
  /** The server should ask for its settings again. */
  readonly onDidChange = this.changed.event;

  /** A session stays here until it ends, or the results would blink at every step. */
  private readonly stopped = new Set<vscode.DebugSession>();

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.changed,
      vscode.commands.registerCommand("sourcescope.toggleLiveResults", toggle),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.changed.fire()),
      onEvent("stopped", (session) => {
        if (!this.stopped.has(session)) {
          this.stopped.add(session);
          this.changed.fire();
        }
      }),
      vscode.debug.onDidTerminateDebugSession((session) => {
        if (this.stopped.delete(session)) {
          this.changed.fire();
        }
      }),
    );
  }

  /** The section `sourcescope` of the settings, as the server is to see it. */
  overrule(settings: object | undefined): object | undefined {
    const mayRun = vscode.workspace.isTrusted && this.stopped.size === 0;
    return mayRun ? settings : { ...settings, [SETTING]: false };
  }
}

async function toggle(): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showErrorMessage("This runs the program, so first trust its folder.");
    return;
  }
  const settings = vscode.workspace.getConfiguration("sourcescope", sourceInView()?.uri);
  const wanted = !settings.get(SETTING);
  // A change anywhere else than where the value comes from would have no effect.
  const levels = settings.inspect(SETTING);
  let target = vscode.ConfigurationTarget.Global;
  if (levels?.workspaceFolderValue !== undefined) {
    target = vscode.ConfigurationTarget.WorkspaceFolder;
  } else if (levels?.workspaceValue !== undefined) {
    target = vscode.ConfigurationTarget.Workspace;
  }
  await settings.update(SETTING, wanted, target);
  vscode.window.setStatusBarMessage(
    `Results while typing are ${wanted ? "on" : "off"}.`,
    MESSAGE_MS,
  );
}
