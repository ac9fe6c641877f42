// What the scripts of all panels need.

interface Connection<Message, State> {
  postMessage(message: Message): void;
  /** The extension gets it back when the panel is restored after a reload. */
  setState(state: State): void;
}

declare function acquireVsCodeApi<Message, State>(): Connection<Message, State>;

/** A page can connect only once. */
export function connect<Message, State = never>(): Connection<Message, State> {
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
