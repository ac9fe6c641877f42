// Reads what the binary has put in a page.

/** @typedef {{message: string, summary?: string, flag?: string}} Failure */

/** @param {string} id Of an element that has JSON. */
export function data(id) {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

/**
 * Whoever reads a page has no command to add a flag to.
 * @param {Failure} failure
 */
export function messageForReader({ message, summary, flag }) {
  return flag && summary ? summary : message;
}

/**
 * For an index that the binary has given, or that follows from one.
 * @template T
 * @param {ArrayLike<T>} list
 * @param {number} index
 */
export function at(list, index) {
  const item = list[index];
  if (item === undefined) {
    throw new RangeError(`The page has no item ${index} here.`);
  }
  return item;
}
