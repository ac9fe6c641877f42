// What the parts of the debugger's interface need to know about a debug session.

import * as vscode from "vscode";

export const DEBUG_TYPE = "sourcescope";

/** A file has a path. A text that the adapter serves has a reference instead. */
export interface Source {
  name?: string;
  path?: string;
  sourceReference?: number;
}

/** As in the protocol, counting from 1. */
export interface Span {
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** The answer to `sourcescope/explain`. */
export interface Explanation {
  next: string;
  computed?: Span & { value: string; source: Source };
}

/** What VS Code gives a command in the menu of a variable. */
export interface VariableRow {
  sessionId: string;
  /** The child of a watch expression is given only the expression. */
  container: { variablesReference: number } | { expression: string };
  variable: { name: string };
}

/** A row as the adapter's requests name it. */
export async function referenceTo(
  session: vscode.DebugSession,
  { container, variable }: VariableRow,
): Promise<{ variablesReference: number; name: string }> {
  const watch = { frameId: activeFrame()?.frameId, context: "watch" };
  const { variablesReference }: { variablesReference: number } =
    "expression" in container
      ? await session.customRequest("evaluate", { ...watch, expression: container.expression })
      : container;
  return { variablesReference, name: variable.name };
}

export function rangeOf({ line, column, endLine = line, endColumn = column }: Span): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** The stack frame that the user is looking at, if a Source program is stopped. */
export function activeFrame(): vscode.DebugStackFrame | undefined {
  const item = vscode.debug.activeStackItem;
  const isOurs = item instanceof vscode.DebugStackFrame && item.session.type === DEBUG_TYPE;
  return isOurs ? item : undefined;
}

/** Calls `listener` with the body of each successful response to one of `commands`. */
export function onResponse<Body>(
  commands: string[],
  listener: (session: vscode.DebugSession, body: Body) => void,
): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage(message: { command: string; success?: boolean; body: Body }): void {
        if (message.success && commands.includes(message.command)) {
          listener(session, message.body);
        }
      },
    }),
  });
}

/** Calls `listener` with the body of each event of that name. */
export function onEvent<Body>(
  event: string,
  listener: (session: vscode.DebugSession, body: Body) => void,
): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage(message: { event?: string; body: Body }): void {
        if (message.event === event) {
          listener(session, message.body);
        }
      },
    }),
  });
}

/** Calls `listener` when a program has been read and is about to start, or to start again. */
export function onRunStart(listener: (session: vscode.DebugSession) => void): vscode.Disposable {
  return onResponse(["launch", "restart"], listener);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
