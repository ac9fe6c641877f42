// Runs a program on js-slang with Source Academy's modules, and prints {value, seconds} for the
// evaluation alone. Nothing is drawn or played: a sound's samples are computed and dropped.
// usage: NODE_PATH=... node media_peer.js PUBLISHED < PROGRAM
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { runInThisContext } = require("node:vm");

globalThis.navigator ??= { userAgent: "" };
globalThis.AudioContext = class {
  createBuffer(_channels, length) {
    const samples = new Float32Array(length);
    return { getChannelData: () => samples };
  }
  createBufferSource() {
    return { connect() {}, start() {} };
  }
};

const { createContext, runInContext } = require("js-slang");
const { stringify } = require("js-slang/dist/utils/stringify");

const read = (...path) => readFileSync(join(process.argv[2], ...path), "utf8");
const bundles = new Map();

function bundle(name) {
  if (!bundles.has(name)) {
    const text = read("bundles", `${name}.js`);
    bundles.set(name, runInThisContext(text.slice("export default".length)));
  }
  return bundles.get(name);
}

const importOptions = {
  loadTabs: false,
  sourceBundleImporter: async (name) => ({ default: bundle(name) }),
  docsImporter: async (name) => ({ default: JSON.parse(read("jsons", `${name}.json`)) }),
  resolverOptions: {
    manifestImporter: async () => ({ default: JSON.parse(read("modules.json")) }),
  },
};

async function timed(program) {
  const context = createContext(4);
  const options = { executionMethod: "native", originalMaxExecTime: 600_000, importOptions };
  const began = performance.now();
  const result = await runInContext(program, context, options);
  const seconds = (performance.now() - began) / 1000;
  if (result.status !== "finished") {
    throw new Error(context.errors[0].explain());
  }
  return { value: stringify(result.value), seconds };
}

async function main() {
  const program = readFileSync(0, "utf8");
  // Its import runs once by itself, so that loading the module is not in the time.
  await timed(program.match(/^import [^;]*;/m)[0]);
  console.log(JSON.stringify(await timed(program)));
}

main();
