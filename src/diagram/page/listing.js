// A program's text with its line numbers, and a mark on one component.

import { at } from "../../page/page.js";
import { make, reveal, Section } from "../../page/viewer.js";

/**
 * @typedef {{name: string, text: string}} File
 * @typedef {[file: number, line: number, column: number, endLine: number, endColumn: number]} Place
 */

export class Listing {
  #section = new Section("Program");
  element = this.#section.element;
  #files;
  #shownFile = -1;

  /** @param {File[]} files */
  constructor(files) {
    this.#files = files.map(({ name, text }) => ({
      name,
      lines: text.trimEnd().split(/\r\n|\r|\n/),
    }));
    this.element.classList.add("listing");
  }

  /** @param {Place | null} place */
  show(place) {
    const file = place?.[0] ?? 0;
    const { name, lines } = at(this.#files, file);
    const box = this.#section.text;
    if (file !== this.#shownFile) {
      this.#shownFile = file;
      this.#section.heading.textContent = name;
      this.#section.show([]);
      for (const line of lines) {
        box.append(make("div", "", line));
      }
    }
    for (const mark of box.querySelectorAll("mark")) {
      mark.parentElement?.replaceChildren(mark.parentElement.textContent ?? "");
    }
    if (!place) {
      return;
    }
    const [, firstLine, column, lastLine, endColumn] = place;
    for (let index = firstLine; index <= lastLine; index += 1) {
      const line = at(lines, index);
      const start = index === firstLine ? column : line.length - line.trimStart().length;
      const end = index === lastLine ? endColumn : line.length;
      const mark = make("mark", "", line.slice(start, end));
      at(box.children, index).replaceChildren(line.slice(0, start), mark, line.slice(end));
      if (index === firstLine) {
        reveal(box, mark);
      }
    }
  }
}
