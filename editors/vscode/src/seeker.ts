// Moves the program to a place on its timeline.

import * as vscode from "vscode";
import { DEBUG_TYPE, onEvent } from "./session";

/**
 * A drag asks for places faster than the program reaches them, and a program that is moving cannot
 * be sent elsewhere. So the latest place waits for the next stop, and those before it are dropped.
 */
export class Seeker {
  private moving?: vscode.DebugSession;
  private waiting?: number;

  constructor(context: vscode.ExtensionContext) {
    context.subscriptions.push(onEvent("stopped", (session) => this.arrive(session)));
  }

  async seek(position: number): Promise<void> {
    const session = vscode.debug.activeDebugSession;
    if (session?.type !== DEBUG_TYPE) {
      return;
    }
    if (session === this.moving) {
      this.waiting = position;
      return;
    }
    this.moving = session;
    this.waiting = undefined;
    try {
      await session.customRequest("sourcescope/seek", { position });
    } catch {
      this.moving = undefined; // The user has set the program going in another way.
    }
  }

  private arrive(session: vscode.DebugSession): void {
    if (session === this.moving) {
      this.moving = undefined;
      if (this.waiting !== undefined) {
        void this.seek(this.waiting);
      }
    }
  }
}
