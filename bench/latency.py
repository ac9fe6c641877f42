"""Time sourcescope and typescript-language-server from a keystroke to its diagnostics, in one run.

usage: latency.py BINARY [TYPESCRIPT_LANGUAGE_SERVER]
       latency.py --shapes BINARY OTHER_BINARY

Each edit types a new unbound name into the middle of the file, and the clock stops when a
diagnostic mentions it. The peer gets the file as checked JavaScript.

With --shapes, the files are those that are hardest on the inference of values, at two sizes, and the
peer is another build of sourcescope.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from wire import Lsp

ROUNDS = 21
TURNS = 11
KEYSTROKES_IN_TURN = 3
FUNCTION = """function f{n}(a, b) {{
    const c = a * {n} + b;
    function g(k) {{
        return k === 0 ? c : g(k - 1);
    }}
    if (c > 10) {{
        return g(f{previous}(a - 1, b));
    }} else {{
        return (x => x + c)(b);
    }}
}}
"""
SHAPES = {
    "typical": FUNCTION,
    "a chain of calls": "function f{n}(a, b) {{\n    return f{previous}(pair(a, {n}), b) + 1;\n}}\n",
    "a chain of later functions": "function f{n}(a, b) {{\n    return a ? b : f{next}(a, b + 1);\n}}\n",
    "mutual recursion": """function f{n}(xs, k) {{
    return is_null(xs) ? k : pair(f{next}(tail(xs), k), f{previous}(head(xs), k + 1));
}}
""",
    "higher-order functions": """function f{n}(g, x) {{
    return f{previous}(y => g(g(y)), map(z => f{previous}(g, z), list(x, {n})));
}}
""",
}
# The diagnostic for its unbound name shows when the server has read the file.
OPENING = "// @ts-check\nnowhere;\n\n"
OPENING_LINES = OPENING.count("\n")


def program(lines: int, function: str = FUNCTION) -> str:
    count = lines // function.count("\n")
    return "".join(
        function.format(n=n, previous=max(n - 1, 0), next=(n + 1) % count) for n in range(count)
    )


class Editor:
    def __init__(self, server: Lsp, path: Path, lines: int, function: str) -> None:
        self.server = server
        self.uri = path.as_uri()
        self.version = 0
        # The line on which the function in the middle of the file starts.
        height = function.count("\n")
        self.middle = OPENING_LINES + lines // height // 2 * height
        text = OPENING + program(lines - OPENING_LINES, function)
        path.write_text(text)
        server.start()
        server.open(self.uri, text, "javascript" if path.suffix == ".js" else "source")
        self.await_name("nowhere")

    def await_name(self, name: str) -> None:
        self.server.await_diagnostics(lambda found: any(name in each["message"] for each in found))

    def type(self) -> None:
        """Replaces the line that the last edit typed."""
        end = {"line": self.middle + min(self.version, 1), "character": 0}
        self.version += 1
        name = f"typed_{self.version}_"
        change = {
            "range": {"start": {"line": self.middle, "character": 0}, "end": end},
            "text": f"{name};\n",
        }
        document = {"uri": self.uri, "version": self.version}
        self.server.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [change]}
        )
        self.await_name(name)

    def ask(self, feature: str) -> None:
        """At the call in the function that follows the typed line."""
        position = {"line": self.middle + 7, "character": 18}
        params = {"textDocument": {"uri": self.uri}, "position": position, "newName": "renamed"}
        assert self.server.request(f"textDocument/{feature}", params)


@contextmanager
def editor(argv: list[str], name: str, lines: int, function: str = FUNCTION) -> Iterator[Editor]:
    with tempfile.TemporaryDirectory() as folder, Lsp(argv) as server:
        yield Editor(server, Path(folder, name), lines, function)


def milliseconds(action: Callable[[], None], rounds: int = ROUNDS) -> float:
    times = []
    for _ in range(rounds):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return statistics.median(times) * 1000


def main(binary: str, peer: str | None = None) -> None:
    with editor([binary, "lsp"], "big.sjs", 10_000) as ours:
        keystroke = milliseconds(ours.type)
        print(f"10,000 lines: keystroke {keystroke:.1f} ms")
        for feature in ("completion", "hover", "rename"):
            print(
                f"  {feature}: {milliseconds(partial(ours.ask, feature)) / keystroke:.2f}x a keystroke"
            )
    if peer:
        with editor([peer, "--stdio"], "big.js", 10_000) as theirs:
            slower = milliseconds(theirs.type)
            print(f"  typescript-language-server: {slower:.0f} ms, {slower / keystroke:.0f}x")
    with editor([binary, "lsp"], "big.sjs", 100_000) as ours:
        larger = milliseconds(ours.type)
        print(
            f"100,000 lines: {larger:.0f} ms, {larger / keystroke:.1f}x, peak {ours.server.megabytes():.0f} MB"
        )
    with editor([binary, "lsp"], "big.sjs", 1_000) as ours:
        for edits in (100, 9_900):
            for _ in range(edits):
                ours.type()
            print(
                f"1,000 lines, after {ours.version} edits: {ours.server.megabytes('VmRSS'):.1f} MB"
            )


def in_turns(editors: list[Editor]) -> list[float]:
    """The milliseconds of a keystroke in each. They take turns, so that a busy spell hits all alike."""
    turns = [
        [milliseconds(each.type, KEYSTROKES_IN_TURN) for each in editors] for _ in range(TURNS)
    ]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def shapes(binary: str, other: str) -> None:
    for name, function in SHAPES.items():
        with (
            editor([binary, "lsp"], "big.sjs", 10_000, function) as ours,
            editor([binary, "lsp"], "big.sjs", 100_000, function) as ours_tenfold,
            editor([other, "lsp"], "big.sjs", 10_000, function) as theirs,
            editor([other, "lsp"], "big.sjs", 100_000, function) as theirs_tenfold,
        ):
            small, large, their_small, their_large = in_turns(
                [ours, ours_tenfold, theirs, theirs_tenfold]
            )
            memory = ours_tenfold.server.megabytes() / ours.server.megabytes()
        print(f"{name}: {small:.1f} ms on 10,000 lines, {small / their_small:.2f}x the other's")
        print(
            f"  ten times the file: {large / small:.1f}x the time "
            f"(the other: {their_large / their_small:.1f}x), {memory:.1f}x the memory"
        )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--shapes"] and len(sys.argv) == 4:
        shapes(*sys.argv[2:])
    elif "--shapes" not in sys.argv and len(sys.argv) in (2, 3):
        main(*sys.argv[1:])
    else:
        sys.exit(__doc__)
