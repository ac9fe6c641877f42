"""Time `repl` on piped input, at the usual size and with ten times the lines.

usage: repl.py BINARY
"""

import resource
import subprocess
import sys
from collections.abc import Callable

USUAL_LINES = 5_000


def declarations(lines: int) -> str:
    """Each entry declares a name, and calls the function of the very first."""
    entries = "".join(f"const a{n} = next({n});\n" for n in range(lines))
    return f"const next = x => x + 1;\n{entries}a{lines - 1};\n"


def assignments(lines: int) -> str:
    return "let count = 0;\n" + "count = count + 1;\n" * lines


def one_entry(lines: int) -> str:
    return "{\nlet count = 0;\n" + "count = count + 1;\n" * lines + "}\n"


def seconds(binary: str, session: Callable[[int], str], lines: int) -> float:
    """The processor's time, which other work on the machine disturbs less than the clock's."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = subprocess.run(
        [binary, "repl"], input=session(lines), capture_output=True, text=True, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert not result.stderr and result.stdout.split()[-1] == str(lines), result.stderr
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(binary: str) -> None:
    print("| Input | 5,000 lines | 50,000 lines | Times as long |\n|---|---|---|---|")
    for session in (declarations, assignments, one_entry):
        usual = seconds(binary, session, USUAL_LINES)
        large = seconds(binary, session, 10 * USUAL_LINES)
        print(f"| `{session.__name__}` | {usual:.2f} s | {large:.2f} s | {large / usual:.1f} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
