// The Environment panel: asks the adapter for a diagram at each stop, and hands it to the page.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { PanelMessage, PanelState } from "./messages";
import { openPanel, saveAs } from "./panels";
import { Seeker } from "./seeker";
import { activeFrame, DEBUG_TYPE, messageOf, onResponse } from "./session";
import { goToChange } from "./stepping";

/** The diagram is an image, so nothing in it can run or load. */
const BODY = `
  <header>
    <span>
      <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
      <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
      <button id="fit" title="Show the whole diagram">Fit</button>
      <button id="save" title="Save as SVG">Save</button>
    </span>
    <label title="Draw the frames that nothing can reach any more, faded">
      <input id="unreachable" type="checkbox"> Finished frames
    </label>
    <label><input id="control" type="checkbox"> Control and stash</label>
  </header>
  <fieldset id="moves" disabled>
    <button id="previous-change" title="Previous change of the environment"
      aria-label="Previous change of the environment">◂</button>
    <input id="timeline" type="range" value="0" title="Drag through the run" aria-label="Timeline">
    <span id="more" title="The run goes on" hidden>…</span>
    <button id="next-change" title="Next change of the environment"
      aria-label="Next change of the environment">▸</button>
  </fieldset>
  <main tabindex="0">
    <div id="sheet">
      <img id="diagram" alt="The environment diagram" hidden>
      <div id="folds"></div>
    </div>
  </main>
  <p id="next"></p>
  <p id="notice" role="status"></p>`;

export function registerDiagram(context: vscode.ExtensionContext): vscode.Disposable[] {
  const panel = new Panel(context, new Seeker(context));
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
  /** For each run, the keys of the frames and structures that the user has folded. */
  private readonly folds = new WeakMap<vscode.DebugSession, Set<string>>();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly seeker: Seeker,
  ) {}

  show(): void {
    if (this.view) {
      this.view.reveal(undefined, true);
      return;
    }
    this.view = openPanel(this.context, {
      type: "sourcescope.environment",
      title: "Environment",
      name: "diagram",
      body: BODY,
    });
    this.view.onDidDispose(() => {
      this.view = undefined;
      this.state.svg = undefined;
    });
    this.view.webview.onDidReceiveMessage((message: PanelMessage) => this.receive(message));
  }

  async redraw(): Promise<void> {
    if (!this.view) {
      return;
    }
    const turn = ++this.latest;
    const frame = activeFrame();
    const news = frame ? await this.draw(frame) : { notice: this.whyNotStopped() };
    if (turn === this.latest) {
      Object.assign(this.state, { next: undefined, timeline: undefined }, news);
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
    await saveAs(path.join(dir, `${name}.svg`), { SVG: ["svg"] }, Buffer.from(svg));
  }

  private async receive(message: PanelMessage): Promise<void> {
    switch (message.kind) {
      case "ready":
        return this.redraw();
      case "save":
        return this.save();
      case "options":
        this.state.options = message.options;
        return this.redraw();
      case "fold":
        this.toggleFold(message.key);
        return this.redraw();
      case "seek":
        return this.seeker.seek(message.position);
      case "change":
        return goToChange(message.direction);
    }
  }

  private toggleFold(key: string): void {
    const session = activeFrame()?.session;
    if (session) {
      const folded = this.folds.get(session) ?? new Set();
      if (!folded.delete(key)) {
        folded.add(key);
      }
      this.folds.set(session, folded);
    }
  }

  private async draw({ session, frameId }: vscode.DebugStackFrame): Promise<Partial<PanelState>> {
    try {
      const folded = [...(this.folds.get(session) ?? [])];
      const request = { format: "svg", frameId, folded, ...this.state.options };
      const [{ content }, { next }, timeline] = await Promise.all([
        session.customRequest("sourcescope/diagram", request),
        session.customRequest("sourcescope/explain", {}),
        session.customRequest("sourcescope/timeline", {}),
      ]);
      this.program = session.configuration.program;
      return { svg: content, notice: "", next, timeline };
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
