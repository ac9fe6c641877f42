// Runs a filter of video.py as JavaScript, with as much of pix_n_flix as those need.
// usage: node --jitless video_peer.js FILE
const { readFileSync } = require("node:fs");

let installed;

function image(red) {
  const rows = [];
  for (let y = 0; y < 300; y++) {
    const row = [];
    for (let x = 0; x < 400; x++) row[x] = [red, 0, 0, 255];
    rows[y] = row;
  }
  return rows;
}

function start() {
  const canvas = new Uint8ClampedArray(4 * 400 * 300);
  for (let frame = 0; frame < 30; frame++) {
    const dest = image(0);
    installed(image(frame), dest);
    let at = 0;
    for (let y = 0; y < 300; y++) {
      for (let x = 0; x < 400; x++) {
        const pixel = dest[y][x];
        for (let channel = 0; channel < 4; channel++) canvas[at++] = pixel[channel];
      }
    }
  }
}

const library = {
  display: (value) => console.log(String(value)),
  get_time: () => performance.now(),
  image_width: () => 400,
  image_height: () => 300,
  red_of: (pixel) => pixel[0],
  green_of: (pixel) => pixel[1],
  blue_of: (pixel) => pixel[2],
  alpha_of: (pixel) => pixel[3],
  set_rgba(pixel, r, g, b, a) {
    pixel[0] = r;
    pixel[1] = g;
    pixel[2] = b;
    pixel[3] = a;
  },
  install_filter(filter) {
    installed = filter;
  },
  start,
};

const program = new Function(...Object.keys(library), readFileSync(process.argv[2], "utf8"));
program(...Object.values(library));
