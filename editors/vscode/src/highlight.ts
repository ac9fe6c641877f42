// Outlines the component that the program is stopped at. VS Code itself would select it, which is
// faint while the editor lacks the focus, and lets one stray key overwrite it.

import * as vscode from "vscode";
import type { Edits } from "./edits";
import { activeFrame, onResponse, rangeOf, type Source, type Span } from "./session";

interface StackFrame extends Span {
  id: number;
  source?: Source;
}

export function registerHighlight(edits: Edits): vscode.Disposable[] {
  const outline = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("sourcescope.componentBackground"),
    borderColor: new vscode.ThemeColor("sourcescope.componentBorder"),
    borderStyle: "solid",
    borderWidth: "1px",
    borderRadius: "2px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  // The editor tells us only the id of the selected frame, so we keep what the adapter told it.
  const stacks = new WeakMap<vscode.DebugSession, Map<number, StackFrame>>();

  function update(): void {
    const active = activeFrame();
    const frame = active && stacks.get(active.session)?.get(active.frameId);
    const editors = active && frame?.source ? edits.editorsOf(active.session, frame.source) : [];
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(outline, frame && editors.includes(editor) ? [rangeOf(frame)] : []);
    }
  }

  return [
    outline,
    vscode.debug.onDidChangeActiveStackItem(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    edits.onDidChange(update),
    onResponse<{ stackFrames: StackFrame[] }>(["stackTrace"], (session, { stackFrames }) => {
      const stack = stacks.get(session) ?? new Map<number, StackFrame>();
      for (const frame of stackFrames) {
        stack.set(frame.id, { ...frame });
        // VS Code gets the message after us. Told of no end, it selects nothing.
        delete frame.endLine;
        delete frame.endColumn;
      }
      stacks.set(session, stack);
    }),
  ];
}
