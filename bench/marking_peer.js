// Marks submissions with js-slang, in a fresh context for each test, and prints {marks, seconds}.
// The time leaves out starting Node, loading js-slang, and a first submission that warms it up.
// usage: node marking_peer.js CASES.json SUBMISSION...
const { readFileSync } = require("node:fs");
const { createContext, runInContext } = require("js-slang");
const { stringify } = require("js-slang/dist/utils/stringify");

const [casesFile, ...submissions] = process.argv.slice(2);
const cases = JSON.parse(readFileSync(casesFile, "utf8"));

async function mark(file) {
  const answer = readFileSync(file, "utf8");
  let marks = 0;
  for (const test of cases) {
    const program = `${answer}\n{\n${test.program}\n}`;
    const result = await runInContext(program, createContext(2), { executionMethod: "native" });
    marks += Number(result.status === "finished" && stringify(result.value) === test.answer);
  }
  return marks;
}

async function main() {
  await mark(submissions[0]);
  const began = performance.now();
  const marks = [];
  for (const file of submissions) {
    marks.push(await mark(file));
  }
  console.log(JSON.stringify({ marks, seconds: (performance.now() - began) / 1000 }));
}

main();
