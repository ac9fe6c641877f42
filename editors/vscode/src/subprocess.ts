// Runs a subcommand that evaluates a program, and keeps no more of its output than a page can show.

import { spawn } from "node:child_process";

/** A page would take too long over more characters than this. */
const MOST_OUTPUT = 64_000_000;
/** Standard error has all that the program displays, and then any error. */
const KEPT_OF_ERRORS = 4000;

export interface Captured {
  succeeded: boolean;
  output: string;
  /** The end of standard error, or why the process gave nothing. */
  errors: string;
}

export function capture(
  binary: string,
  args: string[],
  { cwd, signal, input }: { cwd: string; signal: AbortSignal; input: string },
): Promise<Captured> {
  return new Promise((resolve) => {
    const fail = (errors: string): void => resolve({ succeeded: false, output: "", errors });
    let output = "";
    let errors = "";
    const env = { ...process.env, NO_COLOR: "1" };
    const child = spawn(binary, args, { cwd, env, signal, killSignal: "SIGKILL" });
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      if (output.length > MOST_OUTPUT) {
        fail("There is too much to show here. Try smaller arguments.");
        child.kill("SIGKILL");
      }
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      errors = (errors + text).slice(-KEPT_OF_ERRORS);
    });
    child.on("error", (error) => fail(error.message));
    child.on("close", (status) => resolve({ succeeded: status === 0, output, errors }));
    // If the process has ended without reading, one of the two above says why.
    child.stdin.on("error", () => {}).end(input);
  });
}
