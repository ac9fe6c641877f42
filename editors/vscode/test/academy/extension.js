// A stand-in for Source Academy's extension 0.4.2, with those of its habits that affect ours:
//
// - It starts with the first document in the language `source`, and not in Restricted Mode.
// - It checks every file in that language as Source §1, unless it is one of its assignments.
// - Its errors stay after the file has closed or changed its language.
// - It opens an assignment as JavaScript, and then sets its language.
// - In its own folder, it associates every `.js` file with `source`.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const ASSIGNMENT = `// PREPEND
const given = 6;
// END PREPEND -- DO NOT EDIT PREPEND

let answer = given * 7;
answer == 42;
`;

exports.activate = () => {
  const setting = vscode.workspace.getConfiguration("source-academy").get("workspaceFolder");
  const folder = path.resolve(os.homedir(), setting);
  const assignment = path.join(folder, "mission_1.js");
  const errors = vscode.languages.createDiagnosticCollection("academy");

  function check(document) {
    if (document.languageId === "source" && document.uri.scheme === "file") {
      const forbidden = document.uri.fsPath === assignment ? " == " : "let ";
      const at = document.getText().indexOf(forbidden);
      const range = new vscode.Range(document.positionAt(at), document.positionAt(at + 3));
      errors.set(document.uri, at < 0 ? [] : [new vscode.Diagnostic(range, "Academy objects")]);
    }
  }
  vscode.workspace.textDocuments.forEach(check);
  vscode.workspace.onDidOpenTextDocument(check);
  vscode.workspace.onDidChangeTextDocument(({ document }) => check(document));

  vscode.commands.registerCommand("source-academy.assignment", async () => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(assignment, ASSIGNMENT);
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(assignment));
    await vscode.languages.setTextDocumentLanguage(editor.document, "source");
  });

  if (vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === folder)) {
    vscode.workspace.getConfiguration().update("files.associations", { "*.js": "source" });
  }
};
