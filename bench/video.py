"""Time filters that copy 400 by 300 pixels beside `node --jitless`, and weigh longer videos.

usage: video.py BINARY

Each filter displays how long it took. Our whole run also draws the clip and writes the file. Node's
only makes the two images of each frame and reads the result, and its library checks nothing.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 5
MIB = 1 << 20

IMPORT = """import { alpha_of, blue_of, green_of, image_height, image_width, install_filter, red_of,
    set_fps, set_rgba, start } from "pix_n_flix";
"""
PROGRAM = """install_filter((src, dest) => {
    const began = get_time();
    const width = image_width();
    const height = image_height();
    for (let y = 0; y < height; y = y + 1) {
        for (let x = 0; x < width; x = x + 1) {
            COPY
        }
    }
    display(get_time() - began);
});
start();
"""
COPIES = {
    "whole pixels": "dest[y][x] = src[y][x];",
    "new pixels": "const p = src[y][x]; dest[y][x] = [p[0], p[1], p[2], p[3]];",
    "channels": "for (let c = 0; c < 4; c = c + 1) { dest[y][x][c] = src[y][x][c]; }",
    "set_rgba": "const p = src[y][x];"
    " set_rgba(dest[y][x], red_of(p), green_of(p), blue_of(p), alpha_of(p));",
}


class Run(NamedTuple):
    milliseconds_in_filter: float
    seconds: float
    peak_bytes: int


def measure(argv: list[str], frames: int) -> Run:
    began = time.perf_counter()
    with subprocess.Popen(argv, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        times = [float(line) for line in process.stdout if line.strip() != b"undefined"]
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0 and len(times) == frames, (argv, status, times)
    return Run(sum(times), time.perf_counter() - began, usage.ru_maxrss * 1024)


def ours(binary: str, folder: Path, program: str, rate: int) -> Run:
    path = folder / "filter.sjs"
    path.write_text(f"{IMPORT}set_fps({rate});\n{program}")
    return measure([binary, "run", "--media", str(folder), str(path)], 3 * rate)


def peer(folder: Path, program: str) -> Run:
    path = folder / "filter.js"
    path.write_text(program)
    return measure(["node", "--jitless", str(HERE / "video_peer.js"), str(path)], 30)


def main(binary: str, folder: Path) -> None:
    print(f"{'of node --jitless':20}{'filter':>10}{'whole run':>12}")
    for name, copy in COPIES.items():
        program = PROGRAM.replace("COPY", copy)
        rounds = [(ours(binary, folder, program, 10), peer(folder, program)) for _ in range(ROUNDS)]
        filters = [we.milliseconds_in_filter / they.milliseconds_in_filter for we, they in rounds]
        wholes = [we.seconds / they.seconds for we, they in rounds]
        print(f"{name:20}{statistics.median(filters):10.2f}{statistics.median(wholes):12.2f}")

    print(f"\n{'frames':20}{'peak, MiB':>10}{'file, MiB':>12}")
    for rate in (3, 10, 30, 60):
        run = ours(binary, folder, PROGRAM.replace("COPY", COPIES["new pixels"]), rate)
        written = (folder / "001.png").stat().st_size
        print(f"{3 * rate:<20}{run.peak_bytes / MIB:10.1f}{written / MIB:12.1f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(temporary))
