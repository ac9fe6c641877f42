"""Time whole processes that run a one-line program, and give their peak memory. Needs GNU time.

usage: startup.py COMMAND [PEER_COMMAND...]

Each command is one argument, such as "target/release/sourcescope run". The file is added to it.
"""

import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 21


def milliseconds(argv: list[str]) -> float:
    began = time.perf_counter()
    done = subprocess.run(argv, capture_output=True, check=True)
    taken = time.perf_counter() - began
    assert b"42" in done.stdout, done
    return taken * 1000


def mebibytes(argv: list[str]) -> float:
    """Asks GNU time, since a child of Python would start with Python's own peak."""
    done = subprocess.run(["time", "--format=%M", *argv], capture_output=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


def main(commands: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "main.js")
        program.write_text("display(6 * 7);\n")
        calls = [[*shlex.split(command), str(program)] for command in commands]
        medians = [statistics.median(milliseconds(argv) for _ in range(ROUNDS)) for argv in calls]
        for command, argv, median in zip(commands, calls, medians, strict=True):
            print(
                f"{command}: {median:.1f} ms ({median / medians[0]:.0f}x), {mebibytes(argv):.1f} MiB"
            )


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1:])
