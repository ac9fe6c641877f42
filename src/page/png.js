// Makes a PNG of a diagram, for the slide programs that take no SVG.

/** Pixels of the PNG to one of the diagram, so that it stays sharp on a projector. */
const SCALE = 2;
/** Safari gives up on a canvas with more pixels than this. */
const MOST_PIXELS = 4096 * 4096;

/**
 * It is light whatever the reader's scheme, as the diagram is in print.
 * @param {string} svg
 * @returns {Promise<Blob>}
 */
export async function pngOf(svg) {
  const light = new DOMParser().parseFromString(svg, "image/svg+xml");
  light.querySelector("style")?.remove();
  const image = new Image();
  const text = new XMLSerializer().serializeToString(light);
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();

  const scale = Math.min(SCALE, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = document.createElement("canvas");
  canvas.width = Math.floor(image.width * scale);
  canvas.height = Math.floor(image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("The picture is too large.")))),
  );
}
