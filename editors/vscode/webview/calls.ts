// The script of the Calls panel's page: shows the tree, and steps through its calls in their order.

import { Controls, make } from "../../../src/reduce/page/viewer.js";
import type { Place } from "../src/messages";
import { extension, follow } from "./following";
import { element } from "./page";

const tree = element<HTMLImageElement>("#tree");
const boxes = element("#boxes");
const controls = new Controls(showCall);
/** For each call, where its function is in the file. */
let places: (Place | null)[] = [];

function showCall(): void {
  boxes.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const box = boxes.children[controls.position];
  box?.setAttribute("aria-current", "true");
  box?.scrollIntoView({ block: "nearest", inline: "nearest" });
  extension.postMessage({ kind: "place", place: places[controls.position] ?? null });
}

/** A button that lies over a call's box in the picture, whatever size that is shown at. */
function buttonFor(call: Element, index: number, picture: Element): HTMLElement {
  const rect = element("rect", call);
  const share = (attribute: string, whole: string): string =>
    `${(100 * Number(rect.getAttribute(attribute))) / Number(picture.getAttribute(whole))}%`;
  const button = make("button");
  button.ariaLabel = [...call.querySelectorAll("text")].map((text) => text.textContent).join(" ");
  button.tabIndex = -1;
  button.style.left = share("x", "width");
  button.style.top = share("y", "height");
  button.style.width = share("width", "width");
  button.style.height = share("height", "height");
  button.addEventListener("click", () => controls.moveTo(index));
  return button;
}

function placeOf(call: Element): Place | null {
  const [line, column, endLine, endColumn] =
    call.getAttribute("data-source")?.split(" ").map(Number) ?? [];
  return line && column && endLine && endColumn ? { line, column, endLine, endColumn } : null;
}

document.body.prepend(controls.element);
element("#save").addEventListener("click", () => extension.postMessage({ kind: "save" }));
tree.addEventListener("load", showCall);
follow((svg, isNewFile) => {
  // A program that is half typed has no tree, and must not cost the student their place.
  element("main").hidden = svg === "";
  if (svg === "") {
    places = [];
    return;
  }
  URL.revokeObjectURL(tree.src);
  tree.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const calls = [...picture.querySelectorAll(".call")];
  boxes.replaceChildren(...calls.map((call, index) => buttonFor(call, index, picture)));
  places = calls.map(placeOf);
  controls.reset("Call", calls.length, isNewFile ? 0 : controls.position);
});
