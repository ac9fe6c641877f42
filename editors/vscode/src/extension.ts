import type * as vscode from "vscode";
import { registerChapter } from "./chapter";
import { registerDiagram } from "./diagram";
import { registerHighlight } from "./highlight";
import { registerLaunch } from "./launch";
import { registerReports } from "./reports";
import { Server } from "./server";
import { registerStepping } from "./stepping";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  context.subscriptions.push(
    ...registerChapter(server),
    ...registerLaunch(server),
    registerReports(),
    ...registerStepping(),
    ...registerHighlight(),
    ...registerDiagram(context),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
