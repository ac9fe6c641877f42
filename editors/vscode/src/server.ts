// The language server's life, and what we say to it beyond the protocol.

import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import * as vscode from "vscode";
import type { LanguageClient, StaticFeature, TextEdit } from "vscode-languageclient/node";
import { hasAcademy } from "./academy";
import type { Binary } from "./binary";
import { OWN_LANGUAGE, SETTINGS_NAME, SHARED_LANGUAGE } from "./documents";
import type { Edits } from "./edits";
import type { LiveResults } from "./liveResults";
import type { SettingsWatcher } from "./watcher";

/** A quick fix that edits the settings ends with this, because a run reads them from the disk. */
const SAVE_SETTINGS = "sourcescope.saveSettings";

/** The protocol's numbers for what has happened to a file. */
const FILE_CHANGED = 2;
const FILE_DELETED = 3;

export interface Language {
  chapter: number;
  variant: string;
}

export class Server {
  private readonly checked = new vscode.EventEmitter<vscode.Uri>();
  /** A document has new diagnostics, so its language may have changed. */
  readonly onDidCheck = this.checked.event;

  private output?: vscode.OutputChannel;
  /** Absent until a document needs the server. It gives nothing if there is no binary. */
  private client?: Promise<LanguageClient | undefined>;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly binary: Binary,
    settings: SettingsWatcher,
    private readonly edits: Edits,
    private readonly liveResults: LiveResults,
  ) {
    let hadAcademy = hasAcademy();
    context.subscriptions.push(
      this.checked,
      vscode.commands.registerCommand("sourcescope.restartServer", () => binary.lookAgain()),
      vscode.commands.registerCommand(SAVE_SETTINGS, async (uri: string) => {
        const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
        await document.save();
      }),
      vscode.workspace.onDidOpenTextDocument((document) => this.startFor(document)),
      settings.onDidChange((uri) => this.settingsChanged(uri)),
      liveResults.onDidChange(() => this.configurationChanged()),
      binary.onDidChange(() => this.restart()),
      vscode.extensions.onDidChange(() => {
        if (hasAcademy() !== hadAcademy) {
          hadAcademy = hasAcademy();
          this.restart();
        }
      }),
    );
    for (const document of vscode.workspace.textDocuments) {
      this.startFor(document);
    }
  }

  serves(document: vscode.TextDocument): boolean {
    return vscode.languages.match(documentSelector(), document) > 0;
  }

  /** The language that a file is in now, and the edits that would put it in `wanted`. */
  async language(
    uri: vscode.Uri,
    wanted: Partial<Language> = {},
  ): Promise<(Language & { edits: vscode.TextEdit[] }) | undefined> {
    const client = await this.client;
    if (!client?.isRunning()) {
      return undefined;
    }
    const answer = await client.sendRequest<(Language & { edits: TextEdit[] }) | null>(
      "sourcescope/language",
      { textDocument: { uri: client.code2ProtocolConverter.asUri(uri) }, ...wanted },
    );
    return answer
      ? { ...answer, edits: await client.protocol2CodeConverter.asTextEdits(answer.edits) }
      : undefined;
  }

  /** It gives nothing if there is no server, or if the request is cancelled. */
  async request<T>(
    method: string,
    params: object,
    token?: vscode.CancellationToken,
    onPartialResult?: (value: never) => void,
  ): Promise<T | undefined> {
    const client = await this.client;
    if (!client?.isRunning() || token?.isCancellationRequested) {
      return undefined;
    }
    const { ProgressType } = await import("vscode-languageclient/node");
    const partialResultToken = onPartialResult && randomUUID();
    const listener =
      onPartialResult &&
      partialResultToken &&
      client.onProgress(new ProgressType<never>(), partialResultToken, onPartialResult);
    try {
      const whole = { ...params, partialResultToken };
      const answer = token
        ? client.sendRequest<T | null>(method, whole, token)
        : client.sendRequest<T | null>(method, whole);
      return (await answer) ?? undefined;
    } catch (error) {
      if (token?.isCancellationRequested) {
        return undefined;
      }
      throw error;
    } finally {
      listener?.dispose();
    }
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // One that has crashed or does not answer rejects, and is killed.
    await client?.dispose().catch(() => {});
  }

  private startFor(document: vscode.TextDocument): void {
    if (!this.client && this.serves(document)) {
      this.client = this.start();
    }
  }

  private restart(): void {
    if (this.client) {
      this.client = this.stop().then(() => this.start());
    }
  }

  /** The server's own watcher sees only the workspace. */
  private async settingsChanged(file: vscode.Uri): Promise<void> {
    const client = await this.client;
    if (client?.isRunning() && !vscode.workspace.getWorkspaceFolder(file)) {
      const uri = client.code2ProtocolConverter.asUri(file);
      const changes = [{ uri, type: existsSync(file.fsPath) ? FILE_CHANGED : FILE_DELETED }];
      await client.sendNotification("workspace/didChangeWatchedFiles", { changes });
    }
  }

  /** Without settings in it, this makes the server ask for them. */
  private async configurationChanged(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification("workspace/didChangeConfiguration", { settings: null });
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await this.binary.find();
    if (command === undefined) {
      return undefined;
    }
    if (!this.output) {
      this.output = vscode.window.createOutputChannel("sourcescope");
      this.context.subscriptions.push(this.output);
    }
    this.output.appendLine(`Starting ${command}`);
    // This is most of the extension's code, and a JavaScript project never needs it.
    const { LanguageClient } = await import("vscode-languageclient/node");
    const client = new LanguageClient(
      "sourcescope",
      { command, args: ["lsp"] },
      {
        documentSelector: documentSelector(),
        outputChannel: this.output,
        initializationOptions: () =>
          this.liveResults.overrule(vscode.workspace.getConfiguration().get("sourcescope")),
        middleware: {
          workspace: {
            configuration: async (params, token, next) => {
              const sections = await next(params, token);
              return Array.isArray(sections)
                ? sections.map((section) => this.liveResults.overrule(section))
                : sections;
            },
            // The client would send the settings themselves, and they would not be overruled.
            didChangeConfiguration: () => this.configurationChanged(),
          },
          handleDiagnostics: (uri, diagnostics, next) => {
            next(uri, diagnostics);
            this.checked.fire(uri);
          },
          // The line that the program is stopped at means nothing in a text that has changed.
          provideInlineValues: (document, viewport, stop, token, next) => {
            const session = vscode.debug.activeDebugSession;
            const isEdited = session && this.edits.isEdited(session, document.uri);
            return isEdited ? [] : next(document, viewport, stop, token);
          },
        },
      },
    );
    client.registerFeature(OFFERS_SAVE_SETTINGS);
    // The client reports a failure itself, and the debugger can work without it.
    await client.start().catch(() => {});
    return client;
  }
}

const OFFERS_SAVE_SETTINGS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: [SAVE_SETTINGS] };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

function documentSelector(): { language?: string; scheme: string; pattern?: string }[] {
  // While Source Academy's extension is there, the `.js` files in the shared language are its own.
  const pattern = hasAcademy() ? "**/*.{sjs,source}" : undefined;
  return [
    { language: SHARED_LANGUAGE, scheme: "file", pattern },
    { language: SHARED_LANGUAGE, scheme: "untitled" },
    { language: OWN_LANGUAGE, scheme: "file" },
    { language: OWN_LANGUAGE, scheme: "untitled" },
    { scheme: "file", pattern: `**/${SETTINGS_NAME}` },
  ];
}
