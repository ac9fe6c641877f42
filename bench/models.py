"""Time `reduce` beside js-slang's stepper, and `trace` beside `run`. Needs GNU time.

usage: NODE_PATH=PEERS/node_modules models.py BINARY

The steps are compared in three ways.

- "whole processes" has sourcescope lay each step out and write it as JSON, beside Node's process.
- "with text" is the same, less what each takes to start.
- "by call" has sourcescope make every step and print the lines by call, and js-slang only make them.
  It is less the start too.

Then `reduce` is timed on ever more declarations, and its memory is measured beside its limit.
"""

import json
import resource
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
    done = subprocess.run(
        ["time", "--format=%M", *argv],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=False,
    )
    return int(done.stderr.split()[-1]) / 1024


def compare_steps(binary: str, name: str, program: Path) -> None:
    """Each ratio is js-slang's time over ours, as the median of the rounds."""
    ratios: dict[str, list[float]] = {"whole processes": [], "with text": [], "by call": []}
    trivial = program.with_name("trivial.sjs")
    trivial.write_text("1;\n")
    for _ in range(ROUNDS):
        reduced = timed(binary, "reduce", "--format=json", f"--steps={STEPS}", program)
        by_call = timed(binary, "reduce", "--by=call", f"--steps={STEPS}", program)
        start = timed(binary, "reduce", trivial).seconds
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


def declarations(count: int) -> str:
    chain = "".join(f"const a{n + 1} = a{n} + 1;\n" for n in range(count))
    return f"const a0 = 0;\n{chain}"


def processor_seconds(*argv: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(argv, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def scale_declarations(binary: str, program: Path) -> None:
    """Four times the declarations take four times as long if that is linear, and 16 if quadratic."""
    places = {"program": "{}", "function": "function f() {{ {} return 0; }} f();"}
    for place, template in places.items():
        for way in ("step", "call"):
            seconds = []
            for count in (1000, 4000):
                program.write_text(template.format(declarations(count)))
                arguments = ("reduce", f"--by={way}", "--steps=100000", program)
                seconds.append(processor_seconds(binary, *arguments))
            few, many = seconds
            print(f"declarations  in a {place}, by {way}: 4 times as many take {many / few:.1f}x")


def keep_to_memory(binary: str, program: Path) -> None:
    """The terms' memory is what `reduce` takes beyond `run`. The larger programs are refused."""
    limit = "--max-memory=16"
    for count in (2000, 8000, 32000):
        program.write_text(declarations(count))
        reduced = mebibytes(binary, "reduce", limit, "--format=json", "--steps=200", program)
        terms = reduced - mebibytes(binary, "run", limit, program)
        print(f"memory        {count} declarations: {terms:.0f} MiB of terms with {limit}")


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
        scale_declarations(binary, program)
        keep_to_memory(binary, program)
        count_calls(binary, program, 28)
        count_calls(binary, program, 38)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
