// The diagram is an image, which cannot be clicked part by part. So a clear button lies over each
// part that folds.

import { element } from "./page";

/** Replaces the buttons with those for `svg`. They keep their places when the diagram is zoomed. */
export function layFoldButtons(svg: Document, toggle: (key: string) => void): void {
  // Only what is in the page has a size. This copy goes again before anything is painted.
  const copy = document.importNode(svg.documentElement.cloneNode(false), false) as SVGSVGElement;
  for (const part of svg.querySelectorAll("[data-key]")) {
    copy.append(document.importNode(part, true));
  }
  document.body.append(copy);
  const whole = copy.viewBox.baseVal;

  const buttons = [];
  for (const part of copy.querySelectorAll<SVGGraphicsElement>(":scope > [data-key]")) {
    const box = part.getBBox();
    const button = document.createElement("button");
    button.style.left = percent(box.x / whole.width);
    button.style.top = percent(box.y / whole.height);
    button.style.width = percent(box.width / whole.width);
    button.style.height = percent(box.height / whole.height);
    button.title = part.hasAttribute("data-folded") ? "Unfold" : "Fold";
    button.ariaLabel = `${button.title} ${part.querySelector("text")?.textContent ?? ""}`;
    button.value = part.getAttribute("data-key") ?? "";
    button.addEventListener("click", () => toggle(button.value));
    buttons.push(button);
  }
  copy.remove();

  // Someone who folds with the keyboard keeps their place.
  const layer = element("#folds");
  const focused = document.hasFocus() ? layer.querySelector<HTMLButtonElement>(":focus") : null;
  layer.replaceChildren(...buttons);
  buttons.find((button) => button.value === focused?.value)?.focus({ preventScroll: true });
}

function percent(share: number): string {
  return `${100 * share}%`;
}
