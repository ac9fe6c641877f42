// What the extension and the pages of its panels say to each other.

/** The options of the request `sourcescope/diagram` that the user can switch. */
export interface DiagramOptions {
  showUnreachable: boolean;
  showControlAndStash: boolean;
}

/** The answer to `sourcescope/timeline`. */
export interface Timeline {
  position: number;
  length: number;
  /** False if the run goes on past `length`. */
  isWhole: boolean;
}

export interface PanelState {
  /** The latest diagram. It stays after the program has ended, so that it can be saved. */
  svg?: string;
  /** Why the diagram is missing or out of date, or nothing if it is current. */
  notice: string;
  options: DiagramOptions;
  /** What the next step will do, while the program is stopped. */
  next?: string;
  timeline?: Timeline;
}

export type PanelMessage =
  | { kind: "ready" }
  | { kind: "save" }
  | { kind: "options"; options: DiagramOptions }
  | { kind: "fold"; key: string }
  | { kind: "seek"; position: number }
  | { kind: "change"; direction: "forwards" | "backwards" };

/** For each stretch of a sound, its lowest and its highest sample. */
export type Channel = [number, number][];

/** The points of a curve in space. */
export interface Space {
  file: string;
  joined: boolean;
  /** How many there are in one frame. */
  points: number;
}

/** A picture or a sound, as the adapter announces it. */
export interface Item {
  id: number;
  kind: "picture" | "animation" | "sound";
  title: string;
  file: string;
  source?: { path?: string };
  line?: number;
  /** In seconds. */
  duration?: number;
  frames?: number;
  waveform?: Channel[];
  space?: Space;
}

/** An item as the page gets it: its files are addresses that the page can load. */
export interface Card extends Item {
  /** Unlike the id, it is unique among all runs. */
  key: number;
  /** Where the program made it, in words. */
  place?: string;
  /** The name of the variable, if the user asked to view one. */
  variable?: string;
}

export interface CardChanges {
  added: Card[];
  /** Keys. */
  removed: number[];
}

export type MediaMessage = { kind: "ready" } | { kind: "save" | "reveal" | "close"; key: number };

/** A part of a file. Lines and columns count from 1, and a column is a character. */
export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** What a subcommand has made of a file. */
export interface Report {
  kind: "report";
  /** The file's address. */
  document: string;
  output: string;
  /** The end of standard error. */
  errors: string;
}

export type FollowerMessage =
  { kind: "run"; flags: string[] } | { kind: "place"; place: Place | null } | { kind: "save" };
