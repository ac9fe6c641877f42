// Runs and debugs tests, through the Testing API. The language server runs them, saved or not.

import * as vscode from "vscode";
import type { Server } from "./server";
import { TestList } from "./testList";
import { messagesOf, outputOf, type TestError, type Verdict } from "./testMessages";

/** An endless test takes a core and much memory, but must not hold up every other file. */
const FILES_AT_ONCE = 3;

interface Report {
  verdicts: Verdict[];
  /** Those of the statements that belong to no test. */
  errors: TestError[];
}

/** Some of the tests of one file. */
interface Batch {
  file: vscode.Uri;
  tests: vscode.TestItem[];
}

export function registerTesting(server: Server): vscode.Disposable[] {
  /** Those whose latest verdict was not a pass. */
  const failing = new WeakSet<vscode.TestItem>();

  const list: TestList = new TestList(server, (controller) => {
    const { Run, Debug } = vscode.TestRunProfileKind;
    controller.createRunProfile(
      "Run",
      Run,
      (request, token) => run(controller, request, token),
      true,
    );
    controller.createRunProfile("Debug", Debug, (request) => debugOne(controller, request), true);
  });

  async function run(
    controller: vscode.TestController,
    request: vscode.TestRunRequest,
    token: vscode.CancellationToken,
  ): Promise<void> {
    if (!vscode.workspace.isTrusted) {
      void vscode.window.showErrorMessage("This runs the program, so first trust its folder.");
      return;
    }
    const testRun = controller.createTestRun(request);
    // The button of the whole view cancels `token`, and that of this one run cancels its own.
    const cancellation = new vscode.CancellationTokenSource();
    for (const each of [token, testRun.token]) {
      each.onCancellationRequested(() => cancellation.cancel());
    }
    try {
      const waiting = await batchesOf(list, controller, request);
      for (const test of waiting.flatMap((batch) => batch.tests)) {
        testRun.enqueued(test);
      }
      const work = async (): Promise<void> => {
        for (let batch = waiting.shift(); batch; batch = waiting.shift()) {
          await runBatch(batch, testRun, cancellation.token);
        }
      };
      await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
    } finally {
      testRun.end();
    }
  }

  async function runBatch(
    { file, tests }: Batch,
    testRun: vscode.TestRun,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const undecided = new Map(tests.map((test) => [test.id, test]));
    function startNext(): void {
      const [next] = undecided.values();
      if (next) {
        testRun.started(next);
      }
    }
    // Most verdicts come twice: as soon as they are known, and in the answer.
    function show(verdict: Verdict): void {
      const test = undecided.get(verdict.id);
      if (!test) {
        return;
      }
      undecided.delete(verdict.id);
      if (verdict.status === "pass") {
        failing.delete(test);
        testRun.passed(test);
      } else {
        failing.add(test);
        const report = verdict.status === "fail" ? testRun.failed : testRun.errored;
        report.call(testRun, test, messagesOf(verdict, file));
      }
      startNext();
    }

    startNext();
    const params = { textDocument: { uri: file.toString() }, ids: [...undecided.keys()] };
    const report = await server.request<Report>("sourcescope/runTests", params, token, show);
    report?.verdicts.forEach(show);
    for (const error of report?.errors ?? []) {
      testRun.appendOutput(outputOf(error));
    }
    for (const test of undecided.values()) {
      testRun.skipped(test);
    }
  }

  /** Of several, it is the first that has failed. No run is reported, so the verdicts stay. */
  async function debugOne(
    controller: vscode.TestController,
    request: vscode.TestRunRequest,
  ): Promise<void> {
    const tests = (await batchesOf(list, controller, request)).flatMap((batch) => batch.tests);
    await debug(tests.find((test) => failing.has(test)) ?? tests[0]);
  }

  async function debug(test: vscode.TestItem | undefined): Promise<void> {
    if (test?.uri) {
      await list.update(test.uri); // Its line may have moved just now.
      const line = (test.range?.start.line ?? 0) + 1;
      await vscode.commands.executeCommand("sourcescope.debugTest", test.uri, line);
    }
  }

  return [
    list,
    vscode.commands.registerCommand(
      "sourcescope.debugFailedTest",
      ({ test }: { test?: vscode.TestItem }) => debug(test),
    ),
  ];
}

/** The tests that a request means, file by file and in the order of the text. */
async function batchesOf(
  list: TestList,
  controller: vscode.TestController,
  { include, exclude = [] }: vscode.TestRunRequest,
): Promise<Batch[]> {
  const itemsOf = (items: vscode.TestItemCollection) => [...items].map(([, item]) => item);
  const named = include && [...new Set(include.map((item) => item.parent ?? item))];
  // A test may have been typed a moment ago.
  await Promise.all(named ? named.map((file) => list.update(file.uri)) : [list.update()]);

  const isAmong = (items: readonly vscode.TestItem[], test: vscode.TestItem) =>
    items.some((item) => item === test || item === test.parent);
  const lineOf = (test: vscode.TestItem) => test.range?.start.line ?? 0;
  const batches: Batch[] = [];
  for (const { uri, children } of named ?? itemsOf(controller.items)) {
    const tests = itemsOf(children)
      .filter((test) => (!include || isAmong(include, test)) && !isAmong(exclude, test))
      .sort((one, other) => lineOf(one) - lineOf(other));
    if (uri && tests.length > 0) {
      batches.push({ file: uri, tests });
    }
  }
  return batches;
}
