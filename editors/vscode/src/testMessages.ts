// Why a test has not passed, as VS Code shows it.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient";
import { asRange } from "./testList";

/** The manifest puts a button to debug the test on messages that have this. */
const CONTEXT = "sourcescope";

export interface Verdict {
  id: string;
  status: "pass" | "fail" | "error";
  failures: Failure[];
  errors: TestError[];
}

interface Failure {
  range: Range;
  expected: string;
  actual: string;
  difference?: string;
}

export interface TestError extends Note {
  calls: Note[];
  origin: Note[];
}

interface Note {
  message: string;
  location?: Location;
}

export function messagesOf(verdict: Verdict, file: vscode.Uri): vscode.TestMessage[] {
  const messages = [
    ...verdict.failures.map((failure) => messageOfFailure(failure, file)),
    ...verdict.errors.map(messageOfError),
  ];
  for (const message of messages) {
    message.contextValue = CONTEXT;
  }
  return messages;
}

function messageOfFailure(failure: Failure, file: vscode.Uri): vscode.TestMessage {
  const { range, expected, actual, difference } = failure;
  const summary = difference ?? `Expected ${expected}, but got ${actual}.`;
  const message = vscode.TestMessage.diff(summary, expected, actual);
  message.location = new vscode.Location(file, asRange(range));
  return message;
}

function messageOfError(error: TestError): vscode.TestMessage {
  const lines = [error.message];
  if (error.origin.length > 0) {
    lines.push("", "Where the value came from:", ...error.origin.map(withPlace));
  }
  const message = new vscode.TestMessage(lines.join("\n"));
  message.location = asLocation(error);
  message.stackTrace = error.calls.map((call) => {
    const location = asLocation(call);
    return new vscode.TestMessageStackFrame(call.message, location?.uri, location?.range.start);
  });
  return message;
}

/** For the terminal of test results, which a program's message must not command. */
export function outputOf(error: TestError): string {
  const lines = withPlace(error).split("\n");
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, "\ufffd")}\r\n`).join("");
}

function withPlace(note: Note): string {
  const location = asLocation(note);
  return location
    ? `${path.basename(location.uri.fsPath)}:${location.range.start.line + 1}: ${note.message}`
    : note.message;
}

function asLocation({ location }: Note): vscode.Location | undefined {
  return location
    ? new vscode.Location(vscode.Uri.parse(location.uri), asRange(location.range))
    : undefined;
}
