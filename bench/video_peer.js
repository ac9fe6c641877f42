// As much of pix_n_flix as the filters of video.py need, which puts one of them after this text.
const display = (value) => console.log(String(value));
const get_time = () => performance.now();
const image_width = () => 400;
const image_height = () => 300;
const red_of = (pixel) => pixel[0];
const green_of = (pixel) => pixel[1];
const blue_of = (pixel) => pixel[2];
const alpha_of = (pixel) => pixel[3];

function set_rgba(pixel, r, g, b, a) {
  pixel[0] = r;
  pixel[1] = g;
  pixel[2] = b;
  pixel[3] = a;
}

let installed;

function install_filter(filter) {
  installed = filter;
}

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

