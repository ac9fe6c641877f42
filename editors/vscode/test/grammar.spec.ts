import * as fs from "node:fs";
import { expect, test } from "@playwright/test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";

/** Each token that has a scope, as "text kind". */
async function tokens(...lines: string[]) {
  await loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const grammar = await new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: async () => require("../language/grammar.json"),
  }).loadGrammar("source.sjs");
  let state = INITIAL;
  return lines.flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map((it) => `${line.slice(it.startIndex, it.endIndex)} ${it.scopes.at(-1).split(".")[0]}`);
  });
}

test("a keyword or a number inside a name is not one", async () => {
  expect(await tokens("const if_é2 = from(1.5e3); // if")).toEqual([
    "const storage",
    "if_é2 variable",
    "= keyword",
    "from entity",
    "1.5e3 constant",
    "// if comment",
  ]);
});

test("a string ends with its line, unless the line is continued", async () => {
  expect((await tokens('"open', "x")).at(-1)).toBe("x variable");
  expect((await tokens('"open\\\\', "x")).at(-1)).toBe("x variable");
  expect((await tokens('"open\\', "x")).at(-1)).toBe("x string");
  expect((await tokens("`open", "x")).at(-1)).toBe("x string");
});
