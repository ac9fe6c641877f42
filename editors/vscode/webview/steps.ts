// The script of the Steps panel's page. Its viewer is the one that the binary puts in a web page.

import { type Reduction, Viewer } from "../../../src/reduce/page/viewer.js";
import { extension, follow } from "./following";
import { element } from "./page";

/** What the binary calls the text that it is given. */
const OWN_FILE = "<stdin>";
const FIRST_STEPS = 1000;

const library = element<HTMLInputElement>("#library");
const more = element("#more");
let mostSteps = FIRST_STEPS;

const viewer = new Viewer(OWN_FILE, false, (place) =>
  extension.postMessage({ kind: "place", place }),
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
follow((output, isNewFile) => {
  const reduction: Reduction = output ? JSON.parse(output) : { steps: [], errors: [] };
  more.hidden = reduction.errors.length === 0 || reduction.steps.length <= mostSteps;
  if (isNewFile) {
    viewer.rewind();
  }
  viewer.show(reduction);
});
