// The slider that moves the program through its run.

import type { Timeline } from "../src/messages";
import { element } from "./page";

const slider = element<HTMLInputElement>("#timeline");
let isHeld = false;
let latest: Timeline | undefined;
/** The places that the slider has asked for and not heard of yet, oldest first. */
let awaited: number[] = [];

export function onSeek(listener: (position: number) => void): void {
  slider.addEventListener("input", () => {
    awaited.push(slider.valueAsNumber);
    listener(slider.valueAsNumber);
  });
}

/** The controls stay enabled while the program moves, since a disabled one loses the focus. */
export function showTimeline(timeline: Timeline | undefined): void {
  // The stops lag behind a drag or a run of keys, and must not pull the slider back meanwhile.
  const isNews = JSON.stringify(timeline) !== JSON.stringify(latest);
  latest = timeline;
  if (!isNews) {
    return;
  }
  const reached = timeline ? awaited.lastIndexOf(timeline.position) : -1;
  awaited = reached === -1 ? [] : awaited.slice(reached + 1);
  if (awaited.length === 0 && !isHeld) {
    draw(timeline);
  }
}

function draw(timeline: Timeline | undefined): void {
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
      draw(latest && { ...latest, position: slider.valueAsNumber });
    }
  });
}
