// The language server's life, and its one request beyond the protocol.

import * as vscode from "vscode";
import { LanguageClient, type TextEdit } from "vscode-languageclient/node";
import { findBinary, PATH_SETTING } from "./binary";

export interface Language {
  chapter: number;
  variant: string;
}

interface Started {
  binary: string;
  client: LanguageClient;
}

export class Server {
  private readonly checked = new vscode.EventEmitter<vscode.Uri>();
  /** A document has new diagnostics, so its language may have changed. */
  readonly onDidCheck = this.checked.event;

  private readonly output = vscode.window.createOutputChannel("sourcescope");
  private readonly selector = documentSelector();
  private started: Promise<Started | undefined>;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.started = this.start();
    context.subscriptions.push(
      this.checked,
      this.output,
      vscode.commands.registerCommand("sourcescope.restartServer", () => this.restart()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(PATH_SETTING)) {
          void this.restart();
        }
      }),
    );
  }

  /** If there was none, looks again: the user may have installed one since. */
  async binary(): Promise<string | undefined> {
    return ((await this.started) ?? (await this.restart()))?.binary;
  }

  serves(document: vscode.TextDocument): boolean {
    return vscode.languages.match(this.selector, document) > 0;
  }

  /** The language that a file is in now, and the edits that would put it in `wanted`. */
  async language(
    uri: vscode.Uri,
    wanted: Partial<Language> = {},
  ): Promise<(Language & { edits: vscode.TextEdit[] }) | undefined> {
    const client = (await this.started)?.client;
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

  async stop(): Promise<void> {
    const client = (await this.started)?.client;
    // One that has crashed or does not answer rejects, and is killed.
    await client?.dispose().catch(() => {});
  }

  private restart(): Promise<Started | undefined> {
    this.started = this.stop().then(() => this.start());
    return this.started;
  }

  private async start(): Promise<Started | undefined> {
    const binary = await findBinary(this.context);
    if (binary === undefined) {
      return undefined;
    }
    this.output.appendLine(`Starting ${binary}`);
    const client = new LanguageClient(
      "sourcescope",
      { command: binary, args: ["lsp"] },
      {
        documentSelector: this.selector,
        outputChannel: this.output,
        initializationOptions: () => vscode.workspace.getConfiguration().get("sourcescope"),
        middleware: {
          handleDiagnostics: (uri, diagnostics, next) => {
            next(uri, diagnostics);
            this.checked.fire(uri);
          },
        },
      },
    );
    // The client reports a failure itself, and the debugger can work without it.
    await client.start().catch(() => {});
    return { binary, client };
  }
}

/**
 * Source Academy's extension opens a course's assignments as `.js` files in the language `source`.
 * It alone knows their chapter and which lines must not change, so they are left to its server.
 */
function documentSelector(): { language: string; scheme: string; pattern?: string }[] {
  const hasAcademy = vscode.extensions.getExtension("source-academy.source-academy") !== undefined;
  return [
    { language: "source", scheme: "file", pattern: hasAcademy ? "**/*.{sjs,source}" : undefined },
    { language: "source", scheme: "untitled" },
  ];
}
