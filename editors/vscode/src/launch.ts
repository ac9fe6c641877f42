// Starting the debugger, with or without a launch.json.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Binary } from "./binary";
import { isSource } from "./documents";
import { DEBUG_TYPE } from "./session";

export function registerLaunch(binary: Binary): vscode.Disposable[] {
  return [
    vscode.commands.registerCommand("sourcescope.runFile", (uri?: vscode.Uri) => start(uri, true)),
    vscode.commands.registerCommand("sourcescope.debugFile", (uri?: vscode.Uri) =>
      start(uri, false),
    ),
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

async function start(uri: vscode.Uri | undefined, noDebug: boolean): Promise<void> {
  const file = await savedFile(uri);
  if (file) {
    // With nowhere to stop, Debug would be no different from Run.
    const stopOnEntry = !noDebug && !hasBreakpoint(file);
    const folder = vscode.workspace.getWorkspaceFolder(file);
    const configuration = { ...configurationFor(file), stopOnEntry };
    await vscode.debug.startDebugging(folder, configuration, { noDebug });
  }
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
async function savedFile(uri: vscode.Uri | undefined): Promise<vscode.Uri | undefined> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const document = uri
    ? await vscode.workspace.openTextDocument(uri)
    : editors.find((editor) => editor && isSource(editor.document))?.document;
  if (!document) {
    void vscode.window.showErrorMessage("Open a Source program to run or debug it.");
    return undefined;
  }
  return document.isUntitled || document.isDirty
    ? vscode.workspace.save(document.uri)
    : document.uri;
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
    ...configuration,
    program,
  };
}
