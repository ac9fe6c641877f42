// Turns a curve in space about its upright axis. The file of points and the projection are
// described in docs/reference/debug-adapter.md.

import type { Card, Space } from "../src/messages";

const SIZE = 512;
const BYTES_PER_POINT = 16;
/** How far the eye is from the middle of the cube. */
const EYE = 5;
const NEAREST = 0.02;
/** This gives a field of view of 45 degrees. */
const FOCAL_LENGTH = 2.41421;

/** Shows the saved picture until the user turns it, since the points may be many. */
export function rotatableCurve(picture: HTMLImageElement, card: Card, space: Space): Element[] {
  const canvas = document.createElement("canvas");
  canvas.width = SIZE;
  canvas.height = SIZE;
  canvas.role = "img";
  canvas.ariaLabel = card.title;
  const stage = document.createElement("div");
  stage.className = "stage";
  stage.title = "Drag to turn the curve";
  stage.append(picture);
  picture.draggable = false;

  const slider = document.createElement("input");
  Object.assign(slider, { type: "range", min: -180, max: 180, value: 0 });
  const label = document.createElement("label");
  label.append("Turn", slider);

  const { frames = 1, duration = 1 } = card;
  let points: Promise<ArrayBuffer> | undefined;
  let isDrawingDue = false;

  async function redraw(): Promise<void> {
    if (isDrawingDue) {
      return;
    }
    isDrawingDue = true;
    points ??= fetch(space.file).then((response) => response.arrayBuffer());
    const bytes = await points;
    const milliseconds = await new Promise<number>(requestAnimationFrame);
    isDrawingDue = false;

    const frame = frames > 1 ? Math.floor((milliseconds / 1000 / duration) * frames) % frames : 0;
    const length = space.points * BYTES_PER_POINT;
    const angle = (slider.valueAsNumber * Math.PI) / 180;
    draw(canvas, new DataView(bytes, frame * length, length), space.joined, angle);
    picture.replaceWith(canvas);
    if (frames > 1 && canvas.isConnected) {
      void redraw();
    }
  }

  slider.addEventListener("input", redraw);
  stage.addEventListener("pointerdown", (event) => stage.setPointerCapture(event.pointerId));
  stage.addEventListener("pointermove", (event) => {
    if (stage.hasPointerCapture(event.pointerId)) {
      const degrees = slider.valueAsNumber + event.movementX;
      slider.valueAsNumber = degrees - 360 * Math.round(degrees / 360);
      void redraw();
    }
  });
  return [stage, label];
}

interface Pixel {
  column: number;
  row: number;
}

/** Gives nothing for a point that is behind the eye. */
type Projection = (x: number, y: number, z: number) => Pixel | undefined;

function projection(angle: number): Projection {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return (x, y, z) => {
    const across = x * cos - y * sin;
    const distance = x * sin + y * cos + EYE;
    if (distance < NEAREST) {
      return undefined;
    }
    const scale = FOCAL_LENGTH / distance;
    return { column: (SIZE / 2) * (1 + across * scale), row: (SIZE / 2) * (1 - z * scale) };
  };
}

function draw(canvas: HTMLCanvasElement, points: DataView, joined: boolean, angle: number): void {
  const pen = canvas.getContext("2d");
  if (!pen) {
    return;
  }
  pen.fillStyle = "white";
  pen.fillRect(0, 0, SIZE, SIZE);
  const project = projection(angle);
  drawCube(pen, project);

  let previous: Pixel | undefined;
  let penColour: number | undefined;
  for (let at = 0; at < points.byteLength; at += BYTES_PER_POINT) {
    const coordinate = (index: number): number => points.getFloat32(at + 4 * index, true);
    const pixel = project(coordinate(0), coordinate(1), coordinate(2));
    // Setting a colour costs more than drawing a short line.
    const colour = points.getUint32(at + 12) >>> 8;
    if (colour !== penColour) {
      penColour = colour;
      pen.fillStyle = `#${colour.toString(16).padStart(6, "0")}`;
      pen.strokeStyle = pen.fillStyle;
    }
    if (!joined && pixel) {
      pen.fillRect(pixel.column - 1, pixel.row - 1, 2, 2);
    } else if (previous && pixel) {
      // Many lines that are shorter than a pixel would add up to a faint one.
      if (Math.hypot(pixel.column - previous.column, pixel.row - previous.row) < 1) {
        continue;
      }
      drawLine(pen, previous, pixel);
    }
    previous = pixel;
  }
}

function drawCube(pen: CanvasRenderingContext2D, project: Projection): void {
  pen.strokeStyle = "#999";
  for (const a of [-1, 1]) {
    for (const b of [-1, 1]) {
      drawLine(pen, project(-1, a, b), project(1, a, b));
      drawLine(pen, project(a, -1, b), project(a, 1, b));
      drawLine(pen, project(a, b, -1), project(a, b, 1));
    }
  }
}

function drawLine(pen: CanvasRenderingContext2D, from?: Pixel, to?: Pixel): void {
  if (from && to) {
    pen.beginPath();
    pen.moveTo(from.column, from.row);
    pen.lineTo(to.column, to.row);
    pen.stroke();
  }
}
