// Says what a step did and what the next will do: the value just computed stands after its
// expression, and a sentence in the status bar.

import * as vscode from "vscode";
import type { Edits } from "./edits";
import { activeFrame, type Explanation, rangeOf } from "./session";

/** A longer value would push the rest of its line out of view. */
const LONGEST_VALUE = 40;

export function registerExplanation(edits: Edits): vscode.Disposable[] {
  const color = new vscode.ThemeColor("sourcescope.valueForeground");
  const backgroundColor = new vscode.ThemeColor("sourcescope.valueBackground");
  // Without the brackets, `a + ‹b ⇒ 3›` would read as though the sum were 3.
  const result = vscode.window.createTextEditorDecorationType({
    backgroundColor,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    before: { contentText: "‹", color, backgroundColor },
    after: { color, backgroundColor },
  });
  // It goes to the right of the other items, so that none of them moves from step to step.
  const item = vscode.window.createStatusBarItem("next", vscode.StatusBarAlignment.Left, -1000);
  item.name = "Source: What Comes Next";

  let stop: { session: vscode.DebugSession; explanation: Explanation } | undefined;
  /** Counts questions, so that a late answer cannot replace a newer one. */
  let latest = 0;

  async function ask(): Promise<void> {
    const turn = ++latest;
    const session = activeFrame()?.session;
    const explanation = session && (await explain(session));
    if (turn === latest) {
      stop = session && explanation && { session, explanation };
      show();
    }
  }

  function show(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(result, []);
    }
    if (!stop) {
      item.hide();
      return;
    }
    const { next, computed } = stop.explanation;
    item.text = next.replaceAll("$(", "\\$("); // A program's text is not the name of an icon.
    item.tooltip = next;
    item.show();
    if (computed) {
      const after = { contentText: `\u00a0⇒ ${shorten(computed.value)}›` };
      for (const editor of edits.editorsOf(stop.session, computed.source)) {
        editor.setDecorations(result, [{ range: rangeOf(computed), renderOptions: { after } }]);
      }
    }
  }

  return [
    result,
    item,
    vscode.debug.onDidChangeActiveStackItem(ask),
    vscode.window.onDidChangeVisibleTextEditors(show),
    edits.onDidChange(show),
  ];
}

/** Gives nothing if the program has gone on meanwhile. */
async function explain(session: vscode.DebugSession): Promise<Explanation | undefined> {
  try {
    return await session.customRequest("sourcescope/explain", {});
  } catch {
    return undefined;
  }
}

function shorten(value: string): string {
  const characters = [...value];
  const isShort = characters.length <= LONGEST_VALUE;
  return isShort ? value : `${characters.slice(0, LONGEST_VALUE - 1).join("")}…`;
}
