// Finds the `sourcescope` program. Nothing here depends on the workspace or on the working
// directory, so a folder that the user opens cannot choose what is started.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PATH_SETTING = "sourcescope.path";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The first that starts of: the setting, the package's own, `PATH`. Tells the user of trouble. */
export async function findBinary(context: vscode.ExtensionContext): Promise<string | undefined> {
  const setting = String(vscode.workspace.getConfiguration().get(PATH_SETTING) ?? "").trim();
  const chosen = await firstThatStarts(meanings(setting));
  const bundled = context.asAbsolutePath(path.join("bin", `sourcescope${SUFFIX}`));
  const binary = chosen ?? (await firstThatStarts([bundled, ...onPath("sourcescope")]));
  if (binary === undefined) {
    void vscode.window
      .showErrorMessage(
        "sourcescope cannot start on this computer. Install the extension's package for " +
          `${process.platform}-${process.arch}, or set "${PATH_SETTING}" to a sourcescope program.`,
        "Open Setting",
      )
      .then(openSetting);
  } else if (setting !== "" && chosen === undefined) {
    void vscode.window
      .showWarningMessage(
        `"${PATH_SETTING}" is ignored: it is not the full path of a sourcescope program that starts.`,
        "Open Setting",
      )
      .then(openSetting);
  }
  return binary;
}

/** The files that the setting may stand for. A relative path stands for none. */
function meanings(setting: string): string[] {
  const expanded = setting.replace(/^~(?=[/\\])/, homedir);
  if (path.isAbsolute(expanded)) {
    return [expanded];
  }
  return /^[^/\\]+$/.test(setting) ? onPath(setting) : [];
}

/** The system's own search would also try relative entries, and on Windows the working directory. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(path.isAbsolute);
  return folders.map((folder) => path.join(folder, name.endsWith(SUFFIX) ? name : name + SUFFIX));
}

async function firstThatStarts(candidates: string[]): Promise<string | undefined> {
  for (const candidate of candidates) {
    try {
      // A virus scanner can hold up a program's first start for many seconds.
      const { stdout } = await promisify(execFile)(candidate, ["--version"], { timeout: 30_000 });
      if (stdout.startsWith("sourcescope ")) {
        return candidate;
      }
    } catch {
      // It is missing, or was built for another system.
    }
  }
  return undefined;
}

function openSetting(button: string | undefined): void {
  if (button !== undefined) {
    // In WSL or over SSH, the setting is one of the other machine's.
    const command = vscode.env.remoteName ? "openRemoteSettings" : "openSettings";
    void vscode.commands.executeCommand(`workbench.action.${command}`, { query: PATH_SETTING });
  }
}
