// Starts the page of `diagram --format html`, and shows each step that its reader moves to.

import { at, data, messageForReader } from "../../page/page.js";
import { Controls, isPlain, make, Section, withCode } from "../../page/viewer.js";
import { Listing } from "./listing.js";
import { Picture, sizeOf } from "./picture.js";

/**
 * @typedef {"component" | "statement" | "change"} Way
 * @typedef {object} Step Its numbers are those of texts.
 * @property {import("./listing.js").Place | null} place
 * @property {number} sentence
 * @property {number} control
 * @property {number} stash
 * @property {string} [displayed]
 * @property {Partial<Record<Way, number>>} pictures For the ways that stop here.
 * @typedef {{lines: string[], texts: [first: number, count: number][][]}} Texts
 * @typedef {{cut?: string, failure?: import("../../page/page.js").Failure}} Ending
 */

/** @type {Way[]} */
const WAYS = ["component", "statement", "change"];

/** @type {{files: import("./listing.js").File[], by: Way, ending: Ending | null}} */
const run = data("run");
/** @type {Step[]} */
const steps = data("steps");
/** @type {Texts} */
const words = data("words");
/**
 * They take a moment to unpack, and the keys work meanwhile.
 * @type {Texts | undefined}
 */
let pictures;
const { name } = at(run.files, 0);

let way = run.by;
/** The indexes of the steps that this way stops at. */
let stops = [0];
/** The index of the step that the reader last moved to, which a change of way does not lose. */
let chosen = 0;

const controls = new Controls(render);
const choice = make("select", "", ...WAYS.map((each) => new Option(`By ${each}`, each)));
const explanation = make("p", "explanation");
const ending = make("p", "ending");
const listing = new Listing(run.files);
const control = new Section("Control");
const stash = new Section("Stash");
const output = new Section("Output");
const picture = new Picture(nameOfPng);

document.title = `${name}: environment model`;
choice.ariaLabel = "How to step";
choice.title = "Keys 1, 2 and 3";
choice.addEventListener("change", () => stepBy(at(WAYS, choice.selectedIndex)));
controls.element.append(choice);
explanation.ariaLive = "polite";
ending.classList.toggle("problems", run.ending?.failure !== undefined);
output.element.classList.add("output");
document.body.append(
  controls.element,
  make("div", "words", explanation, ending),
  listing.element,
  picture.element,
  make("div", "columns", control.element, stash.element),
  output.element,
);
// It comes before the controls, which would take an arrow key with Shift as a step.
document.addEventListener("keydown", onKey, { capture: true });
stepBy(way);
pictures = await unpack(data("pictures"));
picture.makeRoomFor(largestOf(pictures));
render(false);

/** @param {Way} wanted */
function stepBy(wanted) {
  way = wanted;
  choice.value = way;
  stops = [...steps.keys()].filter((index) => at(steps, index).pictures[way] !== undefined);
  controls.reset("Step", stops.length, stops.filter((index) => index <= chosen).length - 1);
}

/** @param {boolean} isChosen */
function render(isChosen) {
  const index = at(stops, controls.position);
  const step = at(steps, index);
  if (isChosen) {
    chosen = index;
  }
  explanation.replaceChildren(...withCode(textOf(words, step.sentence)));
  const isLast = controls.position === stops.length - 1;
  ending.replaceChildren(...withCode(isLast ? lastWords() : ""));
  control.show(rowsOf(step.control));
  stash.show(rowsOf(step.stash));
  if (steps.some((each) => each.displayed)) {
    const displayed = steps.slice(0, index + 1).map((each) => each.displayed ?? "");
    output.show([displayed.join("")]);
    output.text.scrollTop = output.text.scrollHeight;
  }
  listing.show(step.place);
  if (pictures) {
    picture.show(textOf(pictures, Number(step.pictures[way])));
  }
}

function lastWords() {
  const { failure, cut = "" } = run.ending ?? {};
  return failure ? messageForReader(failure) : cut;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  /** @type {Record<string, (() => void) | false | undefined>} */
  const actions = {
    1: () => stepBy("component"),
    2: () => stepBy("statement"),
    3: () => stepBy("change"),
    "+": () => picture.zoomBy(1),
    "=": () => picture.zoomBy(1),
    "-": () => picture.zoomBy(-1),
    f: () => picture.fit(),
    p: () => picture.save(nameOfPng()),
    ArrowLeft: event.shiftKey && (() => picture.scrollSideways(-1)),
    ArrowRight: event.shiftKey && (() => picture.scrollSideways(1)),
    // A lecturer's remote control sends these two.
    PageUp: () => controls.moveTo(controls.position - 1),
    PageDown: () => controls.moveTo(controls.position + 1),
  };
  const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (action && isPlain(event)) {
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}

/**
 * @param {string} packed JSON, compressed with gzip, in Base64.
 * @returns {Promise<Texts>}
 */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/**
 * @param {Texts} all
 * @param {number} number
 */
function textOf({ lines, texts }, number) {
  return at(texts, number)
    .flatMap(([first, count]) => lines.slice(first, first + count))
    .join("");
}

/** @param {number} number */
function rowsOf(number) {
  const entries = textOf(words, number).split("\n").slice(0, -1);
  return entries.map((entry) => Object.assign(make("div", "", entry), { title: entry }));
}

/** @param {Texts} drawings */
function largestOf({ lines, texts }) {
  const largest = { width: 0, height: 0 };
  for (const stretches of texts) {
    const [firstLine] = at(stretches, 0);
    const { width, height } = sizeOf(at(lines, firstLine));
    largest.width = Math.max(largest.width, width);
    largest.height = Math.max(largest.height, height);
  }
  return largest;
}

function nameOfPng() {
  return `${name.replace(/\.\w+$/, "")}-${way}-${controls.position + 1}.png`;
}
