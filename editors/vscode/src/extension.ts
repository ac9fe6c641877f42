// The extension starts with any JavaScript file, to see whether it is Source. So starting must stay
// cheap and silent: the language server waits for the first file that is.

import type * as vscode from "vscode";
import { Binary } from "./binary";
import { registerChapter } from "./chapter";
import { registerConflictWarning } from "./conflict";
import { Detection } from "./detection";
import { registerDiagram } from "./diagram";
import { Edits } from "./edits";
import { registerExplanation } from "./explanation";
import { registerHighlight } from "./highlight";
import { registerInit } from "./init";
import { LanguageChoices } from "./languageChoices";
import { registerLaunch } from "./launch";
import { registerLaunchErrors } from "./launchErrors";
import { LiveResults } from "./liveResults";
import { registerMedia } from "./media";
import { registerModels } from "./models";
import { registerOrigin } from "./origin";
import { registerRepl } from "./repl";
import { registerRunning } from "./running";
import { Server } from "./server";
import { registerStaleDiagnostics } from "./staleDiagnostics";
import { registerStepping } from "./stepping";
import { registerTesting } from "./testing";
import { registerWalkthrough } from "./walkthrough";
import { SettingsWatcher } from "./watcher";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const binary = new Binary(context);
  const settings = new SettingsWatcher(context);
  // This must hear of a change of language before those who ask it about one, so it comes first.
  const choices = new LanguageChoices(context);
  const detection = new Detection(context, binary, choices, settings);
  const edits = new Edits(context);
  server = new Server(context, binary, settings, edits, new LiveResults(context));
  context.subscriptions.push(
    ...registerConflictWarning(choices),
    registerStaleDiagnostics(choices),
    ...registerInit(context, binary, detection),
    ...registerChapter(server),
    ...registerLaunch(binary),
    registerLaunchErrors(),
    ...registerRunning(),
    ...registerStepping(),
    ...registerHighlight(edits),
    ...registerExplanation(edits),
    ...registerOrigin(edits),
    ...registerDiagram(context),
    ...registerMedia(context, edits),
    ...registerModels({ context, binary, server }),
    ...registerTesting(server),
    registerRepl(binary, server),
    ...registerWalkthrough(context, server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
