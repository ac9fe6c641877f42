"""Time the marking of a class, beside js-slang with a fresh context for each test. Needs GNU time.

usage: marking.py BINARY

js-slang must be on NODE_PATH. It is slow enough that it marks only the first tenth of the class,
and its time is taken ten times. Both must give that tenth the same marks.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

STUDENTS = 1000
SHARE_OF_PEER = 10
ROUNDS = 3
ANSWER = """// Student NUMBER
function factorial(n) {
    return n === 0 ? 1 : n * factorial(n - 1);
}
function fib(n) {
    function iter(a, b, count) {
        return count === 0 ? b : iter(a + b, a, count - 1);
    }
    return iter(1, 0, n);
}
function insert(x, xs) {
    return is_null(xs) || x <= head(xs) ? pair(x, xs) : pair(head(xs), insert(x, tail(xs)));
}
function sort(xs) {
    return is_null(xs) ? null : insert(head(xs), sort(tail(xs)));
}
function sum_of_squares(xs) {
    return accumulate((x, total) => x * x + total, 0, xs);
}
"""
SPIN = "function spin() { return spin(); }\n"
# Of every five students, one is right, two have a wrong result, and two have an error.
SLIPS = [
    ("", ""),
    ("iter(1, 0, n)", "iter(1, 1, n)"),
    ("x <= head", "x >= head"),
    ("return accumulate", "return head(xs) + 0 * head(null) + accumulate"),
    ("n === 0 ? 1", "n === 0 ? undefined"),
]


class Case(NamedTuple):
    program: str
    answer: str


class Measure(NamedTuple):
    seconds: float
    mebibytes: float
    output: str


def cases() -> list[Case]:
    factorials = {1: 1, 3: 6, 5: 120, 8: 40320, 10: 3628800}
    fibs = {0: 0, 1: 1, 10: 55, 20: 6765, 40: 102334155}
    found = [Case(f"factorial({n});", str(value)) for n, value in factorials.items()]
    found += [Case(f"fib({n});", str(value)) for n, value in fibs.items()]
    for n in range(1, 6):
        boxes = "".join(f"[{k}, " for k in range(1, n + 1)) + "null" + "]" * n
        found.append(Case(f"sort(reverse(enum_list(1, {n})));", boxes))
        squares = sum(k * k for k in range(1, 10 * n + 1))
        found.append(Case(f"sum_of_squares(enum_list(1, {10 * n}));", str(squares)))
    return found


def write_tests(folder: Path) -> None:
    tests = [f"// Test {n}\n{it.program} // returns {it.answer}\n" for n, it in enumerate(cases())]
    (folder / "answer.test.js").write_text("".join(tests))
    public = "".join(
        f'<PUBLIC score="1" answer={quoteattr(it.answer)}>{escape(it.program)}</PUBLIC>\n'
        for it in cases()
    )
    (folder / "mission.xml").write_text(
        f'<CONTENT><TASK><PROBLEMS><PROBLEM type="programming"><SNIPPET><TESTCASES>{public}'
        '</TESTCASES></SNIPPET></PROBLEM></PROBLEMS><PROGRAMMINGLANGUAGE interpreter="2"/>'
        "</TASK></CONTENT>"
    )
    (folder / "sourcescope.toml").write_text("chapter = 2\n")
    (folder / "cases.json").write_text(json.dumps([it._asdict() for it in cases()]))


def write_class(folder: Path, size: int) -> list[str]:
    names = [f"{number:05}.js" for number in range(size)]
    for number, name in enumerate(names):
        text = ANSWER.replace("NUMBER", str(number)).replace(*SLIPS[number % len(SLIPS)])
        (folder / name).write_text(text)
    return names


def measure(argv: list[str], folder: Path, rounds: int = ROUNDS) -> Measure:
    """The quickest of some rounds."""
    measures = []
    for _ in range(rounds):
        began = time.perf_counter()
        timed = ["time", "--format=%M", *argv]
        done = subprocess.run(timed, cwd=folder, capture_output=True, text=True, check=True)
        seconds = time.perf_counter() - began
        measures.append(Measure(seconds, int(done.stderr.split()[-1]) / 1024, done.stdout))
    return min(measures)


def main(binary: str) -> None:
    peer = Path(__file__).resolve().with_name("marking_peer.js")
    paths = os.environ["NODE_PATH"].split(os.pathsep)
    os.environ["NODE_PATH"] = os.pathsep.join(os.path.abspath(path) for path in paths)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_tests(folder)
        everybody = write_class(folder, 10 * STUDENTS)
        students = everybody[:STUDENTS]
        tenth = students[: STUDENTS // SHARE_OF_PEER]
        done = json.loads(measure(["node", str(peer), "cases.json", *tenth], folder, 1).output)
        peers = done["seconds"] * SHARE_OF_PEER
        print(f"js-slang: {peers:.1f} s for {STUDENTS} submissions of {len(cases())} tests")
        for tests in ["answer.test.js", "mission.xml"]:
            mark = [binary, "mark", "--format", "csv", tests]
            ours = measure([*mark, *students], folder)
            marks = [int(row.split(",")[1]) for row in ours.output.splitlines()[1:]]
            assert marks[: len(tenth)] == done["marks"], (marks[:5], done["marks"][:5])
            more = measure([*mark, *everybody], folder)
            print(
                f"{tests}: {ours.seconds:.2f} s, {peers / ours.seconds:.0f} times as fast, "
                f"{ours.mebibytes:.0f} MiB; ten times the class takes "
                f"{more.seconds / ours.seconds:.1f} times as long, {more.mebibytes:.0f} MiB"
            )

        (folder / "endless.js").write_text(ANSWER.replace("factorial(n - 1);", "spin();") + SPIN)
        mark = [binary, "mark", "--timeout", "1", "answer.test.js", "endless.js"]
        alone = measure(mark, folder, 1).seconds
        among = measure([*mark, *students], folder, 1).seconds
        print(f"An endless submission: {alone:.1f} s alone, {among:.1f} s with the class behind it")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(str(Path(sys.argv[1]).resolve()))
