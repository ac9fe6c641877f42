// code-server, which is VS Code for a browser, with the packaged extension installed in a temporary
// folder. .ci/vscode provides both. Tests share a server, and each has a window of its own.

import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

const { VSIX = "", CODE_SERVER = "" } = process.env;

export class CodeServer {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "sourcescope-")));
  readonly data = path.join(this.home, "data");
  readonly extensions = path.join(this.home, "extensions");
  /** The binary inside the extension, which a test may take away. */
  readonly bundled = path.join(this.extensions, "sourcescope/bin/sourcescope");
  /** Another name of that binary, which always stays. */
  readonly binary = path.join(this.home, "sourcescope");
  /** A folder on the server's PATH, which is empty unless a test fills it. */
  readonly onPath = path.join(this.home, "on-path");
  origin = "";
  /** The folder of VS Code itself. */
  readonly installation = path.join(CODE_SERVER, "../../share/code-server/lib/vscode");
  private process?: ChildProcess;

  /** `otherExtension` is the folder of an extension to install beside ours. */
  async start(otherExtension: string | undefined) {
    const env = {
      HOME: this.home,
      TMPDIR: this.home, // The server is killed, and cannot tidy up.
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1", // Otherwise PATH is that of a login shell.
      PATH: [".", this.onPath, path.dirname(CODE_SERVER), "/usr/bin", "/bin"].join(":"),
    };
    const unpacked = path.join(this.home, "unpacked");
    const places = ["--user-data-dir", `${this.home}/installer`, "--extensions-dir", unpacked];
    execFileSync(CODE_SERVER, [...places, "--install-extension", VSIX], { env });
    const name = fs.readdirSync(unpacked).find((it) => it.startsWith("sourcescope"));
    fs.mkdirSync(this.extensions);
    fs.renameSync(`${unpacked}/${name}`, `${this.extensions}/sourcescope`);
    fs.linkSync(this.bundled, this.binary);
    if (otherExtension) {
      fs.cpSync(otherExtension, `${this.extensions}/other`, { recursive: true });
    }

    const args = [
      ...["--user-data-dir", this.data, "--extensions-dir", this.extensions],
      ..."--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check".split(
        " ",
      ),
    ];
    this.process = spawn(CODE_SERVER, args, { env, cwd: this.home, detached: true });
    this.origin = await addressOf(this.process);
  }

  /** Undoes what a test may have done to the server's folders. */
  reset() {
    for (const folder of [this.onPath, `${this.data}/User/globalStorage/sourcescope.sourcescope`]) {
      fs.rmSync(folder, { recursive: true, force: true });
    }
    fs.mkdirSync(this.onPath);
    if (!fs.existsSync(this.bundled)) {
      fs.linkSync(this.binary, this.bundled);
    }
  }

  /** The server, and all that it has started. */
  processes() {
    const table = execFileSync("ps", ["-A", "-ww", "-o", "pgid=,pid=,args="], { encoding: "utf8" });
    return [...table.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)]
      .filter(([, group]) => Number(group) === this.process.pid)
      .map(([, , id, command]) => ({ id: Number(id), command }));
  }

  /** The server would keep that of a closed window for hours, in case the window came back. */
  endExtensionHosts() {
    this.signalExtensionHosts("KILL");
  }

  /** Makes extensions hear of what `action` does only afterwards, as on a slow computer. */
  async withExtensionHostHeld(action: () => Promise<void>) {
    this.signalExtensionHosts("STOP");
    await action();
    this.signalExtensionHosts("CONT");
  }

  private signalExtensionHosts(signal: string) {
    for (const { id, command } of this.processes()) {
      if (command.includes("--type=extensionHost")) {
        spawnSync("kill", [`-${signal}`, String(id)]); // It may have just ended by itself.
      }
    }
  }

  async stop() {
    if (this.process?.pid && this.process.exitCode === null) {
      const ended = once(this.process, "exit");
      process.kill(-this.process.pid, "SIGKILL"); // Its group has all that it has started.
      await ended;
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Waits until the server listens. */
function addressOf(server: ChildProcess) {
  return new Promise<string>((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer) => {
      log += chunk;
      const address = /listening on (http:\S+)\/\s/.exec(log);
      if (address) resolve(address[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });
}
