// What the scripts of the panels that follow a file have in common.

import type { LiveMessage, LiveResult, LiveState, Problem } from "../src/messages";
import { connect, element } from "./page";

export const extension = connect<LiveMessage, LiveState>();

/** Asks for the first run, and calls `show` after each. */
export function onResult(show: (result: LiveResult) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<LiveResult | { kind: "running" }>) => {
    element("#running").hidden = data.kind !== "running";
    if (data.kind === "result") {
      extension.setState({ file: data.file });
      element("#notice").textContent = data.notice;
      show(data);
    }
  });
  extension.postMessage({ kind: "run", flags: [] });
}

/** A problem's message, with advice for the editor in place of a hint for the command line. */
export function messageForEditor({ code, message, summary, flag }: Problem): string {
  if (flag === "--steps") {
    return `${summary} If it is long and not endless, click Take more steps.`;
  }
  if (flag !== undefined) {
    return `${summary} If it is not endless, try smaller arguments here, or click Run File.`;
  }
  if (code === "needs-environments") {
    return `${summary} Chapter 3 moves on to the environment model: click Debug File to see it.`;
  }
  return message;
}
