// The commands that show a file's substitution steps and its call tree.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { isSource } from "./documents";
import { Follower, type Tools } from "./follower";
import type { FollowerMessage } from "./messages";
import { type Page, saveAs } from "./panels";

const NOTICE = `<pre id="notice" hidden></pre><p id="running" hidden>Running…</p>`;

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
  <footer>
    <label><input id="fit" type="checkbox"> Fit to the panel</label>
    <button id="save" title="Save as SVG">Save</button>
  </footer>`,
};

export function registerModels(tools: Tools): vscode.Disposable[] {
  return [
    register("sourcescope.showSteps", (document) => {
      return new Follower(tools, STEPS, ["reduce", "--format=json"], document);
    }),
    register("sourcescope.showCallTree", (document) => {
      const follower = new Follower(tools, CALLS, ["trace", "--format=svg"], document);
      follower.view.webview.onDidReceiveMessage(async (message: FollowerMessage) => {
        if (message.kind === "save") {
          await saveTree(follower);
        }
      });
      return follower;
    }),
  ];
}

/** The command has one panel, which turns to the file that is in view each time. */
function register(
  command: string,
  open: (document: vscode.TextDocument) => Follower,
): vscode.Disposable {
  let follower: Follower | undefined;
  return vscode.commands.registerCommand(command, () => {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const document = editors.find((editor) => editor && isSource(editor.document))?.document;
    if (!document) {
      void vscode.window.showErrorMessage("Open a Source program first.");
    } else if (!vscode.workspace.isTrusted) {
      void vscode.window.showErrorMessage("This runs the program, so first trust its folder.");
    } else {
      if (!follower) {
        follower = open(document);
        follower.view.onDidDispose(() => {
          follower = undefined;
        });
      }
      follower.show(document);
    }
  });
}

async function saveTree({ report, document }: Follower): Promise<void> {
  if (report?.output) {
    const { dir, name } = path.parse(document.fileName);
    const suggestion = path.join(dir || homedir(), `${name}-calls.svg`);
    await saveAs(suggestion, { SVG: ["svg"] }, Buffer.from(report.output));
  }
}
