// The script of the Environment panel's page: shows the diagram, zooms it and drags it.

import type { PanelMessage, PanelState } from "../src/messages";
import { connect, element } from "./page";

const ZOOM_STEP = 1.25;
const SMALLEST = 0.1;
const LARGEST = 8;
const SMALLEST_LEGIBLE = 0.65;
/** How near to the panel's edge the current frame's tag may be, in pixels. */
const MARGIN = 80;

const extension = connect<PanelMessage>();
const viewport = element("main");
const diagram = element<HTMLImageElement>("#diagram");
const unreachable = element<HTMLInputElement>("#unreachable");
const control = element<HTMLInputElement>("#control");

let shown: string | undefined;
/** Nothing while the diagram follows the panel's size. */
let zoom: number | undefined;
/** A large diagram scrolls rather than shrinks, until the user asks for all of it. */
let smallestFit = SMALLEST_LEGIBLE;

function scale(): number {
  const across = viewport.clientWidth / diagram.naturalWidth;
  const down = viewport.offsetHeight / diagram.naturalHeight;
  return zoom ?? Math.max(smallestFit, Math.min(1, across, down));
}

function resize(): void {
  diagram.style.width = `${Math.floor(diagram.naturalWidth * scale())}px`;
}

/** Scrolls to the frame that is tagged as selected or current, unless it is in view. */
function revealFrame(): void {
  const svg = new DOMParser().parseFromString(shown ?? "", "image/svg+xml");
  const tags = [...svg.querySelectorAll("text[text-anchor]")];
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
  revealFrame();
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
diagram.addEventListener("mousemove", (event) => {
  if (event.buttons === 1) {
    viewport.scrollBy(-event.movementX, -event.movementY);
  }
});

extension.postMessage({ kind: "ready" });
