// Zooms a picture and drags it, with the page's buttons, the wheel and the mouse.

import { element } from "./page";

const STEP = 1.25;
const SMALLEST = 0.1;
const LARGEST = 8;
const SMALLEST_LEGIBLE = 0.65;
/** Below this, no word of a picture can be made out. */
const SMALLEST_UNASKED = 0.35;
/** In pixels of the picture. */
const MARGIN = 12;
/** A press that moves further than this, in pixels, is a drag and not a click. */
const LONGEST_CLICK = 4;

export class Zoom {
  /** Nothing while the picture follows the panel's size. */
  private chosen?: number;
  /** A large picture scrolls rather than shrinks, until the user asks for all of it. */
  private wantsAll = false;
  /** The width of the part that should be in view even so. */
  private essentialWidth = 0;

  constructor(
    private readonly viewport: HTMLElement,
    private readonly picture: HTMLImageElement,
  ) {
    picture.addEventListener("load", () => this.resize());
    new ResizeObserver(() => this.resize()).observe(viewport, { box: "border-box" });
    element("#zoom-in").addEventListener("click", () => this.zoomAtCentre(STEP));
    element("#zoom-out").addEventListener("click", () => this.zoomAtCentre(1 / STEP));
    element("#fit").addEventListener("click", () => {
      this.chosen = undefined;
      this.wantsAll = true;
      this.resize();
    });
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    viewport.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        const { left, top } = viewport.getBoundingClientRect();
        this.zoomBy(STEP ** (-event.deltaY / 100), event.clientX - left, event.clientY - top);
      }
    });
    scrollByDragging(viewport);
  }

  scale(): number {
    const { clientWidth, offsetHeight } = this.viewport;
    const { naturalWidth, naturalHeight } = this.picture;
    const whole = Math.min(1, clientWidth / naturalWidth, offsetHeight / naturalHeight);
    const essential = Math.max(SMALLEST_UNASKED, clientWidth / this.essentialWidth);
    const smallest = this.wantsAll ? SMALLEST : Math.min(SMALLEST_LEGIBLE, essential);
    return this.chosen ?? Math.max(smallest, whole);
  }

  /** Forgets what the user has chosen. */
  reset(): void {
    this.chosen = undefined;
    this.wantsAll = false;
    this.resize();
  }

  /** Brings the top of the picture into view from `left` to `right`, unless the user has zoomed. */
  showAcross(left: number, right: number): void {
    this.essentialWidth = Math.max(0, right - left + 2 * MARGIN);
    this.resize();
    if (this.chosen === undefined) {
      const middle = ((left + right) / 2) * this.scale();
      this.viewport.scrollTo(middle - this.viewport.clientWidth / 2, 0);
    }
  }

  private resize(): void {
    this.picture.style.width = `${Math.floor(this.picture.naturalWidth * this.scale())}px`;
  }

  /** What is at the top stays there, since both a tree and a diagram grow downwards from it. */
  private zoomAtCentre(factor: number): void {
    const width = Math.min(this.viewport.clientWidth, this.picture.clientWidth);
    this.zoomBy(factor, width / 2, 0);
  }

  /** Keeps the point at `x`, `y` of the viewport where it is. */
  private zoomBy(factor: number, x: number, y: number): void {
    const { scrollLeft, scrollTop } = this.viewport;
    const before = this.scale();
    this.chosen = Math.max(SMALLEST, Math.min(LARGEST, before * factor));
    this.resize();
    const growth = this.chosen / before;
    this.viewport.scrollTo((scrollLeft + x) * growth - x, (scrollTop + y) * growth - y);
  }
}

function scrollByDragging(viewport: HTMLElement): void {
  const sheet = element("#sheet", viewport);
  let distance = 0;
  sheet.addEventListener("dragstart", (event) => event.preventDefault());
  for (const start of ["mousedown", "keydown"]) {
    sheet.addEventListener(start, () => {
      distance = 0;
    });
  }
  sheet.addEventListener("mousemove", (event) => {
    if (event.buttons === 1) {
      distance += Math.hypot(event.movementX, event.movementY);
      viewport.scrollBy(-event.movementX, -event.movementY);
    }
  });
  // A drag that ends on one of the sheet's buttons must not press it.
  const dropClick = (event: Event): void => {
    if (distance > LONGEST_CLICK) {
      event.stopPropagation();
    }
  };
  sheet.addEventListener("click", dropClick, { capture: true });
}
