// Takes the first steps of a program in js-slang's stepper, and prints {steps, making, writing}:
// the seconds for making the steps, and then for writing each one's program as text.
// usage: NODE_PATH=PEERS/node_modules node stepper.js FILE STEPS
const { readFileSync } = require("node:fs");
const { createContext } = require("js-slang");
const { parse } = require("js-slang/dist/parser/parser");
const { getSteps } = require("js-slang/dist/stepper/steppers");
const { generate } = require("js-slang/dist/stepper/utils");

const seconds = () => performance.now() / 1000;

const context = createContext(2);
const program = parse(readFileSync(process.argv[2], "utf8"), context);
// It counts each step twice, once for the redex and once for the result.
const stepLimit = 2 * Number(process.argv[3]) + 2;

const began = seconds();
const all = getSteps(program, context, { stepLimit });
const made = seconds();
const steps = all.filter(({ markers }) => markers?.[0]?.redexType === "beforeMarker");
const texts = steps.map(({ ast }) => generate(ast));
const written = seconds();
console.log(JSON.stringify({ steps: texts.length, making: made - began, writing: written - made }));
