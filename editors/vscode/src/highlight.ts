// Outlines the component that the program is stopped at. VS Code itself would select it, which is
// faint while the editor lacks the focus, and lets one stray key overwrite it.

import * as vscode from "vscode";
import { activeFrame, onResponse } from "./session";

/** As in the protocol, counting from 1. */
interface StackFrame {
  id: number;
  source?: { name?: string; path?: string };
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

export function registerHighlight(): vscode.Disposable[] {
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
    // The library has no path, and its editor goes by its name.
    const source = frame?.source && { path: frame.source.name, ...frame.source };
    const uri = source && vscode.debug.asDebugSourceUri(source, active?.session);
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = frame && editor.document.uri.toString() === uri?.toString();
      editor.setDecorations(outline, isHere ? [range(frame)] : []);
    }
  }

  return [
    outline,
    vscode.debug.onDidChangeActiveStackItem(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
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

function range({ line, column, endLine = line, endColumn = column }: StackFrame): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}
