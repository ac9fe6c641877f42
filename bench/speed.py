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

from wire import Dap

HERE = Path(__file__).resolve().parent
PEER = "node --jitless"
ROUNDS = 5


def peer(program: Path) -> tuple[str, float]:
    argv = [*PEER.split(), str(HERE / "peer.js"), str(program)]
    result = json.loads(subprocess.run(argv, capture_output=True, check=True).stdout)
    return result["value"], result["seconds"]


def run(binary: str, program: Path) -> tuple[str, float]:
    began = time.perf_counter()
    done = subprocess.run([binary, "run", program], capture_output=True, check=True, text=True)
    return done.stdout.strip(), time.perf_counter() - began


def debug(binary: str, program: Path) -> tuple[str, float]:
    with tempfile.TemporaryDirectory() as folder, Dap([binary, "dap"]) as adapter:
        copy = Path(folder, program.name)
        copy.write_text("function never_called() {\n    return 0;\n}\n" + program.read_text())
        began = time.perf_counter()
        adapter.launch(str(copy), [{"line": 2}])
        value = adapter.event("output", seconds=120)["body"]["output"]
        adapter.event("terminated")
        return value.strip(), time.perf_counter() - began


def main(binary: str) -> None:
    engines: dict[str, Callable[[Path], tuple[str, float]]] = {
        PEER: peer,
        "run": lambda program: run(binary, program),
        "debug": lambda program: debug(binary, program),
    }
    ratios: dict[str, list[float]] = {"run": [], "debug": []}
    for program in sorted(HERE.glob("programs/*.sjs")):
        rounds = [
            {name: engine(program) for name, engine in engines.items()} for _ in range(ROUNDS)
        ]
        values = {value for each in rounds for value, _ in each.values()}
        assert len(values) == 1, f"{program.name}: the values differ: {values}"
        seconds = {name: statistics.median(each[name][1] for each in rounds) for name in engines}
        row = f"{program.stem:12} {PEER} {seconds[PEER] * 1000:5.0f} ms"
        for name, each in ratios.items():
            each.append(seconds[name] / seconds[PEER])
            row += f"   {name} {each[-1]:.2f}x"
        print(row, flush=True)
    means = (f"{name} {statistics.geometric_mean(each):.2f}x" for name, each in ratios.items())
    print("geometric mean:", ", ".join(means))


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
