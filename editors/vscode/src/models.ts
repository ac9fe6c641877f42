// The commands that show a file's substitution steps and its call tree.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { sourceInView } from "./documents";
import { LivePanel, type Services } from "./livePanel";
import type { LiveMessage, LiveState } from "./messages";
import { loadPage, onPanelRestored, openPanel, type Page, saveAs, ZOOM_BUTTONS } from "./panels";

const NOTICE = `<p id="notice"></p><p id="running" hidden>Running…</p>`;

const STEPS: Page = {
  type: "sourcescope.steps",
  title: "Steps",
  name: "steps",
  body: `${NOTICE}
  <footer>
    <label title="Show the steps inside functions such as map">
      <input id="library" type="checkbox"> Inside list functions
    </label>
    <button id="more" hidden>Take more steps</button>
  </footer>`,
};

/** The tree is an image, so nothing in it can run or load. */
const CALLS: Page = {
  type: "sourcescope.calls",
  title: "Calls",
  name: "calls",
  body: `${NOTICE}
  <main hidden>
    <div id="sheet"><img id="tree" alt="The call tree"><div id="boxes"></div></div>
  </main>
  <p id="totals"></p>
  <p class="problems"></p>
  <footer>
    <span>
      ${ZOOM_BUTTONS}
      <button id="debug" title="Start the debugger in the chosen call">Debug this call</button>
      <button id="save" title="Save as SVG">Save</button>
    </span>
  </footer>`,
};

export function registerModels(services: Services): vscode.Disposable[] {
  function openSteps(view: vscode.WebviewPanel, file: vscode.Uri): LivePanel {
    return new LivePanel(
      services,
      view,
      { title: STEPS.title, name: "reduce", format: "json" },
      file,
    );
  }

  function openCalls(view: vscode.WebviewPanel, file: vscode.Uri): LivePanel {
    const subcommand = { title: CALLS.title, name: "trace", format: "svg" } as const;
    const panel = new LivePanel(services, view, subcommand, file);
    view.webview.onDidReceiveMessage(async (message: LiveMessage) => {
      if (message.kind === "save") {
        await saveTree(panel);
      } else if (message.kind === "debug") {
        await vscode.commands.executeCommand("sourcescope.debugCall", panel.file, message.began);
      }
    });
    return panel;
  }

  return [
    ...register(services.context, "sourcescope.showSteps", STEPS, openSteps),
    ...register(services.context, "sourcescope.showCallTree", CALLS, openCalls),
  ];
}

/** The command has one panel, which turns to the file that is in view each time. */
function register(
  context: vscode.ExtensionContext,
  command: string,
  page: Page,
  open: (view: vscode.WebviewPanel, file: vscode.Uri) => LivePanel,
): vscode.Disposable[] {
  let panel: LivePanel | undefined;

  function adopt(view: vscode.WebviewPanel, file: vscode.Uri): void {
    panel = open(view, file);
    view.onDidDispose(() => {
      panel = undefined;
    });
  }

  return [
    vscode.commands.registerCommand(command, () => {
      const document = sourceInView();
      if (!document) {
        void vscode.window.showErrorMessage("Open a Source program first.");
      } else if (!vscode.workspace.isTrusted) {
        void vscode.window.showErrorMessage("This runs the program, so first trust its folder.");
      } else {
        if (!panel) {
          adopt(openPanel(context, page), document.uri);
        }
        panel?.show(document.uri);
      }
    }),
    onPanelRestored<LiveState>(page.type, (view, state) => {
      if (state && !panel && vscode.workspace.isTrusted) {
        loadPage(context, view, page);
        adopt(view, vscode.Uri.parse(state.file));
      } else {
        view.dispose();
      }
    }),
  ];
}

async function saveTree({ output, file }: LivePanel): Promise<void> {
  if (output !== "") {
    const { dir, name } = path.parse(file.fsPath);
    const suggestion = path.join(dir || homedir(), `${name}-calls.svg`);
    await saveAs(suggestion, { SVG: ["svg"] }, Buffer.from(output));
  }
}
