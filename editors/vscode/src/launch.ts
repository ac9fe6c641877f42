// Starting the debugger, with or without a launch.json.

import * as path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import { sourceInView } from "./documents";
import { DEBUG_TYPE } from "./session";

/** How long an auto save is waited for, and how often it is looked at meanwhile. */
const LONGEST_SAVE_MS = 4000;
const POLL_MS = 20;

/** The launch options that name a place to stop at first. */
interface FirstStop {
  stopAtCall?: number;
  test?: number;
}

export function registerLaunch(binary: Binary): vscode.Disposable[] {
  const sessions = new Set<vscode.DebugSession>();
  // Launches take turns, so that the second click of a double click finds the run of the first.
  let lastLaunch = Promise.resolve();
  function launch(uri: vscode.Uri | undefined, noDebug: boolean, first?: FirstStop): Promise<void> {
    const thisLaunch = lastLaunch.then(() => start(uri, noDebug, first, sessions));
    lastLaunch = thisLaunch.catch(() => {}); // VS Code shows the error of a command.
    return thisLaunch;
  }

  return [
    vscode.commands.registerCommand("sourcescope.runFile", (uri?: vscode.Uri) => launch(uri, true)),
    vscode.commands.registerCommand("sourcescope.debugFile", (uri?: vscode.Uri) =>
      launch(uri, false),
    ),
    // The call is named by its `began` in the call tree.
    vscode.commands.registerCommand("sourcescope.debugCall", (uri: vscode.Uri, call: number) =>
      launch(uri, false, { stopAtCall: call }),
    ),
    vscode.commands.registerCommand("sourcescope.debugTest", (uri: vscode.Uri, line: number) =>
      launch(uri, false, { test: line }),
    ),
    vscode.debug.onDidStartDebugSession((session) => {
      if (session.type === DEBUG_TYPE) {
        sessions.add(session);
      }
    }),
    vscode.debug.onDidTerminateDebugSession((session) => sessions.delete(session)),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      // Without a launch.json, F5 gives an empty configuration.
      async resolveDebugConfiguration(_, configuration) {
        if (configuration.request !== undefined) {
          return configuration;
        }
        const file = await savedFile(undefined);
        return file && { ...configuration, ...configurationFor(file) };
      },
      resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
        complete(binary, folder, configuration),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      async createDebugAdapterDescriptor() {
        const command = await binary.find();
        return command === undefined ? null : new vscode.DebugAdapterExecutable(command, ["dap"]);
      },
    }),
  ];
}

/** The new run takes the place of the `earlier` ones, which may be paused, or endless. */
async function start(
  uri: vscode.Uri | undefined,
  noDebug: boolean,
  first: FirstStop | undefined,
  earlier: Set<vscode.DebugSession>,
): Promise<void> {
  const file = await savedFile(uri);
  if (file) {
    await Promise.all([...earlier].map(stop));
    // With nowhere to stop, Debug would be no different from Run.
    const stopOnEntry = !noDebug && !hasBreakpoint(file);
    const folder = vscode.workspace.getWorkspaceFolder(file);
    const configuration = { ...configurationFor(file), stopOnEntry, ...first };
    await vscode.debug.startDebugging(folder, configuration, { noDebug });
  }
}

/** `stopDebugging` alone returns while VS Code still counts the session as running. */
function stop(session: vscode.DebugSession): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.debug.onDidTerminateDebugSession((ended) => {
      if (ended === session) {
        listener.dispose();
        resolve();
      }
    });
    void vscode.debug.stopDebugging(session);
  });
}

function hasBreakpoint(file: vscode.Uri): boolean {
  return vscode.debug.breakpoints.some(
    (breakpoint) =>
      breakpoint.enabled &&
      (!(breakpoint instanceof vscode.SourceBreakpoint) ||
        breakpoint.location.uri.fsPath === file.fsPath),
  );
}

/** The debugger reads from the disk. Without `uri`, the file is the Source program in view. */
export async function savedFile(uri: vscode.Uri | undefined): Promise<vscode.Uri | undefined> {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : sourceInView();
  if (!document) {
    void vscode.window.showErrorMessage("Open a Source program to run or debug it.");
    return undefined;
  }
  if (document.isUntitled) {
    return vscode.workspace.save(document.uri); // It gives nothing if the user cancels.
  }
  if (!(await save(document))) {
    void vscode.window.showErrorMessage("The program cannot run, because it could not be saved.");
    return undefined;
  }
  return document.uri;
}

/**
 * VS Code answers that a save has failed also when auto save is at work on the same file, or when the
 * user has typed on meanwhile. So a failure counts only if it comes again once that is over.
 */
async function save(document: vscode.TextDocument): Promise<boolean> {
  if (!document.isDirty || (await document.save())) {
    return true;
  }
  const deadline = Date.now() + LONGEST_SAVE_MS;
  while (document.isDirty && Date.now() < deadline) {
    await delay(POLL_MS);
  }
  return !document.isDirty || document.save();
}

function configurationFor(file: vscode.Uri): vscode.DebugConfiguration {
  const program = file.fsPath;
  return { type: DEBUG_TYPE, request: "launch", name: path.basename(program), program };
}

/** Adds what the editor knows and the adapter does not. Answering nothing cancels the launch. */
async function complete(
  binary: Binary,
  folder: vscode.WorkspaceFolder | undefined,
  configuration: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  if ((await binary.find()) === undefined) {
    return undefined;
  }
  if (typeof configuration.program !== "string") {
    return configuration; // The adapter says what is wrong.
  }
  const program = path.resolve(folder?.uri.fsPath ?? "", configuration.program);
  const settings = vscode.workspace.getConfiguration("sourcescope", vscode.Uri.file(program));
  return {
    internalConsoleOptions: "neverOpen", // It opens at the first output instead.
    // The option `chapter` would win over the file's comment and over `sourcescope.toml`.
    defaultChapter: settings.get("chapter"),
    defaultVariant: settings.get("variant"),
    // The Debug Console is slow, and Stop, Pause and diagnostics would all wait behind a flood.
    throttleOutput: true,
    reportRunning: true,
    ...configuration,
    program,
  };
}
