// What the extension and the Environment panel's page say to each other.

/** The options of the request `sourcescope/diagram` that the user can switch. */
export interface DiagramOptions {
  showUnreachable: boolean;
  showControlAndStash: boolean;
}

export interface PanelState {
  /** The latest diagram. It stays after the program has ended, so that it can be saved. */
  svg?: string;
  /** Why the diagram is missing or out of date, or nothing if it is current. */
  notice: string;
  options: DiagramOptions;
}

export type PanelMessage =
  { kind: "ready" } | { kind: "save" } | { kind: "options"; options: DiagramOptions };
