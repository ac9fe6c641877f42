// The environment. Every step is shown at one scale, so that things keep their places on the screen.

import { pngOf } from "../../page/png.js";
import { make } from "../../page/viewer.js";

/** The size of a diagram's text, in its own pixels. */
const TEXT_SIZE = 15;
/** Beside the page's text. A picture that would be smaller than the first scrolls instead. */
const SMALLEST_TEXT = 0.65;
const LARGEST_TEXT = 1.4;
const ZOOM_STEP = 1.25;
const SMALLEST_SCALE = 0.05;
const LARGEST_SCALE = 8;

export class Picture {
  element = make("section", "environment");
  #box = make("div", "sheet");
  #largest = { width: 0, height: 0 };
  #svg = "";
  /**
   * Nothing while the scale follows the size of the box.
   * @type {number | "fit" | undefined}
   */
  #zoom;

  /** @param {() => string} nameOfPng */
  constructor(nameOfPng) {
    // With the focus, it scrolls by the up and down arrow keys, and with Shift by the other two.
    this.#box.tabIndex = 0;
    this.#box.role = "region";
    this.#box.ariaLabel = "Environment";
    const tools = make(
      "div",
      "tools",
      make("h2", "", "Environment"),
      button("−", "Zoom out (-)", () => this.zoomBy(-1)),
      button("+", "Zoom in (+)", () => this.zoomBy(1)),
      button("Fit", "Fit all of this step, or go back to one size for every step (F)", () =>
        this.fit(),
      ),
      button("Save PNG", "For a slide (P)", () => this.save(nameOfPng())),
    );
    this.element.append(tools, this.#box);
    new ResizeObserver(() => this.#resize()).observe(this.#box, { box: "border-box" });
  }

  /** @param {{width: number, height: number}} largest What any step needs. */
  makeRoomFor(largest) {
    this.#largest = largest;
  }

  /** @param {string} svg */
  show(svg) {
    if (svg !== this.#svg) {
      this.#svg = svg;
      const { scrollLeft, scrollTop } = this.#box;
      const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      this.#box.replaceChildren(make("div", "", drawing));
      this.#resize();
      this.#box.scrollTo(scrollLeft, scrollTop);
      this.#revealAction();
    }
  }

  /** @param {number} steps Inwards. */
  zoomBy(steps) {
    const scale = this.#scale() * ZOOM_STEP ** steps;
    this.#zoom = Math.max(SMALLEST_SCALE, Math.min(LARGEST_SCALE, scale));
    this.#resize();
    this.#revealAction();
  }

  fit() {
    this.#zoom = this.#zoom === "fit" ? undefined : "fit";
    this.#resize();
    this.#revealAction();
  }

  /** @param {number} direction */
  scrollSideways(direction) {
    this.#box.scrollBy((direction * this.#box.clientWidth) / 4, 0);
  }

  /** @param {string} name */
  async save(name) {
    const link = make("a");
    link.download = name;
    link.href = URL.createObjectURL(await pngOf(this.#svg));
    link.click();
  }

  #scale() {
    if (typeof this.#zoom === "number") {
      return this.#zoom;
    }
    const asText = Number.parseFloat(getComputedStyle(this.#box).fontSize) / TEXT_SIZE;
    const { width, height } = this.#zoom === "fit" ? sizeOf(this.#svg) : this.#largest;
    // A scroll bar that comes and goes must not change the scale, so the box is measured with it.
    const { offsetWidth, offsetHeight, clientLeft: border } = this.#box;
    const whole = Math.min(
      (offsetWidth - 4 * border) / width,
      (offsetHeight - 4 * border) / height,
    );
    const smallest = this.#zoom === "fit" ? SMALLEST_SCALE : SMALLEST_TEXT * asText;
    return Math.max(smallest, Math.min(whole, LARGEST_TEXT * asText));
  }

  #resize() {
    const drawing = this.#box.querySelector("svg");
    if (!drawing?.parentElement) {
      return;
    }
    const scale = this.#scale();
    const size = sizeOf(this.#svg);
    drawing.style.width = `${size.width * scale}px`;
    drawing.style.height = `${size.height * scale}px`;
    // The room for the largest step stays, or a smaller one would make the box scroll back.
    const room = this.#zoom === "fit" ? size : this.#largest;
    drawing.parentElement.style.width = `${room.width * scale}px`;
    drawing.parentElement.style.height = `${room.height * scale}px`;
  }

  /** Scrolls no further than it must to show the current frame, and then what has changed. */
  #revealAction() {
    // Only the current frame has so thick an outline.
    for (const selector of ['rect[stroke-width="3"]', "[data-changed]"]) {
      const part = this.#box.querySelector(selector)?.getBoundingClientRect();
      if (part) {
        const { left, top } = this.#box.getBoundingClientRect();
        this.#box.scrollBy(
          distanceIntoView(part.left - left, part.right - left, this.#box.clientWidth),
          distanceIntoView(part.top - top, part.bottom - top, this.#box.clientHeight),
        );
      }
    }
  }
}

/**
 * Of the SVG that a text begins.
 * @param {string} svg
 */
export function sizeOf(svg) {
  const [, width, height] = / width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
  return { width: Number(width), height: Number(height) };
}

/**
 * Along one axis. What is longer than the view stays where it is if any of it can be seen.
 * @param {number} start
 * @param {number} end
 * @param {number} view
 */
function distanceIntoView(start, end, view) {
  const margin = view / 10;
  if (end - start > view - margin) {
    return start < view && end > 0 ? 0 : start - margin;
  }
  if (start < 0) {
    return start - margin;
  }
  return end > view ? end - view + margin : 0;
}

/**
 * @param {string} text
 * @param {string} title
 * @param {() => void} onClick
 */
function button(text, title, onClick) {
  const element = make("button", "", text);
  element.title = title;
  element.addEventListener("click", onClick);
  return element;
}
