// The Environment panel: asks the adapter for a diagram at each stop, and hands it to the page.
//
// Each move that is made in the panel ends in a stop, at which VS Code would put the focus in the
// code, and the next Enter into the student's file. The protocol's `preserveFocusHint` also keeps VS
// Code from showing the stop, so the manifest turns `debug.focusEditorOnBreak` off by default instead.

import * as vscode from "vscode";
import type { DiagramOptions, EnvironmentMessage, EnvironmentState, Timeline } from "./messages";
import { oneAtATime } from "./oneAtATime";
import {
  loadPage,
  onPanelRestored,
  openPanel,
  type Page,
  saveBesideProgram,
  ZOOM_BUTTONS,
} from "./panels";
import { Seeker } from "./seeker";
import { activeFrame, DEBUG_TYPE, messageOf, onResponse, onRunStart } from "./session";
import { goToChange } from "./stepping";

/** The diagram is an image, so nothing in it can run or load. */
const BODY = `
  <header>
    <span>
      ${ZOOM_BUTTONS}
      <button id="save">Save SVG</button>
      <button id="save-png" title="For a slide program that takes no SVG">Save PNG</button>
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
    <div id="sheet" hidden>
      <img id="diagram" alt="The environment diagram">
      <div id="folds"></div>
    </div>
  </main>
  <p id="next"></p>
  <p id="notice" role="status"></p>`;

const PAGE: Page = {
  type: "sourcescope.environment",
  title: "Environment",
  name: "diagram",
  body: BODY,
};

export function registerDiagram(context: vscode.ExtensionContext): vscode.Disposable[] {
  const panel = new EnvironmentPanel(context, new Seeker(context));
  // The panel opens once a run, so that it stays closed if the user closes it.
  const hasStopped = new WeakSet<vscode.DebugSession>();
  return [
    vscode.commands.registerCommand("sourcescope.showDiagram", () => panel.show()),
    vscode.commands.registerCommand("sourcescope.saveDiagram", () => panel.save()),
    onPanelRestored(PAGE.type, (view) => panel.restore(view)),
    vscode.debug.onDidChangeActiveStackItem(() => {
      const session = activeFrame()?.session;
      if (session && !hasStopped.has(session)) {
        hasStopped.add(session);
        if (vscode.workspace.getConfiguration("sourcescope").get("openDiagramOnStop")) {
          panel.show();
        }
      }
      panel.redraw();
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => panel.redraw()),
    onRunStart(() => panel.clear()),
    // These change bindings without a step.
    onResponse(["setVariable", "evaluate"], () => panel.redraw()),
  ];
}

/** What the panel has of one run. A restart begins another. */
interface Run {
  session: vscode.DebugSession;
  svg?: string;
  next?: string;
  timeline?: Timeline;
  /** Why the latest stop could not be drawn. */
  failure?: string;
  /** The keys of the frames and structures that the user has folded. */
  folded: Set<string>;
}

class EnvironmentPanel {
  private view?: vscode.WebviewPanel;
  private options: DiagramOptions = { showUnreachable: false, showControlAndStash: false };
  /** An answer is written into the run that it was asked for, so a late one does no harm. */
  private run?: Run;
  // The adapter runs ahead to measure the timeline, and the diagram must not wait for that.
  private readonly updateDiagram = oneAtATime(() => this.askForDiagram());
  private readonly updateTimeline = oneAtATime(() => this.askForTimeline());

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly seeker: Seeker,
  ) {}

  show(): void {
    if (this.view) {
      this.view.reveal(undefined, true);
    } else {
      this.adopt(openPanel(this.context, PAGE));
    }
  }

  restore(view: vscode.WebviewPanel): void {
    loadPage(this.context, view, PAGE);
    this.adopt(view);
  }

  clear(): void {
    this.run = undefined;
    this.post();
  }

  redraw(): void {
    const session = vscode.debug.activeDebugSession;
    if (session?.type === DEBUG_TYPE && session !== this.run?.session) {
      this.run = { session, folded: new Set() };
    }
    if (this.view && activeFrame()) {
      this.updateDiagram();
      this.updateTimeline();
    } else {
      this.post();
    }
  }

  async save(): Promise<void> {
    if (this.run?.svg === undefined) {
      void vscode.window.showInformationMessage("The Environment panel has no diagram to save.");
      return;
    }
    await saveBesideProgram(this.run.session, "svg", Buffer.from(this.run.svg));
  }

  private adopt(view: vscode.WebviewPanel): void {
    this.view?.dispose();
    this.view = view;
    view.onDidDispose(() => {
      this.view = undefined;
      this.run = undefined; // Later stops are not drawn, so its diagram would not be the last.
    });
    view.webview.onDidReceiveMessage((message: EnvironmentMessage) => this.receive(message));
  }

  private async receive(message: EnvironmentMessage): Promise<void> {
    switch (message.kind) {
      case "ready":
        return this.redraw();
      case "save":
        return this.save();
      case "savePng":
        return this.run && saveBesideProgram(this.run.session, "png", new Uint8Array(message.png));
      case "options":
        this.options = message.options;
        return this.redraw();
      case "fold":
        if (!this.run?.folded.delete(message.key)) {
          this.run?.folded.add(message.key);
        }
        return this.redraw();
      case "seek":
        return this.seeker.seek(message.position);
      case "change":
        return goToChange(message.direction);
    }
  }

  private async askForDiagram(): Promise<void> {
    const { run } = this;
    const frame = activeFrame();
    if (!run || frame?.session !== run.session) {
      return;
    }
    try {
      const { frameId } = frame;
      const request = { format: "svg", frameId, folded: [...run.folded], ...this.options };
      const [{ content }, { next }] = await Promise.all([
        run.session.customRequest("sourcescope/diagram", request),
        run.session.customRequest("sourcescope/explain", {}),
      ]);
      Object.assign(run, { svg: content, next, failure: undefined });
    } catch (error) {
      run.failure = messageOf(error);
    }
    this.post();
  }

  private async askForTimeline(): Promise<void> {
    const { run } = this;
    if (!run || activeFrame()?.session !== run.session) {
      return;
    }
    try {
      run.timeline = await run.session.customRequest("sourcescope/timeline", {});
      this.post();
    } catch {
      // The program has gone on, and its next stop asks again.
    }
  }

  private post(): void {
    const { run, options } = this;
    const isOver = run?.session !== vscode.debug.activeDebugSession;
    const state: EnvironmentState = {
      svg: run?.svg,
      notice: this.notice(),
      options,
      next: activeFrame() && run?.next,
      timeline: isOver ? undefined : run?.timeline,
    };
    void this.view?.webview.postMessage(state);
  }

  private notice(): string {
    if (activeFrame()) {
      return this.run?.failure ?? "";
    }
    if (vscode.debug.activeDebugSession?.type === DEBUG_TYPE) {
      return "The program is running.";
    }
    return this.run?.svg === undefined
      ? "To see a program's environment, click in the margin to set a breakpoint, and press F5."
      : "The program has ended. This was its last stop.";
  }
}
