"""Measure the peak memory of greedy programs, and how the cost of two awkward ones grows.

usage: memory.py BINARY

A peak is shown as a share of what is promised: 1.5 times `--max-memory`, plus 32 MiB. Linux only.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

LIMITS = [64, 640]
DOUBLED = "function doubled(x, n, f) { return n === 0 ? x : doubled(f(x), n - 1, f); }\n"
GREEDY = {
    "a list": "function grow(xs) { return grow(pair(1, xs)); } grow(null);",
    "an array": "const a = []; for (let i = 0; true; i = i + 1) { a[i] = i; }",
    "an array of closures": "const a = []; for (let i = 0; true; i = i + 1) { a[i] = () => i; }",
    "a sparse array": "const a = []; for (let i = 1; true; i = i + 1) { a[(i + 99) * 20] = i; }",
    "a recursion": "function f(xs) { return pair(1, f(list(xs, xs, xs, xs))); } f(null);",
    "a string that is read": 'let s = ""; while (true) { s = s + s + "s"; char_at(s, 0); }',
    "escapes": 'let s = "\\u0001"; while (true) { s = s + s; stringify(s); }',
    "a printed tree": DOUBLED + "display(doubled(1, 80, x => pair(x, x)));",
    "a printed array": "const a = []; while (true) { a[2 * array_length(a)] = 1; stringify(a); }",
    "output": DOUBLED + 'const s = doubled("s", 12, s => s + s); while (true) { display(s); }',
    "a layered rune": 'import { heart, overlay, rotate, show } from "rune";'
    + DOUBLED
    + "show(doubled(heart, 40, r => overlay(rotate(0.1, r), rotate(1, r)))); enum_list(1, 1e9);",
    "a deep rune": 'import { beside, heart, show } from "rune"; let r = heart;'
    + "for (let i = 1; true; i = i + 1) { r = beside(heart, r); i % 50000 === 0 ? show(r) : r; }",
    "a curve": 'import { draw_points, unit_circle } from "curve";'
    + "for (let n = 100000; true; n = n + 100000) { draw_points(n)(unit_circle); }",
    "a sound": 'import { play, silence_sound } from "sound";'
    + "for (let s = 100; true; s = s + 100) { play(silence_sound(s)); }",
}
# Each has a `size`, which is given at its usual value.
AWKWARD = {
    "call_cc in a recursion": (
        100_000,
        "function f(n) { return n === 0 ? 0 : call_cc(k => 1) + f(n - 1); } f(size);",
    ),
    "appending and char_at": (
        1_000_000,
        'let s = ""; for (let i = 0; i < size; i = i + 1) { s = s + "a"; char_at(s, i); } 0;',
    ),
}


class Usage(NamedTuple):
    status: int
    seconds: float
    mebibytes: float


def run(binary: str, text: str, flags: list[str], cap_mebibytes: int | None = None) -> Usage:
    """The time is the processor's. A cap is on the address space, as `ulimit -v` sets it."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "main.sjs")
        program.write_text("// chapter=4 variant=explicit-control\n" * ("call_cc" in text) + text)
        argv = [binary, "run", "--format=json", "--timeout=60", f"--media={folder}"]
        argv += [*flags, str(program)]
        if cap_mebibytes:
            argv = ["prlimit", f"--as={cap_mebibytes << 20}", *argv]
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(argv, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    return Usage(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss / 1024)


def main(binary: str) -> None:
    for name, text in GREEDY.items():
        row = f"{name:24}"
        for limit in LIMITS:
            peak = run(binary, text, ["--max-memory", str(limit)]).mebibytes
            row += f"   limit {limit}: {peak:5.0f} MiB, {peak / (1.5 * limit + 32):.2f}"
        status = run(binary, text, [], cap_mebibytes=500).status
        print(f"{row}   capped at 500 MiB: {'an error' if status == 1 else status}", flush=True)

    usage = run(binary, GREEDY["a list"], [])
    print(f"a list, at the default limit: {usage.mebibytes:.0f} MiB in {usage.seconds:.1f} s")

    for name, (size, text) in AWKWARD.items():
        usual, tenfold = (run(binary, f"const size = {n};\n{text}", []) for n in (size, 10 * size))
        if usual.status or tenfold.status:
            print(f"{name}: not done within the limits")
        else:
            growth = tenfold.seconds / usual.seconds
            print(
                f"{name}: {usual.seconds * 1000:.0f} ms for {size:,}, times {growth:.1f} for ten times that"
            )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
