// Starts the page of `--format html`: the program's text, and beside it the viewer.

import { data, messageForReader } from "../../page/page.js";
import { make, Section } from "../../page/viewer.js";
import { marked, Viewer } from "./reduction.js";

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
  error.message = messageForReader(error);
}
viewer.show(reduction);

/** @param {import("./reduction.js").Place | null} place */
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
