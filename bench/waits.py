"""Time how long a request waits behind a program, and behind what a panel asks for at each stop.

usage: waits.py BINARY [PEER]

PEER is another build, such as the last release. A wait is given up after five seconds.
"""

import queue
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from wire import Dap, Json

LONGEST_WAIT = 5
TIMES = 5

STARS = 'function stars(s) {\n    display(s);\n    return stars(s + "*");\n}\nstars("");\n'
# Each call of `stringify` is one tick, and takes many milliseconds.
SLOW_TICKS = """let xs = 1;
for (let i = 0; i < 16; i = i + 1) { xs = pair(xs, xs); }
debugger;
while (true) { stringify(xs); }
"""
SLOW_PAST = SLOW_TICKS.replace("while (true)", "for (let i = 0; i < 100; i = i + 1)") + "debugger;"
# Its pointers cross, so their arrows are slow to route.
TANGLE = """const cells = [];
for (let i = 0; i < 40; i = i + 1) { cells[i] = pair(i, null); }
for (let i = 0; i < 40; i = i + 1) {
    set_head(cells[i], cells[i * 7 % 40]);
    set_tail(cells[i], cells[(i * 11 + 3) % 40]);
}
debugger;
"""
DEEP = """function f(n) {
    if (n === 0) { debugger; } else {}
    return n === 0 ? 0 : 1 + f(n - 1);
}
f(1000000);
"""


def send(adapter: Dap, command: str, **arguments: object) -> None:
    adapter.count += 1
    request = {"seq": adapter.count, "type": "request", "command": command, "arguments": arguments}
    adapter.send(request)


def stop_in(adapter: Dap, program: Path, text: str, breakpoints: list[Json]) -> None:
    program.write_text(text)
    adapter.launch(str(program), breakpoints, throttleOutput=True)
    adapter.event("stopped")


def ask_as_panel(adapter: Dap) -> None:
    send(adapter, "sourcescope/diagram", format="svg", showControlAndStash=True)
    send(adapter, "sourcescope/timeline")


def panel_before_a_flood(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, STARS, [{"line": 2}])
    ask_as_panel(adapter)


def panel_before_slow_ticks(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, SLOW_TICKS, [])
    ask_as_panel(adapter)


def panel_of_tangled_pairs(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, TANGLE, [])
    ask_as_panel(adapter)


def panel_of_a_million_calls(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, DEEP, [])
    ask_as_panel(adapter)


def panel_of_a_long_list(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, "const xs = enum_list(1, 5000000);\ndebugger;\n", [])
    ask_as_panel(adapter)


def running_slow_ticks(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, SLOW_TICKS, [])
    adapter.request("continue", threadId=1)


def replaying_slow_ticks(adapter: Dap, program: Path) -> None:
    stop_in(adapter, program, SLOW_PAST, [])
    adapter.request("continue", threadId=1)
    adapter.event("stopped", seconds=600)
    adapter.request("stepBack", threadId=1)


def median_wait(binary: str, prepare: Callable[[Dap, Path], None], program: Path) -> float:
    """In milliseconds, of a `threads` that is sent just after `prepare`."""
    waits = []
    for _ in range(TIMES):
        with Dap([binary, "dap"]) as adapter:
            prepare(adapter, program)
            began = time.perf_counter()
            send(adapter, "threads")
            try:
                adapter.take(lambda m: m.get("command") == "threads", LONGEST_WAIT)
            except queue.Empty:
                return LONGEST_WAIT * 1000
            waits.append((time.perf_counter() - began) * 1000)
    return sorted(waits)[TIMES // 2]


def main(binary: str, peer: str | None = None) -> None:
    cases = (
        panel_before_a_flood,
        panel_before_slow_ticks,
        panel_of_tangled_pairs,
        panel_of_a_million_calls,
        panel_of_a_long_list,
        running_slow_ticks,
        replaying_slow_ticks,
    )
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "main.sjs")
        for case in cases:
            wait = median_wait(binary, case, program)
            line = f"{case.__name__}: {wait:.0f} ms"
            if peer:
                theirs = median_wait(peer, case, program)
                line += f", the peer {theirs:.0f} ms, ratio {wait / theirs:.2f}"
            print(line, flush=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
