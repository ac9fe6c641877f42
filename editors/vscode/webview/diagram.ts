// The script of the Environment panel's page.

import { pngOf } from "../../../src/page/png.js";
import { withCode } from "../../../src/page/viewer.js";
import type { EnvironmentMessage, EnvironmentState } from "../src/messages";
import { layFoldButtons } from "./folding";
import { connect, element } from "./page";
import { onSeek, showTimeline } from "./timeline";
import { Zoom } from "./zoom";

/** How near to the panel's edge the current frame's tag may be, in pixels. */
const MARGIN = 80;

const extension = connect<EnvironmentMessage>();
const viewport = element("main");
const diagram = element<HTMLImageElement>("#diagram");
const unreachable = element<HTMLInputElement>("#unreachable");
const control = element<HTMLInputElement>("#control");
const savePng = element<HTMLButtonElement>("#save-png");
const zoom = new Zoom(viewport, diagram);

let shown: string | undefined;
/** The user has just folded something, and should not be scrolled away from it. */
let isFolding = false;

function parsed(): Document {
  return new DOMParser().parseFromString(shown ?? "", "image/svg+xml");
}

function fold(key: string): void {
  isFolding = true;
  extension.postMessage({ kind: "fold", key });
}

/** Scrolls to the frame that is tagged as selected or current, unless it is in view. */
function revealFrame(): void {
  const tags = [...parsed().querySelectorAll("text[text-anchor]")];
  const tagged = (word: string): Element | undefined => tags.find((it) => it.textContent === word);
  const tag = tagged("selected") ?? tagged("current");
  if (tag) {
    const offset = (axis: string, scroll: number, size: number): number => {
      const place = Number(tag.getAttribute(axis)) * zoom.scale();
      const isInView = scroll < place && place < scroll + size - MARGIN;
      return isInView ? scroll : place - size / 2;
    };
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = viewport;
    viewport.scrollTo(offset("x", scrollLeft, clientWidth), offset("y", scrollTop, clientHeight));
  }
}

window.addEventListener("message", ({ data }: MessageEvent<EnvironmentState>) => {
  element("#notice").textContent = data.notice;
  element("#next").replaceChildren(...withCode(data.next ?? ""));
  element("#next").title = data.next ?? "";
  element("#folds").hidden = data.notice !== "";
  showTimeline(data.timeline);
  unreachable.checked = data.options.showUnreachable;
  control.checked = data.options.showControlAndStash;
  savePng.disabled = data.svg === undefined;
  if (data.svg === undefined) {
    shown = undefined;
    element("#sheet").hidden = true;
  } else if (data.svg !== shown) {
    shown = data.svg;
    URL.revokeObjectURL(diagram.src);
    diagram.src = URL.createObjectURL(new Blob([shown], { type: "image/svg+xml" }));
  }
});
diagram.addEventListener("load", () => {
  element("#sheet").hidden = shown === undefined;
  layFoldButtons(parsed(), fold);
  if (!isFolding) {
    revealFrame();
  }
  isFolding = false;
});
window.addEventListener("resize", revealFrame);

element("#save").addEventListener("click", () => extension.postMessage({ kind: "save" }));
savePng.addEventListener("click", async () => {
  if (shown !== undefined) {
    extension.postMessage({ kind: "savePng", png: await (await pngOf(shown)).arrayBuffer() });
  }
});
element("#previous-change").addEventListener("click", () =>
  extension.postMessage({ kind: "change", direction: "backwards" }),
);
element("#next-change").addEventListener("click", () =>
  extension.postMessage({ kind: "change", direction: "forwards" }),
);
onSeek((position) => extension.postMessage({ kind: "seek", position }));
element("header").addEventListener("change", () => {
  const options = { showUnreachable: unreachable.checked, showControlAndStash: control.checked };
  extension.postMessage({ kind: "options", options });
});

extension.postMessage({ kind: "ready" });
