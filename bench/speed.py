"""Time sourcescope beside `node --jitless` on the programs in programs/, in one run.

usage: speed.py BINARY

`run` is timed as a whole process, `debug` from launch to its end over DAP with history on and a
breakpoint set that is never reached. Node is timed on evaluation alone, which favours it.
"""

import json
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
PEER = "node --jitless"
ROUNDS = 5


class Timing(NamedTuple):
    value: str
    seconds: float


def peer(program: Path) -> Timing:
    argv = [*PEER.split(), str(HERE / "peer.js"), str(program)]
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


def main(binary: str) -> None:
    engines: dict[str, Callable[[Path], Timing]] = {
        PEER: peer,
        "run": lambda program: run(binary, program),
        "debug": lambda program: debug(binary, program),
    }
    ratios: dict[str, list[float]] = {"run": [], "debug": []}
    for program in sorted(HERE.glob("programs/*.sjs")):
        rounds = [
            {name: engine(program) for name, engine in engines.items()} for _ in range(ROUNDS)
        ]
        values = {timing.value for each in rounds for timing in each.values()}
        assert len(values) == 1, f"{program.name}: the values differ: {values}"
        seconds = {
            name: statistics.median(each[name].seconds for each in rounds) for name in engines
        }
        row = f"{program.stem:12} {PEER} {seconds[PEER] * 1000:5.0f} ms"
        for name, each in ratios.items():
            each.append(seconds[name] / seconds[PEER])
            row += f"   {name} {each[-1]:.2f}x"
        print(row, flush=True)
    means = (f"{name} {statistics.geometric_mean(each):.2f}x" for name, each in ratios.items())
    print("geometric mean:", ", ".join(means))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
