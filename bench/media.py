"""Time a tune and a curve beside js-slang with Source Academy's modules, in one run.

usage: media.py BINARY PUBLISHED

PUBLISHED is a checkout of the branch gh-pages of source-academy/modules, and NODE_PATH must lead to
js-slang. Ours is the whole process, which also makes and writes the file. The peer only computes.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROUNDS = 7

# The peer draws at most 65,535 points at once, so it gets the curve in two halves.
WHOLE = "draw_connected_full_view(100000)(rose);"
HALVES = """draw_connected_full_view(50000)(t => rose(t / 2));
draw_connected_full_view(50000)(t => rose(0.5 + t / 2));"""


def ratio(binary: str, published: str, program: Path) -> float:
    text = program.read_text().replace(WHOLE, HALVES)
    argv = ["node", str(HERE / "media_peer.js"), published]
    peer = json.loads(subprocess.check_output(argv, input=text, text=True))
    with tempfile.TemporaryDirectory() as folder:
        argv = [binary, "run", "--format", "json", "--media", folder, str(program)]
        began = time.perf_counter()
        ours = json.loads(subprocess.check_output(argv))
        seconds = time.perf_counter() - began
    assert ours["value"] == peer["value"] and len(ours["media"]) == 1, (ours, peer)
    return seconds / float(peer["seconds"])


def main(binary: str, published: str) -> None:
    for program in sorted((HERE / "media").glob("*.sjs")):
        ratios = [ratio(binary, published, program) for _ in range(ROUNDS)]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        print(f"{program.stem}: {statistics.median(ratios):.2f} of js-slang's time ({spread})")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
