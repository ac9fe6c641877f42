"""Time results while typing, and measure what a program that never ends costs the server.

usage: live.py BINARY

The first table has the time from a keystroke to the results, the pause included, and to the static
diagnostics with `liveResults` on and off. The second has, for each kind of program, the time of a
hover just after an edit and once the run is over, how much the server's peak grows, and the
processor time of an idle second. The last lines are for 50 open files. Linux only.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from wire import Json, Lsp

ROUNDS = 21
REFRESH = "workspace/inlayHint/refresh"
PUBLISH = "textDocument/publishDiagnostics"
START = {"line": 0, "character": 0}
# It is as long as a typical example of the book, and makes a few thousand calls.
TYPICAL = """\
function sum(term, a, next, b) {
    return a > b ? 0 : term(a) + sum(term, next(a), next, b);
}
function integral(f, a, b, dx) {
    return sum(f, a + dx / 2, x => x + dx, b) * dx;
}
function cube(x) {
    return x * x * x;
}
integral(cube, 0, 1, 0.001);
"""
# Each has its parameter at the same place, for the hover.
PARAMETER = {"line": 0, "character": len("function f(")}
KINDS = {
    "trivial": "function f(n) { return n; }\nf(0);\n",
    "endless": "function f(n) { return f(n + 1); }\nf(0);\n",
    "noisy": "function f(n) { display(n); return f(n + 1); }\nf(0);\n",
    "endless list": "function f(n) { return f(list(n, n, n, n)); }\nf(0);\n",
    "endless recursion": "function f(n) { return 1 + f(n + 1); }\nf(0);\n",
}


class Editor(Lsp):
    def __init__(self, binary: str, folder: Path, is_live: bool = True) -> None:
        super().__init__([binary, "lsp"])
        self.folder = folder
        self.version = 0
        capabilities = {"workspace": {"inlayHint": {"refreshSupport": True}}}
        options = {"liveResults": is_live}
        self.request("initialize", {"capabilities": capabilities, "initializationOptions": options})
        self.notify("initialized", {})

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def press_key(self, name: str) -> None:
        """Types a space at the start of the second line."""
        self.version += 1
        place = {"line": 1, "character": 0}
        self.notify(
            "textDocument/didChange",
            {
                "textDocument": {"uri": self.uri(name), "version": self.version},
                "contentChanges": [{"range": {"start": place, "end": place}, "text": " "}],
            },
        )

    def await_results(self, name: str) -> None:
        whole = {"start": START, "end": {"line": 1000, "character": 0}}
        params = {"textDocument": {"uri": self.uri(name)}, "range": whole}
        while not self.request("textDocument/inlayHint", params):
            self.take(lambda message: message.get("method") == REFRESH)

    def await_check(self) -> None:
        def is_current(message: Json) -> bool:
            return message.get("method") == PUBLISH and message["params"]["version"] == self.version

        self.take(is_current)

    def hover(self, name: str) -> None:
        params = {"textDocument": {"uri": self.uri(name)}, "position": PARAMETER}
        assert "`n` was" in self.request("textDocument/hover", params)["contents"]["value"]

    def await_rest(self) -> None:
        before = -1.0
        while before != (before := self.processor_seconds()):
            time.sleep(0.3)


def milliseconds(action: Callable[[], None]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def keystrokes(binary: str, folder: Path) -> None:
    print("From a keystroke to               median    slowest")
    cases: list[tuple[str, bool, Callable[[Editor], None]]] = [
        ("results", True, lambda editor: editor.await_results("main.sjs")),
        ("diagnostics", True, Editor.await_check),
        ("diagnostics, liveResults off", False, Editor.await_check),
    ]
    for title, is_live, wait in cases:
        with Editor(binary, folder, is_live) as editor:
            editor.open(editor.uri("main.sjs"), TYPICAL)
            times = []
            for _ in range(ROUNDS):
                time.sleep(0.2)
                start = time.perf_counter()
                editor.press_key("main.sjs")
                wait(editor)
                times.append(1000 * (time.perf_counter() - start))
        print(f"{title:30}{median(times):7.1f} ms {max(times):7.1f} ms")


def hungry_programs(binary: str, folder: Path) -> None:
    print("\nProgram             hover in the run   afterwards     growth   idle second")
    for kind, text in KINDS.items():
        with Editor(binary, folder) as editor:
            before = editor.megabytes()
            editor.open(editor.uri("main.sjs"), text)
            during, afterwards = [], []
            for _ in range(ROUNDS):
                editor.press_key("main.sjs")
                # By now the pause is over, and the run has begun.
                time.sleep(0.08)
                during.append(milliseconds(lambda: editor.hover("main.sjs")))
                editor.await_results("main.sjs")
                afterwards.append(milliseconds(lambda: editor.hover("main.sjs")))
            time.sleep(0.1)
            busy = editor.processor_seconds()
            time.sleep(1)
            idle = 1000 * (editor.processor_seconds() - busy)
            growth = editor.megabytes() - before
        hovers = f"{median(during):13.1f} ms {median(afterwards):9.1f} ms"
        print(f"{kind:20}{hovers} {growth:6.0f} MiB {idle:10.0f} ms")


def many_files(binary: str, folder: Path) -> None:
    """Each run of an answer ends in a failure, so it shows as one publication with an error."""
    answer = "const f = n => n === 0 ? error(n) : f(n - 1);\nf(3);\n"
    with Editor(binary, folder) as editor:
        editor.open(editor.uri("shared.sjs"), "export const shared = 1;\n\n")
        for number in range(49):
            directive = 'import { shared } from "./shared.sjs";\n' if number < 5 else ""
            editor.open(editor.uri(f"{number}.sjs"), directive + answer)
        print()
        for name, title in [("48.sjs", "one answer"), ("shared.sjs", "a file that 5 import")]:
            editor.await_rest()
            editor.request("workspace/symbol", {"query": "-"})
            editor.unread.clear()
            editor.press_key(name)
            editor.await_rest()
            editor.request("workspace/symbol", {"query": "-"})
            published = [it["params"] for it in editor.unread if it.get("method") == PUBLISH]
            runs = sum(any(it["severity"] == 1 for it in each["diagnostics"]) for each in published)
            print(f"Of 50 open files, an edit of {title} runs {runs} of the answers.")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for measure in (keystrokes, hungry_programs, many_files):
            measure(sys.argv[1], Path(folder))


if __name__ == "__main__":
    main()
