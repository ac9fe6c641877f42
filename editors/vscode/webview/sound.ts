// A sound's waveform and player.

import type { Card, Channel } from "../src/messages";

const SVG = "http://www.w3.org/2000/svg";
/** The height of a channel's strip, of which the samples from -1 to 1 take 2. */
const STRIP = 2.2;

export function player({ file, duration = 0, waveform = [] }: Card): Element[] {
  const audio = new Audio();
  audio.controls = true;
  audio.preload = "metadata";
  audio.src = file;

  // Time runs from 0 to 1 across the drawing.
  const height = STRIP * waveform.length;
  const drawing = shape("svg", {
    viewBox: `0 0 1 ${height}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": "Waveform",
  });
  for (const [index, channel] of waveform.entries()) {
    drawing.append(shape("polygon", { points: outline(channel, STRIP * (index + 0.5)) }));
  }
  const playhead = shape("line", { y2: String(height) });
  drawing.append(playhead);

  function movePlayhead(): void {
    const share = duration > 0 ? audio.currentTime / duration : 0;
    playhead.setAttribute("transform", `translate(${share})`);
    if (!audio.paused) {
      requestAnimationFrame(movePlayhead);
    }
  }
  audio.addEventListener("play", movePlayhead);
  audio.addEventListener("seeked", () => audio.paused && movePlayhead());
  drawing.addEventListener("click", (event) => {
    const box = drawing.getBoundingClientRect();
    audio.currentTime = (duration * (event.clientX - box.left)) / box.width;
  });
  return [drawing, audio];
}

/** Goes along the highest samples, and back along the lowest. */
function outline(channel: Channel, middle: number): string {
  const point = (index: number, sample: number): string =>
    `${(index + 0.5) / channel.length},${middle - sample}`;
  const top = channel.map(([, highest], index) => point(index, highest));
  const bottom = channel.map(([lowest], index) => point(index, lowest));
  return [...top, ...bottom.reverse()].join(" ");
}

function shape(name: string, attributes: Record<string, string>): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) {
    made.setAttribute(attribute, value);
  }
  return made;
}
