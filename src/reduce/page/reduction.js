// Steps through what `sourcescope reduce --format json` gives. The page of `--format html` has this
// file in it, and so has the panel in VS Code.

import { Controls, isPlain, make, reveal, Section, withCode } from "../../page/viewer.js";

/**
 * @typedef {[number, number]} Range Of characters, counting from 0.
 * @typedef {{file: string, line: number, column: number, endLine: number, endColumn: number}} Place
 * @typedef {Place & {message: string}} Problem
 * @typedef {{steps: Step[], errors: Problem[]}} Reduction
 * @typedef {object} Step
 * @property {string} program
 * @property {string} explanation
 * @property {Range | null} redexRange
 * @property {Range[]} resultRanges
 * @property {Place | null} source
 * @property {string} displayed
 * @property {Step[]} [byCall]
 * @typedef {{line: Step, step: number}} Line A line by call, with the index of its step.
 */

export class Viewer {
  element = make("div", "viewer");
  /** @type {Reduction} */
  #reduction = { steps: [], errors: [] };
  /** @type {Line[]} */
  #lines = [];
  /**
   * The index of the step that the user last moved to. A program that is half typed may have fewer
   * steps, or none, and must not cost the student their place.
   */
  #chosenStep = 0;
  #controls = new Controls((isChosen) => this.#render(isChosen));
  #switch = make("input");
  #before = new Section("Program");
  #shape = new Section("Process");
  #explanation = make("p", "explanation");
  #after = new Section("After the step");
  #output = new Section("Output");
  #problems = make("p", "problems");
  #file;
  #onPlace;

  /**
   * @param {string} file What the places in a reduction call the program's own file.
   * @param {boolean} byCall
   * @param {(place: Place | null) => void} onPlace Hears where in that file the redex comes from.
   */
  constructor(file, byCall, onPlace) {
    this.#file = file;
    this.#onPlace = onPlace;
    this.#switch.type = "checkbox";
    this.#switch.checked = byCall;
    this.#switch.addEventListener("change", () => this.#resetControls());
    const label = make("label", "", this.#switch, " By call");
    label.title = "Only the lines that show the shape of the process (C)";
    this.#controls.element.append(label);
    this.#shape.text.className = "lines";
    this.#explanation.ariaLive = "polite";
    this.element.append(
      this.#controls.element,
      this.#before.element,
      this.#shape.element,
      this.#explanation,
      this.#after.element,
      this.#problems,
      this.#output.element,
    );
    document.addEventListener("keydown", (event) => {
      if (event.key === "c" && isPlain(event)) {
        this.#switch.click();
      }
    });
  }

  /**
   * Stays at the same step if it can, so that a student sees what an edit has done there.
   * @param {Reduction} reduction
   */
  show(reduction) {
    this.#reduction = reduction;
    this.#lines = reduction.steps.flatMap(({ byCall = [] }, step) =>
      byCall.map((line) => ({ line, step })),
    );
    const rows = this.#lines.map(({ line }, index) => {
      const row = make("div", line.redexRange ? "" : "settled", line.program);
      row.addEventListener("click", () => this.#controls.moveTo(index));
      return row;
    });
    this.#shape.text.replaceChildren(...rows);
    this.#resetControls();
  }

  /** Makes the next reduction start at its first step. */
  rewind() {
    this.#chosenStep = 0;
  }

  #resetControls() {
    if (this.#switch.checked) {
      const next = this.#lines.findIndex(({ step }) => step >= this.#chosenStep);
      this.#controls.reset("Line", this.#lines.length, next < 0 ? this.#lines.length : next);
    } else {
      this.#controls.reset("Step", this.#reduction.steps.length, this.#chosenStep);
    }
  }

  /** @param {boolean} isChosen */
  #render(isChosen) {
    const { steps, errors } = this.#reduction;
    const { position } = this.#controls;
    const byCall = this.#switch.checked;
    const current = byCall ? this.#lines[position]?.line : steps[position];
    const shownStep = byCall ? (this.#lines[position]?.step ?? 0) : position;
    if (current && isChosen) {
      this.#chosenStep = shownStep;
    }
    const step = byCall ? undefined : current;
    const next = step && steps[position + 1];
    this.#before.show(step && marked(step.program, redexOf(step), "redex"));
    this.#after.show(next && marked(next.program, next.resultRanges, "result"));
    this.#renderShape(byCall ? current : undefined);
    this.#explanation.replaceChildren(...withCode(current?.explanation ?? ""));

    const output = steps.slice(0, shownStep + 1).map((each) => each.displayed);
    this.#output.show(output.some(Boolean) ? [output.join("")] : undefined);
    const isAtEnd = position >= (byCall ? this.#lines.length : steps.length) - 1;
    const problems = errors.map(({ file, line, message }) =>
      file === this.#file ? `Line ${line}: ${message}` : `${file}, line ${line}: ${message}`,
    );
    this.#problems.replaceChildren(...withCode(isAtEnd ? problems.join("\n\n") : ""));
    this.#onPlace(current?.source?.file === this.#file ? current.source : null);
  }

  /** @param {Step | undefined} line */
  #renderShape(line) {
    const { element, text } = this.#shape;
    element.hidden = !line;
    const earlier = text.querySelector(".current");
    earlier?.classList.remove("current");
    earlier?.replaceChildren(earlier.textContent ?? "");
    const row = text.children[this.#controls.position];
    if (line && row instanceof HTMLElement) {
      row.classList.add("current");
      row.replaceChildren(...marked(line.program, redexOf(line), "redex"));
      reveal(text, row.querySelector("mark") ?? row);
    }
  }
}

/**
 * @param {string} text
 * @param {Range[]} ranges In order.
 * @param {string} className
 * @returns {(Node | string)[]}
 */
export function marked(text, ranges, className) {
  const characters = Array.from(text);
  const nodes = [];
  let done = 0;
  for (const [start, end] of ranges) {
    nodes.push(characters.slice(done, start).join(""));
    nodes.push(make("mark", className, characters.slice(start, end).join("")));
    done = end;
  }
  return [...nodes, characters.slice(done).join("")];
}

/** @param {Step} step */
function redexOf(step) {
  return step.redexRange ? [step.redexRange] : [];
}
