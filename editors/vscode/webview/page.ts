// What the scripts of all panels need.

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

/** A page can connect only once. */
export function connect<Message>(): { postMessage(message: Message): void } {
  return acquireVsCodeApi();
}

/** An element that the page's HTML is known to have. */
export function element<T extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): T {
  const found = within.querySelector<T>(selector);
  if (!found) {
    throw new Error(`The page has no ${selector}.`);
  }
  return found;
}
