// The Environment panel: asks the adapter for a diagram at each stop, and hands it to the page.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { PanelMessage, PanelState } from "./messages";
import { page } from "./page";
import { activeFrame, DEBUG_TYPE, onResponse } from "./session";

export function registerDiagram(context: vscode.ExtensionContext): vscode.Disposable[] {
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, "dist"));
  // The panel opens once a run, so that it stays closed if the user closes it.
  const hasStopped = new WeakSet<vscode.DebugSession>();
  return [
    vscode.commands.registerCommand("sourcescope.showDiagram", () => panel.show()),
    vscode.commands.registerCommand("sourcescope.saveDiagram", () => panel.save()),
    vscode.debug.onDidChangeActiveStackItem(() => {
      const session = activeFrame()?.session;
      if (session && !hasStopped.has(session)) {
        hasStopped.add(session);
        if (vscode.workspace.getConfiguration("sourcescope").get("openDiagramOnStop")) {
          panel.show();
        }
      }
      void panel.redraw();
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => panel.redraw()),
    // These change bindings without a step.
    onResponse(["setVariable", "evaluate"], () => void panel.redraw()),
  ];
}

class Panel {
  private view?: vscode.WebviewPanel;
  private readonly state: PanelState = {
    notice: "",
    options: { showUnreachable: false, showControlAndStash: false },
  };
  /** The file that the diagram is of. */
  private program = path.join(homedir(), "environment");
  /** Counts redrawings, so that a late answer cannot replace a newer one. */
  private latest = 0;

  constructor(private readonly assets: vscode.Uri) {}

  show(): void {
    if (this.view) {
      this.view.reveal(undefined, true);
      return;
    }
    this.view = vscode.window.createWebviewPanel(
      "sourcescope.environment",
      "Environment",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [this.assets], retainContextWhenHidden: true },
    );
    this.view.onDidDispose(() => {
      this.view = undefined;
      this.state.svg = undefined;
    });
    this.view.webview.onDidReceiveMessage((message: PanelMessage) => {
      if (message.kind === "options") {
        this.state.options = message.options;
      }
      return message.kind === "save" ? this.save() : this.redraw();
    });
    this.view.webview.html = page(this.view.webview, this.assets);
  }

  async redraw(): Promise<void> {
    if (!this.view) {
      return;
    }
    const turn = ++this.latest;
    const frame = activeFrame();
    const news = frame ? await this.draw(frame) : { notice: this.whyNotStopped() };
    if (turn === this.latest) {
      Object.assign(this.state, news);
      await this.view?.webview.postMessage(this.state);
    }
  }

  async save(): Promise<void> {
    const { svg } = this.state;
    if (svg === undefined) {
      void vscode.window.showInformationMessage("The Environment panel has no diagram to save.");
      return;
    }
    const { dir, name } = path.parse(this.program);
    const file = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.file(path.join(dir, `${name}.svg`)),
      filters: { SVG: ["svg"] },
    });
    if (!file) {
      return;
    }
    try {
      await vscode.workspace.fs.writeFile(file, Buffer.from(svg));
    } catch (error) {
      void vscode.window.showErrorMessage(`The diagram cannot be saved: ${messageOf(error)}`);
    }
  }

  private async draw({ session, frameId }: vscode.DebugStackFrame): Promise<Partial<PanelState>> {
    try {
      const request = { format: "svg", frameId, ...this.state.options };
      const { content } = await session.customRequest("sourcescope/diagram", request);
      this.program = session.configuration.program;
      return { svg: content, notice: "" };
    } catch (error) {
      return { notice: messageOf(error) };
    }
  }

  private whyNotStopped(): string {
    if (vscode.debug.activeDebugSession?.type === DEBUG_TYPE) {
      return "The program is running.";
    }
    return this.state.svg === undefined
      ? "To see a program's environment, click in the margin to set a breakpoint, and press F5."
      : "The program has ended. This was its last stop.";
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
