// The parts of anything that steps: the pages of `reduce` and `diagram`, and the panels in VS Code.
// A program's text only ever becomes text nodes.

/** Buttons, a slider and the keys, which choose one of a number of things. */
export class Controls {
  element = make("div", "controls");
  position = 0;
  #length = 0;
  #noun = "";
  #back = make("button", "", "◀ Back");
  #next = make("button", "", "Next ▶");
  #slider = make("input");
  #label = make("output");
  #onMove;

  /** @param {(isChosen: boolean) => void} onMove Hears whether it was the user who moved. */
  constructor(onMove) {
    this.#onMove = onMove;
    this.#slider.type = "range";
    this.#slider.ariaLabel = "Position";
    this.#back.title = "Left arrow";
    this.#next.title = "Right arrow";
    this.element.append(this.#back, this.#next, this.#slider, this.#label);
    this.#back.addEventListener("click", () => this.moveTo(this.position - 1));
    this.#next.addEventListener("click", () => this.moveTo(this.position + 1));
    this.#slider.addEventListener("input", () => this.moveTo(this.#slider.valueAsNumber));
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /**
   * @param {string} noun
   * @param {number} length
   * @param {number} position
   */
  reset(noun, length, position) {
    this.#noun = noun;
    this.#length = length;
    this.#slider.max = String(Math.max(length - 1, 0));
    this.#show(position);
    this.#onMove(false);
  }

  /** @param {number} position One that the user has chosen. */
  moveTo(position) {
    this.#show(position);
    this.#onMove(true);
  }

  /** @param {number} position */
  #show(position) {
    this.position = Math.max(0, Math.min(position, this.#length - 1));
    this.#slider.value = String(this.position);
    this.#label.value = this.#length ? `${this.#noun} ${this.position + 1} of ${this.#length}` : "";
    this.#back.ariaDisabled = String(this.position === 0);
    this.#next.ariaDisabled = String(this.position >= this.#length - 1);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    /** @type {Record<string, number | undefined>} */
    const targets = {
      ArrowLeft: this.position - 1,
      ArrowRight: this.position + 1,
      Home: 0,
      End: this.#length - 1,
    };
    const target = targets[event.key];
    if (target !== undefined && isPlain(event)) {
      event.preventDefault();
      this.moveTo(target);
    }
  }
}

/** A text under a heading. */
export class Section {
  text = make("pre");
  heading = make("h2");
  element = make("section", "", this.heading, this.text);

  /** @param {string} heading */
  constructor(heading) {
    this.heading.textContent = heading;
    this.element.hidden = true;
    // With the focus, a text that is taller than its box scrolls by the up and down arrow keys.
    this.text.tabIndex = 0;
    this.text.role = "region";
    this.text.ariaLabel = heading;
  }

  /**
   * Hides the section if there is nothing to show, and otherwise scrolls to the first mark.
   * @param {(Node | string)[] | undefined} content
   */
  show(content) {
    this.element.hidden = !content;
    this.text.replaceChildren(...(content ?? []));
    const mark = this.text.querySelector("mark");
    if (mark) {
      reveal(this.text, mark);
    }
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * A sentence has code between backticks.
 * @param {string} sentence
 */
export function withCode(sentence) {
  const parts = sentence.split(/`([^`]*)`/);
  return parts.map((part, index) => (index % 2 === 1 ? make("code", "", part) : part));
}

/**
 * Scrolls a box, and not the page, if the start of a part of it is out of sight.
 * @param {HTMLElement} box
 * @param {HTMLElement} part
 */
export function reveal(box, part) {
  const MARGIN = 40;
  const top = part.offsetTop - box.scrollTop;
  if (top < 0 || top > box.clientHeight - MARGIN) {
    box.scrollTop = part.offsetTop - box.clientHeight / 3;
  }
}

/** @param {KeyboardEvent} event */
export function isPlain(event) {
  return !event.ctrlKey && !event.metaKey && !event.altKey;
}
