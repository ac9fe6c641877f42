// The slider that moves the program through its run.

import type { Timeline } from "../src/messages";
import { element } from "./page";

const slider = element<HTMLInputElement>("#timeline");
let isHeld = false;
let latest: Timeline | undefined;

export function onSeek(listener: (position: number) => void): void {
  slider.addEventListener("input", () => listener(slider.valueAsNumber));
}

/** There is no timeline unless the program is stopped. */
export function showTimeline(timeline: Timeline | undefined): void {
  latest = timeline;
  // The stops lag behind a drag, and must not pull the slider from under the pointer.
  if (isHeld) {
    return;
  }
  element<HTMLFieldSetElement>("#moves").disabled = timeline === undefined;
  if (timeline) {
    slider.max = String(timeline.length);
    slider.valueAsNumber = timeline.position;
    element("#more").hidden = timeline.isWhole;
  }
}

slider.addEventListener("pointerdown", () => {
  isHeld = true;
});
for (const release of ["pointerup", "pointercancel"]) {
  window.addEventListener(release, () => {
    if (isHeld) {
      isHeld = false;
      // The program may have ended, or be yet to reach the slider.
      showTimeline(latest && { ...latest, position: slider.valueAsNumber });
    }
  });
}
