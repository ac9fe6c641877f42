// The script of the panel Pictures and Sounds: keeps a card for each of them.

import type { Card, CardChanges, MediaMessage } from "../src/messages";
import { connect, element } from "./page";
import { player } from "./sound";
import { turntable } from "./space";

const extension = connect<MediaMessage>();
const list = element("main");
const template = element<HTMLTemplateElement>("template");
const figures = new Map<number, HTMLElement>();

function figureFor(card: Card): HTMLElement {
  const figure = element("figure", document.importNode(template.content, true));
  const title = card.variable === undefined ? card.title : `${card.variable}: ${card.title}`;
  element(".title", figure).textContent = title;
  element(".line", figure).textContent = card.place ?? "";
  element(".line", figure).hidden = card.place === undefined;
  // What the program made stays for as long as the program has made it.
  element(".close", figure).hidden = card.variable === undefined;

  const actions = { ".line": "reveal", ".save": "save", ".close": "close" } as const;
  for (const [selector, kind] of Object.entries(actions)) {
    element(selector, figure).addEventListener("click", (event) => {
      event.preventDefault();
      extension.postMessage({ kind, key: card.key });
    });
  }
  figure.append(...contentOf(card));
  return figure;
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
  return card.space ? turntable(picture, card, card.space) : [picture];
}

window.addEventListener("message", ({ data }: MessageEvent<CardChanges>) => {
  for (const key of data.removed) {
    figures.get(key)?.remove();
    figures.delete(key);
  }
  for (const card of data.added) {
    const figure = figureFor(card);
    figures.set(card.key, figure);
    list.append(figure);
  }
  element("#empty").hidden = figures.size > 0;
  if (data.added.length > 0) {
    list.lastElementChild?.scrollIntoView({ block: "nearest" });
  }
});

extension.postMessage({ kind: "ready" });
