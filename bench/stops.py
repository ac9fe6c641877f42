"""Time what must not grow with a run, at a usual size and at ten times that.

usage: stops.py BINARY
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from wire import Dap

DEEP = "function f(n) {\n    return n === 0\n        ? 0\n        : 1 + f(n - 1);\n}\nf(SIZE);\n"
LONG = "let n = 0;\nwhile (n < SIZE) {\n    n = n + 1;\n}\nn;\n"
TIMES = 9


def median_milliseconds(action: Callable[[], object]) -> float:
    times = []
    for _ in range(TIMES):
        began = time.perf_counter()
        action()
        times.append((time.perf_counter() - began) * 1000)
    return statistics.median(times)


def scopes(adapter: Dap, program: Path, size: int) -> float:
    """At the bottom of a recursion of that depth."""
    program.write_text(DEEP.replace("SIZE", str(size)))
    adapter.launch(str(program), [{"line": 3}])
    adapter.event("stopped")
    top = adapter.request("stackTrace", threadId=1, levels=1)["stackFrames"][0]
    return median_milliseconds(lambda: adapter.request("scopes", frameId=top["id"]))


def reverse_continue(adapter: Dap, program: Path, size: int) -> float:
    """From the end of that many rounds, to a breakpoint that stops at every thousandth."""
    program.write_text(LONG.replace("SIZE", str(size)))
    adapter.launch(str(program), [{"line": 5}])
    adapter.event("stopped")
    counted = [{"line": 3, "hitCondition": "% 1000"}]
    adapter.request("setBreakpoints", source={"path": str(program)}, breakpoints=counted)

    def go_back() -> None:
        adapter.request("reverseContinue", threadId=1)
        assert adapter.event("stopped", seconds=600)["body"]["reason"] == "breakpoint"

    go_back()  # A breakpoint that is set late has its hits counted once, from the start.
    return median_milliseconds(go_back)


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for measure in (scopes, reverse_continue):
            times = []
            for size in (100_000, 1_000_000):
                with Dap([binary, "dap"]) as adapter:
                    times.append(measure(adapter, Path(folder, "main.sjs"), size))
            usual, large = times
            print(
                f"{measure.__name__}: {usual:.1f} ms at 100,000, {large:.1f} ms at 1,000,000, ratio {large / usual:.1f}"
            )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
