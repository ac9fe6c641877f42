"""Time `reduce` beside js-slang's stepper, and `trace` beside `run`. Needs GNU time.

usage: NODE_PATH=PEERS/node_modules models.py BINARY

The steps are compared in three ways.

- "whole processes" has sourcescope lay each step out and write it as JSON, beside Node's process.
- "with text" is the same, less what each takes to start.
- "by call" has sourcescope make every step and print the lines by call, and js-slang only make them.
  It is less the start too.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 9
STEPS = 1000

FIB = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n"
COUNT_CHANGE = """
function coin(kind) {
    return kind === 1 ? 1 : kind === 2 ? 5 : kind === 3 ? 10 : kind === 4 ? 25 : 50;
}
function ways(amount, kinds) {
    return amount === 0 ? 1
           : amount < 0 || kinds === 0 ? 0
           : ways(amount, kinds - 1) + ways(amount - coin(kinds), kinds);
}
ways(100, 5);
"""
DOUBLING = "function f(x) { return f(pair(x, x)); }\nf(1);\n"


class Finished(NamedTuple):
    output: str
    seconds: float


def timed(*argv: str | Path) -> Finished:
    began = time.perf_counter()
    done = subprocess.run(argv, capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return Finished(done.stdout, time.perf_counter() - began)


def mebibytes(*argv: str | Path) -> float:
    done = subprocess.run(["time", "--format=%M", *argv], capture_output=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


def compare_steps(binary: str, name: str, program: Path) -> None:
    """Each ratio is js-slang's time over ours, as the median of the rounds."""
    ratios: dict[str, list[float]] = {"whole processes": [], "with text": [], "by call": []}
    for _ in range(ROUNDS):
        reduced = timed(binary, "reduce", "--format=json", f"--steps={STEPS}", program)
        by_call = timed(binary, "reduce", "--by=call", f"--steps={STEPS}", program)
        start = timed(binary, "reduce", "--steps=1", program).seconds
        stepped = timed("node", HERE / "stepper.js", program, str(STEPS))
        peer = json.loads(stepped.output)
        assert len(json.loads(reduced.output)["steps"]) - 1 == peer["steps"] == STEPS, peer
        ratios["whole processes"].append(stepped.seconds / reduced.seconds)
        ratios["with text"].append((peer["making"] + peer["writing"]) / (reduced.seconds - start))
        ratios["by call"].append(peer["making"] / (by_call.seconds - start))
    cells = [f"{label} {statistics.median(each):.1f}x" for label, each in ratios.items()]
    print(f"{name:13} " + "   ".join(cells), flush=True)


def meet_limit(binary: str, program: Path) -> None:
    reduced = timed(binary, "reduce", "--format=json", program)
    report = json.loads(reduced.output)
    assert report["errors"][0]["code"] == "limit"
    print(f"doubling      stopped after {len(report['steps'])} steps, {reduced.seconds:.2f} s")


def count_calls(binary: str, program: Path, n: int) -> None:
    program.write_text(f"{FIB}fib({n});\n")
    traced = timed(binary, "trace", "--format=json", program)
    ran = timed(binary, "run", program)
    calls = json.loads(traced.output)["functions"][0]["calls"]
    previous, current = 0, 1
    for _ in range(n):
        previous, current = current, previous + current
    assert calls == 2 * current - 1
    print(
        f"fib({n})       trace {calls:,} calls in {traced.seconds:.2f} s"
        f" ({traced.seconds / ran.seconds:.1f}x run), {mebibytes(binary, 'trace', program):.1f} MiB"
    )


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "main.sjs")
        for name, text in (("fib(20)", FIB + "fib(20);\n"), ("count change", COUNT_CHANGE)):
            program.write_text(text)
            compare_steps(binary, name, program)
        program.write_text(DOUBLING)
        meet_limit(binary, program)
        count_calls(binary, program, 28)
        count_calls(binary, program, 38)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
