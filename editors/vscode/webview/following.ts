// What the scripts of the panels that follow a file have in common.

import type { FollowerMessage, Report } from "../src/messages";
import { connect, element } from "./page";

export const extension = connect<FollowerMessage>();

/** Calls `show` after each run. The file is new the first time, and when the panel turns to another. */
export function follow(show: (output: string, isNewFile: boolean) => void): void {
  let shown: string | undefined;
  window.addEventListener("message", ({ data }: MessageEvent<Report | { kind: "running" }>) => {
    element("#running").hidden = data.kind !== "running";
    if (data.kind === "report") {
      const notice = element("#notice");
      notice.hidden = data.output !== "";
      notice.textContent = data.errors;
      show(data.output, data.document !== shown);
      shown = data.document;
    }
  });
  extension.postMessage({ kind: "run", flags: [] });
}
