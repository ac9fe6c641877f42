// The script of the Environment panel's page: shows the diagram, zooms it and drags it.

import { withCode } from "../../../src/reduce/page/viewer.js";
import type { PanelMessage, PanelState } from "../src/messages";
import { layFoldButtons } from "./folding";
import { connect, element } from "./page";
import { onSeek, showTimeline } from "./timeline";

const ZOOM_STEP = 1.25;
const SMALLEST = 0.1;
const LARGEST = 8;
const SMALLEST_LEGIBLE = 0.65;
/** How near to the panel's edge the current frame's tag may be, in pixels. */
const MARGIN = 80;
/** A press that moves further than this, in pixels, is a drag and not a click. */
const LONGEST_CLICK = 4;

const extension = connect<PanelMessage>();
const viewport = element("main");
const diagram = element<HTMLImageElement>("#diagram");
const unreachable = element<HTMLInputElement>("#unreachable");
const control = element<HTMLInputElement>("#control");
const sheet = element("#sheet");

let shown: string | undefined;
/** The user has just folded something, and should not be scrolled away from it. */
let isFolding = false;
let dragged = 0;
/** Nothing while the diagram follows the panel's size. */
let zoom: number | undefined;
/** A large diagram scrolls rather than shrinks, until the user asks for all of it. */
let smallestFit = SMALLEST_LEGIBLE;

function scale(): number {
  const across = viewport.clientWidth / diagram.naturalWidth;
  const down = viewport.offsetHeight / diagram.naturalHeight;
  return zoom ?? Math.max(smallestFit, Math.min(1, across, down));
}

function parsed(): Document {
  return new DOMParser().parseFromString(shown ?? "", "image/svg+xml");
}

function fold(key: string): void {
  if (dragged <= LONGEST_CLICK) {
    isFolding = true;
    extension.postMessage({ kind: "fold", key });
  }
}

function resize(): void {
  diagram.style.width = `${Math.floor(diagram.naturalWidth * scale())}px`;
}

/** Scrolls to the frame that is tagged as selected or current, unless it is in view. */
function revealFrame(): void {
  const tags = [...parsed().querySelectorAll("text[text-anchor]")];
  const tagged = (word: string): Element | undefined => tags.find((it) => it.textContent === word);
  const tag = tagged("selected") ?? tagged("current");
  if (tag) {
    const offset = (axis: string, scroll: number, size: number): number => {
      const place = Number(tag.getAttribute(axis)) * scale();
      const isInView = scroll < place && place < scroll + size - MARGIN;
      return isInView ? scroll : place - size / 2;
    };
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = viewport;
    viewport.scrollTo(offset("x", scrollLeft, clientWidth), offset("y", scrollTop, clientHeight));
  }
}

/** Keeps the point at `x`, `y` of the viewport where it is. */
function zoomBy(factor: number, x = 0, y = 0): void {
  const { scrollLeft, scrollTop } = viewport;
  const before = scale();
  zoom = Math.max(SMALLEST, Math.min(LARGEST, before * factor));
  resize();
  viewport.scrollTo(((scrollLeft + x) * zoom) / before - x, ((scrollTop + y) * zoom) / before - y);
}

window.addEventListener("message", ({ data }: MessageEvent<PanelState>) => {
  element("#notice").textContent = data.notice;
  element("#next").replaceChildren(...withCode(data.next ?? ""));
  element("#next").title = data.next ?? "";
  element("#folds").hidden = data.notice !== "";
  showTimeline(data.timeline);
  unreachable.checked = data.options.showUnreachable;
  control.checked = data.options.showControlAndStash;
  if (data.svg !== undefined && data.svg !== shown) {
    shown = data.svg;
    URL.revokeObjectURL(diagram.src);
    diagram.src = URL.createObjectURL(new Blob([shown], { type: "image/svg+xml" }));
  }
});
diagram.addEventListener("load", () => {
  diagram.hidden = false;
  resize();
  layFoldButtons(parsed(), fold);
  if (!isFolding) {
    revealFrame();
  }
  isFolding = false;
});
window.addEventListener("resize", () => {
  resize();
  revealFrame();
});

element("#zoom-in").addEventListener("click", () => zoomBy(ZOOM_STEP));
element("#zoom-out").addEventListener("click", () => zoomBy(1 / ZOOM_STEP));
element("#fit").addEventListener("click", () => {
  zoom = undefined;
  smallestFit = SMALLEST;
  resize();
});
element("#save").addEventListener("click", () => extension.postMessage({ kind: "save" }));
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

// A pinch on a touchpad arrives as the wheel with Ctrl.
viewport.addEventListener("wheel", (event) => {
  if (event.ctrlKey || event.metaKey) {
    event.preventDefault();
    zoomBy(ZOOM_STEP ** (-event.deltaY / 100), event.clientX, event.clientY - viewport.offsetTop);
  }
});
diagram.addEventListener("dragstart", (event) => event.preventDefault());
for (const start of ["mousedown", "keydown"]) {
  sheet.addEventListener(start, () => {
    dragged = 0;
  });
}
sheet.addEventListener("mousemove", (event) => {
  if (event.buttons === 1) {
    dragged += Math.hypot(event.movementX, event.movementY);
    viewport.scrollBy(-event.movementX, -event.movementY);
  }
});

extension.postMessage({ kind: "ready" });
