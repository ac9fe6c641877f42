// The script of the Steps panel's page. Its viewer is the one that the binary puts in a web page.

import { type Reduction, Viewer } from "../../../src/reduce/page/reduction.js";
import type { Problem } from "../src/messages";
import { extension, messageForEditor, onResult } from "./live";
import { element } from "./page";

/** The viewer is told one name for the program's own file, whichever file the panel turns to. */
const OWN_FILE = "";
const FIRST_STEPS = 1000;

const library = element<HTMLInputElement>("#library");
const more = element("#more");
let mostSteps = FIRST_STEPS;

const viewer = new Viewer(OWN_FILE, false, (range) =>
  extension.postMessage({ kind: "outline", range }),
);
document.body.prepend(viewer.element);

function run(): void {
  const flags = [`--steps=${mostSteps}`, ...(library.checked ? ["--show-library"] : [])];
  extension.postMessage({ kind: "run", flags });
}

library.addEventListener("change", run);
more.addEventListener("click", () => {
  mostSteps *= 4;
  run();
});
onResult(({ output, name, isNewFile }) => {
  const { steps, errors }: { steps: Reduction["steps"]; errors: Problem[] } = output
    ? JSON.parse(output, (key, value) => (key === "file" && value === name ? OWN_FILE : value))
    : { steps: [], errors: [] };
  // An endless recursion is not advised to take more steps, but it may be wrongly suspected.
  more.hidden = errors.length === 0 || steps.length <= mostSteps;
  if (isNewFile) {
    viewer.rewind();
  }
  const reworded = errors.map((error) => ({ ...error, message: messageForEditor(error) }));
  viewer.show({ steps, errors: reworded });
});
