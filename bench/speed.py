"""Time sourcescope beside `node --jitless` and `node` on the programs in programs/, in one run.

usage: speed.py BINARY [tenfold]

With `tenfold`, each program's `size` is raised to make ten times the work, which is timed once.

`run` is timed as a whole process, `debug` from launch to its end over DAP with history on and a
breakpoint set that is never reached. Node is timed on evaluation alone, which favours it.
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from wire import Dap

HERE = Path(__file__).resolve().parent
INTERPRETER = "node --jitless"
COMPILER = "node"
# Each engine, and the one whose time it is divided by.
RATIOS = [("run", INTERPRETER), ("debug", INTERPRETER), ("run", COMPILER)]
ROUNDS = 5


class Timing(NamedTuple):
    value: str
    seconds: float


def peer(command: str, program: Path) -> Timing:
    argv = [*command.split(), "--stack-size=6000", str(HERE / "peer.js"), str(program)]
    result = json.loads(subprocess.run(argv, capture_output=True, check=True).stdout)
    return Timing(result["value"], result["seconds"])


def run(binary: str, program: Path) -> Timing:
    began = time.perf_counter()
    done = subprocess.run([binary, "run", program], capture_output=True, check=True, text=True)
    return Timing(done.stdout.strip(), time.perf_counter() - began)


def debug(binary: str, program: Path) -> Timing:
    with tempfile.TemporaryDirectory() as folder, Dap([binary, "dap"]) as adapter:
        copy = Path(folder, program.name)
        copy.write_text("function never_called() {\n    return 0;\n}\n" + program.read_text())
        began = time.perf_counter()
        adapter.launch(str(copy), [{"line": 2}])
        value = adapter.event("output", seconds=120)["body"]["output"]
        adapter.event("terminated")
        return Timing(value.strip(), time.perf_counter() - began)


def tenfold(text: str) -> str:
    """Where the work is not in proportion to the size, a comment has the larger size."""
    return re.sub(
        r"const size = (\d+);(?: // (\d+))?.*",
        lambda found: f"const size = {found[2] or 10 * int(found[1])};",
        text,
    )


def measure(binary: str, program: Path, count: int) -> dict[str, float]:
    """By engine, its median time in seconds."""
    engines: dict[str, Callable[[], Timing]] = {
        INTERPRETER: lambda: peer(INTERPRETER, program),
        COMPILER: lambda: peer(COMPILER, program),
        "run": lambda: run(binary, program),
        "debug": lambda: debug(binary, program),
    }
    rounds = [{name: engine() for name, engine in engines.items()} for _ in range(count)]
    values = {timing.value for each in rounds for timing in each.values()}
    assert len(values) == 1, f"{program.name}: the values differ: {values}"
    return {name: statistics.median(each[name].seconds for each in rounds) for name in engines}


def main(binary: str, is_tenfold: bool) -> None:
    print(f"{'':14}" + "".join(f"{f'{ours} / {theirs}':>24}" for ours, theirs in RATIOS))
    rows: list[list[float]] = []
    with tempfile.TemporaryDirectory() as folder:
        for original in sorted(HERE.glob("programs/*.sjs")):
            program = Path(folder, original.name)
            text = original.read_text()
            program.write_text(tenfold(text) if is_tenfold else text)
            seconds = measure(binary, program, 1 if is_tenfold else ROUNDS)
            rows.append([seconds[ours] / seconds[theirs] for ours, theirs in RATIOS])
            print(f"{program.stem:14}" + "".join(f"{each:24.2f}" for each in rows[-1]), flush=True)
    means = [statistics.geometric_mean(column) for column in zip(*rows, strict=True)]
    print("geometric mean" + "".join(f"{each:24.2f}" for each in means))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["tenfold"]):
        sys.exit(__doc__)
    main(sys.argv[1], is_tenfold=len(sys.argv) == 3)
