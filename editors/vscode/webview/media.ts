// The script of the panel Pictures and Sounds: keeps a card for each of them.

import { pngOf } from "../../../src/page/png.js";
import type { Card, MediaMessage, MediaState } from "../src/messages";
import { connect, element } from "./page";
import { player } from "./sound";
import { rotatableCurve } from "./space";

/** A wide drawing shrinks to this share of its size, and then scrolls. */
const SMALLEST_LEGIBLE = 0.65;

const extension = connect<MediaMessage>();
const list = element("main");
const template = element<HTMLTemplateElement>("template");
const gap = element("#left-out");
const figures = new Map<number, HTMLElement>();

function figureFor(card: Card): HTMLElement {
  const figure = element("figure", document.importNode(template.content, true));
  const title = card.variable === undefined ? card.title : `${card.variable}: ${card.title}`;
  element(".title", figure).textContent = title;
  // What the program made stays for as long as the program has made it.
  element(".close", figure).hidden = card.variable === undefined;

  const actions = { ".line": "reveal", ".save": "save", ".close": "close" } as const;
  for (const [selector, kind] of Object.entries(actions)) {
    element(selector, figure).addEventListener("click", (event) => {
      event.preventDefault();
      extension.postMessage({ kind, key: card.key });
    });
  }
  if (card.kind === "drawing") {
    addDrawing(figure, card);
  } else {
    figure.append(...contentOf(card));
  }
  return figure;
}

/** Unlike a picture, a drawing of data has a size of its own, and can be saved in two formats. */
function addDrawing(figure: HTMLElement, card: Card): void {
  const drawing = new Image();
  drawing.alt = card.title;
  drawing.src = card.file;
  drawing.addEventListener("load", () => {
    drawing.style.minWidth = `${drawing.naturalWidth * SMALLEST_LEGIBLE}px`;
    if (figure === [...list.querySelectorAll("figure")].at(-1)) {
      figure.scrollIntoView({ block: "nearest" });
    }
  });
  const scroller = document.createElement("div");
  scroller.append(drawing);
  figure.append(scroller);
  figure.className = "drawing";

  element(".save", figure).textContent = "Save SVG";
  element(".save-png", figure).hidden = false;
  element(".save-png", figure).addEventListener("click", async () => {
    const png = await pngOf(await (await fetch(card.file)).text());
    extension.postMessage({ kind: "savePng", key: card.key, png: await png.arrayBuffer() });
  });
}

function contentOf(card: Card): Element[] {
  if (card.kind === "sound") {
    return player(card);
  }
  // With its size known, a picture does not move the others when it has loaded.
  const picture = new Image(512, 512);
  picture.loading = "lazy";
  picture.alt = card.title;
  picture.src = card.file;
  return card.space ? rotatableCurve(picture, card, card.space) : [picture];
}

window.addEventListener("message", ({ data: { cards, leftOut } }: MessageEvent<MediaState>) => {
  const wanted = new Set(cards.map(({ key }) => key));
  for (const [key, figure] of figures) {
    if (!wanted.has(key)) {
      figure.remove();
      figures.delete(key);
    }
  }
  // A card that is there already is never moved, since that would interrupt its sound.
  let previous: HTMLElement | undefined;
  for (const { key, link, content } of cards) {
    if (content) {
      const made = figureFor(content);
      figures.set(key, made);
      list.insertBefore(made, previous ? previous.nextSibling : list.firstChild);
    }
    previous = figures.get(key);
    element(".line", previous).textContent = link ?? "";
    element(".line", previous).hidden = link === undefined;
  }
  const afterGap = cards[leftOut.index];
  list.insertBefore(gap, (afterGap && figures.get(afterGap.key)) ?? null);
  gap.hidden = leftOut.count === 0;
  element("span", gap).textContent = `Left out here: ${leftOut.count.toLocaleString("en")}.`;
  element("#empty").hidden = cards.length > 0;
  if (cards.at(-1)?.content) {
    previous?.scrollIntoView({ block: "nearest" });
  }
});
element("button", gap).addEventListener("click", () => extension.postMessage({ kind: "more" }));

extension.postMessage({ kind: "ready" });
