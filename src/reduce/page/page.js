// Starts the page of `--format html`: the program's text, and beside it the viewer.

import { make, marked, Section, Viewer } from "./viewer.js";

/** @type {{name: string, text: string, byCall: boolean}} */
const program = data("program");
const lines = program.text.split(/\r\n|\r|\n/);
const source = new Section("Where the redex comes from");
source.element.classList.add("source");
const viewer = new Viewer(program.name, program.byCall, outline);

document.title = `${program.name}: substitution steps`;
document.body.append(make("h1", "", document.title), source.element, viewer.element);
const reduction = data("reduction");
for (const error of reduction.errors) {
  // Whoever reads a page has no command to add a flag to.
  if (error.flag) {
    error.message = error.summary;
  }
}
viewer.show(reduction);

/** @param {string} id */
function data(id) {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

/** @param {import("./viewer.js").Place | null} place */
function outline(place) {
  /** @type {[number, number][]} */
  const ranges = [];
  if (place) {
    ranges.push([offset(place.line, place.column), offset(place.endLine, place.endColumn)]);
  }
  source.show(marked(lines.join("\n"), ranges, "redex"));
}

/**
 * @param {number} line
 * @param {number} column
 */
function offset(line, column) {
  const above = lines.slice(0, line - 1).map((text) => Array.from(text).length + 1);
  return above.reduce((sum, length) => sum + length, column - 1);
}
