// Where a value came from, as a list that stays in view, with each step numbered in the code.
// Choosing a step, or a line that the program has displayed, takes the debugger to that moment.

import * as vscode from "vscode";
import type { Edits } from "./edits";
import {
  activeFrame,
  messageOf,
  onEvent,
  onRunStart,
  rangeOf,
  referenceTo,
  type Source,
  type Span,
  type VariableRow,
} from "./session";

const VIEW = "sourcescope.origin";

interface Step extends Span {
  id: number;
  explanation: string;
  source: Source;
}

/** The answer to `sourcescope/origin`. */
interface Origin {
  steps: Step[];
  note?: string;
}

/** The row of a watch itself has no container, and its name is its expression. */
type Row = VariableRow | Omit<VariableRow, "container">;

/** Gives the arguments of that request. */
type Question = (frame: vscode.DebugStackFrame) => object | Promise<object>;

export function registerOrigin(edits: Edits): vscode.Disposable[] {
  const list = new StepList(edits);
  const noteOutcome = (hasOutcome: boolean): unknown =>
    vscode.commands.executeCommand("setContext", "sourcescope.hasOutcome", hasOutcome);

  return [
    list,
    vscode.commands.registerCommand("sourcescope.whyOutcome", () => list.ask(() => ({}))),
    vscode.commands.registerCommand("sourcescope.whyVariable", (row: Row) =>
      list.ask((frame) => aboutRow(frame, row)),
    ),
    vscode.commands.registerCommand("sourcescope.why", () =>
      list.ask(({ frameId }) => ({ ...expressionAtCursor(), frameId })),
    ),
    vscode.commands.registerCommand("sourcescope.goToOrigin", (step: Step) => list.goTo(step)),
    vscode.commands.registerCommand("sourcescope.goToDisplayed", () => explained(goToDisplayed)),
    onEvent<{ reason: string }>("stopped", (_, { reason }) =>
      noteOutcome(reason === "exception" || reason === "end"),
    ),
    onRunStart(() => list.show(undefined)),
    vscode.debug.onDidTerminateDebugSession((session) => list.forget(session)),
  ];
}

async function aboutRow(frame: vscode.DebugStackFrame, row: Row): Promise<object> {
  return "container" in row
    ? referenceTo(frame.session, row)
    : { expression: row.variable.name, frameId: frame.frameId };
}

/** The selected text, or else the name that the cursor is in, with its place if that is in a file. */
function expressionAtCursor(): object {
  const editor = vscode.window.activeTextEditor;
  const name = editor?.document.getWordRangeAtPosition(editor.selection.active);
  const range = editor?.selection.isEmpty ? name : editor?.selection;
  if (!editor || !range) {
    throw new Error("Put the cursor in a name, or select an expression.");
  }
  const { uri } = editor.document;
  return {
    expression: editor.document.getText(range),
    source: uri.scheme === "file" ? { path: uri.fsPath } : undefined,
    line: range.start.line + 1,
    column: range.start.character + 1,
  };
}

function stoppedFrame(): vscode.DebugStackFrame {
  const frame = activeFrame();
  if (!frame) {
    throw new Error("The program must be stopped in the debugger. Click Debug File.");
  }
  return frame;
}

async function goToDisplayed(): Promise<void> {
  const { session } = stoppedFrame();
  const answer: { lines: { number: number; text: string }[] } = await session.customRequest(
    "sourcescope/displayed",
    {},
  );
  if (answer.lines.length === 0) {
    throw new Error("The program has displayed nothing yet.");
  }
  // A program's text is not the name of an icon.
  const items = answer.lines.map(({ number, text }) => ({
    label: text.replaceAll("$(", "\\$("),
    description: `#${number}`,
    number,
  }));
  const placeHolder = "Go to the moment at which this was displayed";
  const item = await vscode.window.showQuickPick(items, { placeHolder });
  if (item) {
    await session.customRequest("sourcescope/goToDisplayed", { number: item.number });
  }
}

/** A dialog, unlike a notification, makes no link of a program's text. */
async function explained(action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!/^cancell?ed$/i.test(messageOf(error))) {
      void vscode.window.showErrorMessage(messageOf(error), { modal: true });
    }
  }
}

/** A number in parentheses would read as an argument. Unicode has circles for the first twenty. */
function badge(index: number): string {
  return index < 20 ? String.fromCodePoint(0x2460 + index) : `#${index + 1}`;
}

class StepList implements vscode.TreeDataProvider<Step> {
  private shown?: Origin & { session: vscode.DebugSession };
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly mark = vscode.window.createTextEditorDecorationType({
    textDecoration: "underline dotted 2px var(--vscode-textLink-foreground)",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    after: { color: new vscode.ThemeColor("textLink.foreground"), fontWeight: "bold" },
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly edits: Edits) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      this.view,
      this.mark,
      vscode.window.onDidChangeVisibleTextEditors(() => this.markCode()),
      edits.onDidChange(() => this.markCode()),
    );
  }

  ask(question: Question): Promise<void> {
    return explained(async () => {
      const frame = stoppedFrame();
      const { session } = frame;
      const origin: Origin = await session.customRequest(
        "sourcescope/origin",
        await question(frame),
      );
      await this.show({ ...origin, session });
      await vscode.commands.executeCommand(`${VIEW}.focus`);
    });
  }

  goTo({ id }: Step): Promise<void> {
    return explained(async () => {
      await this.shown?.session.customRequest("sourcescope/goToOrigin", { id });
    });
  }

  async show(shown: StepList["shown"]): Promise<void> {
    this.shown = shown;
    this.view.message = shown?.note;
    this.changed.fire();
    this.markCode();
    await vscode.commands.executeCommand("setContext", "sourcescope.hasOrigin", Boolean(shown));
  }

  forget(session: vscode.DebugSession): void {
    if (this.shown?.session === session) {
      void this.show(undefined);
    }
  }

  getChildren(parent?: Step): Step[] {
    return parent ? [] : (this.shown?.steps ?? []);
  }

  getTreeItem(step: Step): vscode.TreeItem {
    return {
      label: `${badge(this.getChildren().indexOf(step))} ${step.explanation}`,
      description: `${step.source.name}:${step.line}`,
      tooltip: step.explanation,
      command: { command: "sourcescope.goToOrigin", title: "Go to This Moment", arguments: [step] },
    };
  }

  private markCode(): void {
    const { shown } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      const marks = shown?.steps.flatMap((step, index) => {
        const isHere = this.edits.editorsOf(shown.session, step.source).includes(editor);
        const after = { contentText: badge(index) };
        return isHere ? [{ range: rangeOf(step), renderOptions: { after } }] : [];
      });
      editor.setDecorations(this.mark, marks ?? []);
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
