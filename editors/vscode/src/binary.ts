// Finds the `sourcescope` program, and runs its short commands. The search does not depend on the
// workspace or on the working directory, so a folder that the user opens cannot choose what is
// started. Neither `which` nor `init` evaluates a program, so both are safe in Restricted Mode.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const PATH_SETTING = "sourcescope.path";
const SUFFIX = process.platform === "win32" ? ".exe" : "";
/** A virus scanner can hold up a program's first start for many seconds. */
const TIMEOUT_MS = 30_000;

const run = promisify(execFile);

/** What `sourcescope which` says of a file on the disk. */
interface WhichResult {
  source: boolean;
  looksLikeSource: boolean;
  settings: string | null;
}

interface InitResult {
  succeeded: boolean;
  /** What the command printed for the user. */
  text: string;
}

export class Binary {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Another program may be the one to run now. */
  readonly onDidChange = this.changed.event;

  private readonly bundled: string;
  private found?: Promise<string | undefined>;
  /** Whether the setting names no program that starts, and the user has yet to be told. */
  private mustWarn = false;

  constructor(context: vscode.ExtensionContext) {
    this.bundled = context.asAbsolutePath(path.join("bin", `sourcescope${SUFFIX}`));
    context.subscriptions.push(
      this.changed,
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(PATH_SETTING)) {
          this.lookAgain();
        }
      }),
    );
  }

  /** The program's path. Tells the user of trouble. */
  async find(): Promise<string | undefined> {
    let binary = await this.findQuietly();
    if (binary === undefined && (await this.search()) !== undefined) {
      // The user has installed one since the last search.
      this.lookAgain();
      binary = await this.findQuietly();
    }
    if (binary === undefined) {
      const message =
        "sourcescope cannot start on this computer. Install the extension's package for " +
        `${process.platform}-${process.arch}, or set "${PATH_SETTING}" to a sourcescope program.`;
      void vscode.window.showErrorMessage(message, "Open Setting").then(openSetting);
    } else if (this.mustWarn) {
      this.mustWarn = false;
      const message = `"${PATH_SETTING}" is ignored: it is not the full path of a sourcescope program that starts.`;
      void vscode.window.showWarningMessage(message, "Open Setting").then(openSetting);
    }
    return binary;
  }

  lookAgain(): void {
    this.found = undefined;
    this.changed.fire();
  }

  /** Says nothing of a failure, because the file may well belong to a JavaScript project. */
  async which(file: string): Promise<WhichResult | undefined> {
    const binary = await this.findQuietly();
    if (binary === undefined) {
      return undefined;
    }
    try {
      const args = ["which", file, "--format=json"];
      const { stdout } = await run(binary, args, { timeout: TIMEOUT_MS });
      return JSON.parse(stdout);
    } catch {
      return undefined;
    }
  }

  /** Gives nothing if there is no program, which the user has then been told. */
  async init(folder: string): Promise<InitResult | undefined> {
    const binary = await this.find();
    if (binary === undefined) {
      return undefined;
    }
    try {
      const { stdout } = await run(binary, ["init", folder]);
      return { succeeded: true, text: stdout.trim() };
    } catch (error) {
      const { stderr, message } = error as Error & { stderr?: string };
      return { succeeded: false, text: stderr?.trim() || message };
    }
  }

  private findQuietly(): Promise<string | undefined> {
    this.found ??= this.search();
    return this.found;
  }

  /** The first that starts of: the setting, the package's own, `PATH`. */
  private async search(): Promise<string | undefined> {
    const setting = String(vscode.workspace.getConfiguration().get(PATH_SETTING) ?? "").trim();
    const chosen = await firstThatStarts(candidatesFor(setting));
    this.mustWarn = setting !== "" && chosen === undefined;
    return chosen ?? firstThatStarts([this.bundled, ...onPath("sourcescope")]);
  }
}

/** The files that the setting may stand for. A relative path stands for none. */
function candidatesFor(setting: string): string[] {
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
      const { stdout } = await run(candidate, ["--version"], { timeout: TIMEOUT_MS });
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
