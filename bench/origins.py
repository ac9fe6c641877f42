"""Time the search for a value's origin, beside the run that it repeats.

usage: origins.py BINARY [PEER]

Each program makes a million calls, and then fails. "asked" is the request `sourcescope/origin` at the
error. "failing run" is the whole process of `run`, as a ratio to the same program with a value that does
not fail. With a PEER, a build that finds no origins, the time and the peak memory of that passing run
are also compared with the peer's. It needs GNU time.
"""

import json
import queue
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from wire import Dap

ROUNDS = 15
FIB = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n"
# VALUE stands for a number, or for the value that makes the program fail.
PROGRAMS = {
    "made at the end": FIB + "fib(28);\nconst x = VALUE;\nx + 1;\n",
    "made at the start": FIB + "const p = pair(VALUE, 0);\nfib(28);\nhead(p) + 1;\n",
    "written among other writes": (
        "const a = [0, 0, 0];\na[0] = VALUE;\n"
        "function fill(n) { a[1] = n; return n === 0 ? 0 : fill(n - 1); }\n"
        "fill(1000000);\na[0] + 1;\n"
    ),
    "at the far end of a long list": (
        "function build(n, xs) { return n === 0 ? xs : build(n - 1, pair(n, xs)); }\n"
        "const xs = build(1000000, list(VALUE));\nlist_ref(xs, 1000000) + 1;\n"
    ),
    "handed on by every tail call": (
        "function f(n, x) { return n === 0 ? x + 1 : f(n - 1, x); }\nf(1000000, VALUE);\n"
    ),
    "handed to and fro by two functions": (
        "function f(n, x) { return n === 0 ? x + 1 : g(x, n - 1); }\n"
        "function g(y, n) { const z = y; return f(n - 1, z); }\nf(1000000, VALUE);\n"
    ),
    "handed down a recursion": (
        "function f(n, x) { return n === 0 ? x + 1 : 1 + f(n - 1, x); }\nf(1000000, VALUE);\n"
    ),
    "returned up a recursion": (
        "function f(n) { if (n === 0) { return VALUE; } const r = f(n - 1); return r; }\n"
        "f(1000000) + 1;\n"
    ),
    "kept by a loop": (
        "function choose(i, x) { return i < 0 ? i : x; }\nlet best = VALUE;\n"
        "for (let i = 0; i < 1000000; i = i + 1) { best = choose(i, best); }\nbest + 1;\n"
    ),
    "moved to another element by every call": (
        "const a = [VALUE];\n"
        "function move(i) { a[i + 1] = a[i]; return i === 1000000 ? a[i] : move(i + 1); }\n"
        "move(0) + 1;\n"
    ),
}


class Run(NamedTuple):
    seconds: float
    output: str


def run(binary: str, program: Path) -> Run:
    began = time.perf_counter()
    done = subprocess.run(
        [binary, "run", "--format=json", program], capture_output=True, text=True, check=False
    )
    return Run(time.perf_counter() - began, done.stdout)


def ratio(binary: str, program: Path, other_binary: str, other_program: Path) -> float:
    """The two take turns, so that a busy spell hits both alike."""
    return statistics.median(
        run(binary, program).seconds / run(other_binary, other_program).seconds
        for _ in range(ROUNDS)
    )


def mebibytes(binary: str, program: Path) -> float:
    """The peak that Python is told of a child is never below Python's own size, so `time` measures."""
    command = ["time", "--format=%M", binary, "run", str(program)]
    return int(subprocess.run(command, capture_output=True, check=True).stderr) / 1024


def asked(binary: str, program: Path) -> str:
    with Dap([binary, "dap"]) as adapter:
        adapter.launch(str(program), [])
        adapter.event("stopped")
        times = []
        for _ in range(ROUNDS):
            began = time.perf_counter()
            try:
                origin = adapter.request("sourcescope/origin")
            except queue.Empty:
                return f"over {time.perf_counter() - began:.0f} s"
            times.append(time.perf_counter() - began)
            assert origin["steps"][-1]["explanation"] == "`null` is written in the program.", origin
        return f"{statistics.median(times) * 1000:.0f} ms"


def main(binary: str, peer: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        passing = Path(folder, "passing.sjs")
        failing = Path(folder, "failing.sjs")
        for name, text in PROGRAMS.items():
            passing.write_text(text.replace("VALUE", "1"), encoding="utf-8")
            failing.write_text(text.replace("VALUE", "null"), encoding="utf-8")
            [error] = json.loads(run(binary, failing).output)["errors"]
            figures = [
                f"asked {asked(binary, failing)}",
                f"failing run {ratio(binary, failing, binary, passing):.1f} times",
                "cut short" if "originNote" in error else "whole",
            ]
            if peer:
                figures += [
                    f"passing run {ratio(binary, passing, peer, passing):.2f} times the peer's",
                    f"in {mebibytes(binary, passing):.1f} MiB beside {mebibytes(peer, passing):.1f}",
                ]
            print(f"{name}: {', '.join(figures)}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
