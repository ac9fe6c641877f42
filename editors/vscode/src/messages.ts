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

export interface EnvironmentState {
  /** The latest diagram. It stays until the next run starts, so that it can be saved. */
  svg?: string;
  /** Why the diagram is missing or out of date, or nothing if it is current. */
  notice: string;
  options: DiagramOptions;
  /** What the next step will do, while the program is stopped. */
  next?: string;
  /** It may come later than the diagram. It stays while the program moves, and goes when it ends. */
  timeline?: Timeline;
}

export type EnvironmentMessage =
  | { kind: "ready" }
  | { kind: "save" }
  | { kind: "savePng"; png: ArrayBuffer }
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

/** A picture, a sound or a drawing of data, as the adapter announces it. */
export interface MediaItem {
  id: number;
  kind: "picture" | "animation" | "sound" | "drawing";
  title: string;
  file: string;
  source?: { path?: string; sourceReference?: number };
  line?: number;
  /** In seconds. */
  duration?: number;
  frames?: number;
  waveform?: Channel[];
  space?: Space;
}

/** An item as the page gets it: its files are addresses that the page can load. */
export interface Card extends MediaItem {
  /** Unlike the id, it is unique among all runs. */
  key: number;
  /** The name of the variable, if the user asked to view one. */
  variable?: string;
}

/** All the cards that the page is to show, in order. */
export interface MediaState {
  cards: {
    key: number;
    /** Where the program made it, in words. */
    link?: string;
    /** It is sent only once, since a waveform is large. */
    content?: Card;
  }[];
  /** Of a great many, those in the middle are left out. They come before the card at `index`. */
  leftOut: { index: number; count: number };
}

export type MediaMessage =
  | { kind: "ready" }
  | { kind: "more" }
  | { kind: "save" | "reveal" | "close"; key: number }
  | { kind: "savePng"; key: number; png: ArrayBuffer };

/** A part of a file. Lines and columns count from 1, and a column is a character. */
export interface FileRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** An error as the binary's JSON has it. */
export interface Problem extends FileRange {
  file: string;
  code: string;
  /** It ends with the hint, if there is one. */
  message: string;
  /** The message without the hint. */
  summary?: string;
  /** The flag that the hint advises. */
  flag?: string;
}

/** What a subcommand has made of a file. */
export interface LiveResult {
  kind: "result";
  /** The file's address. */
  file: string;
  /** What the output and the problems call the file. */
  name: string;
  /** Whether the panel has turned to another file since the result before. */
  isNewFile: boolean;
  output: string;
  /** Why the program cannot run or did not end, unless the output is JSON and says so itself. */
  problems: Problem[];
  /** Why there is no output, when that is not the program's fault. */
  notice: string;
}

/** What the page of a live panel keeps over a reload. */
export interface LiveState {
  file: string;
}

export type LiveMessage =
  | { kind: "run"; flags: string[] }
  | { kind: "outline"; range: FileRange | null }
  | { kind: "debug"; began: number }
  | { kind: "save" };
