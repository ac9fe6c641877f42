// The script of the Calls panel's page: shows the tree, and steps through its calls in their order.

import { Controls, make, withCode } from "../../../src/page/viewer.js";
import type { FileRange, Problem } from "../src/messages";
import { extension, messageForEditor, onResult } from "./live";
import { element } from "./page";
import { Zoom } from "./zoom";

const tree = element<HTMLImageElement>("#tree");
const boxes = element("#boxes");
const zoom = new Zoom(element("main"), tree);
const controls = new Controls(showCall);
/** For each call, where its function is in the file. */
let ranges: (FileRange | null)[] = [];
/** For each call, the number by which the debugger finds it. */
let beginnings: number[] = [];
/** A program that is half typed may have fewer calls, and must not cost the student their place. */
let chosenCall = 0;
let shown = "";
/** The part of the tree that a student looks at first, from left to right. */
let upperLevels = { left: 0, right: 0 };

function showCall(isChosen: boolean): void {
  boxes.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const box = boxes.children[controls.position];
  box?.setAttribute("aria-current", "true");
  if (isChosen && box) {
    chosenCall = controls.position;
    revealCall();
  }
  extension.postMessage({ kind: "outline", range: ranges[controls.position] ?? null });
}

function revealCall(): void {
  boxes.children[controls.position]?.scrollIntoView({ block: "nearest", inline: "nearest" });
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

function rangeOf(call: Element): FileRange | null {
  const [line, column, endLine, endColumn] =
    call.getAttribute("data-source")?.split(" ").map(Number) ?? [];
  return line && column && endLine && endColumn ? { line, column, endLine, endColumn } : null;
}

/** How far the boxes of the first two levels reach: the program's own calls, and those they make. */
function upperLevelsOf(calls: Element[]): { left: number; right: number } {
  const rects = calls.map((call) => element<SVGRectElement>("rect", call));
  const levels = [...new Set(rects.map((rect) => rect.y.baseVal.value))].sort((a, b) => a - b);
  const upper = rects.filter((rect) => levels.slice(0, 2).includes(rect.y.baseVal.value));
  return {
    left: Math.min(...upper.map(({ x }) => x.baseVal.value)),
    right: Math.max(...upper.map(({ x, width }) => x.baseVal.value + width.baseVal.value)),
  };
}

/**
 * The picture has them under the tree, where they are often out of view. They are the first of its
 * texts that are not centred. An error and the key follow, in other colours.
 */
function totalsOf(picture: Element): string {
  const notes = [...picture.querySelectorAll("text:not([text-anchor])")];
  const colour = notes[0]?.getAttribute("fill");
  const totals = notes.filter((note) => note.getAttribute("fill") === colour);
  return totals.map((note) => note.textContent).join("\n");
}

function describe(problem: Problem, ownFile: string): string {
  const line = problem.file === ownFile ? "Line" : `${problem.file}, line`;
  return `${line} ${problem.line}: ${messageForEditor(problem)}`;
}

function showTree(svg: string): void {
  element("main").hidden = svg === "";
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const calls = [...picture.querySelectorAll(".call")];
  boxes.replaceChildren(...calls.map((call, index) => buttonFor(call, index, picture)));
  ranges = calls.map(rangeOf);
  beginnings = calls.map((call) => Number(call.getAttribute("data-began")));
  element("#debug").hidden = calls.length === 0;
  upperLevels = upperLevelsOf(calls);
  element("#totals").textContent = totalsOf(picture);
  URL.revokeObjectURL(tree.src);
  tree.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
}

document.body.prepend(controls.element);
element("#save").addEventListener("click", () => extension.postMessage({ kind: "save" }));
element("#debug").addEventListener("click", () => {
  const began = beginnings[controls.position];
  if (began !== undefined) {
    extension.postMessage({ kind: "debug", began });
  }
});
tree.addEventListener("load", () => {
  zoom.showAcross(upperLevels.left, upperLevels.right);
  revealCall();
});
onResult(({ output, problems, name, isNewFile }) => {
  const sentences = problems.map((problem) => describe(problem, name));
  element(".problems").replaceChildren(...withCode(sentences.join("\n\n")));
  if (isNewFile) {
    chosenCall = 0;
    zoom.reset();
  }
  if (output !== shown) {
    shown = output;
    showTree(output);
  }
  controls.reset("Call", ranges.length, chosenCall);
});
