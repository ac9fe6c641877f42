"""Time `check` and the server on a class's folder, at the usual size and with ten times the files.

usage: folders.py BINARY [SHAPE...]

The shapes are `importers`, `prelude`, `chain` and `reversed`. The server is first asked for the
workspace's symbols and for the references of a name, with one file open. A second server is then
given every file at once, until each has its diagnostics. The times are those of the processor, on
all cores together, and the sizes are peaks. Linux only.

A second table is for 5,000 files. It has the time to the answer for the references of a name, when
they are asked for the first time and again, and for a hover that is sent straight after them.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median

from latency import program
from wire import Lsp

PATIENCE_SECONDS = 60
# Every answer has this call on its second line, and 33 lines of its own below.
CALL = "\nshared(1);\n"
SHARED = "export const shared = x => x;\n"
ANSWER = CALL + program(33)


@dataclass
class Size:
    files: int
    shared_lines: int


@dataclass
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def answer(folder: Path, number: int) -> Path:
    return folder / f"answer{number:05}.sjs"


def importers(folder: Path, size: Size) -> None:
    (folder / "shared.sjs").write_text(SHARED + program(size.shared_lines))
    for number in range(size.files):
        answer(folder, number).write_text('import { shared } from "./shared.sjs";' + ANSWER)


def prelude(folder: Path, size: Size) -> None:
    (folder / "sourcescope.toml").write_text('prelude = "shared.sjs"\n')
    (folder / "shared.sjs").write_text(SHARED + program(size.shared_lines))
    for number in range(size.files):
        answer(folder, number).write_text(ANSWER)


def link(paths: list[Path]) -> None:
    """Each file imports the next, and has an export of the same name."""
    for path, following in pairwise(paths):
        directive = f'import {{ shared as next }} from "./{following.name}"; '
        path.write_text(directive + "export const shared = x => next(x);" + ANSWER)
    paths[-1].write_text(SHARED.strip() + ANSWER)


def chain(folder: Path, size: Size) -> None:
    link([answer(folder, number) for number in range(size.files)])


def reversed_chain(folder: Path, size: Size) -> None:
    link([answer(folder, number) for number in reversed(range(size.files))])


def check(binary: str, folder: Path) -> Cost:
    command = ["timeout", str(PATIENCE_SECONDS), binary, "check", str(folder)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, "check failed, or took too long"
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def search(binary: str, folder: Path) -> Cost:
    path = answer(folder, 1)
    place = {"textDocument": {"uri": path.as_uri()}, "position": {"line": 1, "character": 1}}
    with Lsp([binary, "lsp"]) as server:
        server.start(folder.as_uri())
        server.open(path.as_uri(), path.read_text())
        assert server.request("workspace/symbol", {"query": "f1"})
        context = {"context": {"includeDeclaration": True}}
        assert len(server.request("textDocument/references", place | context)) > 3
        return Cost(server.processor_seconds(), server.megabytes())


def open_all(binary: str, folder: Path) -> Cost:
    waiting = {path.as_uri(): path.read_text() for path in sorted(folder.glob("answer*"))}
    with Lsp([binary, "lsp"]) as server:
        server.start(folder.as_uri())
        began = time.perf_counter()
        for uri, text in waiting.items():
            server.open(uri, text)
        while waiting:
            published = server.take(lambda m: m.get("method") == "textDocument/publishDiagnostics")
            assert all(each["severity"] > 1 for each in published["params"]["diagnostics"])
            assert time.perf_counter() - began < PATIENCE_SECONDS, "the server took too long"
            waiting.pop(published["params"]["uri"], None)
        return Cost(server.processor_seconds(), server.megabytes())


def search_again(binary: str, folder: Path) -> str:
    """The cells of the second table."""
    path = answer(folder, 1)
    place = {"textDocument": {"uri": path.as_uri()}, "position": {"line": 1, "character": 1}}
    params = place | {"context": {"includeDeclaration": True}}
    with Lsp([binary, "lsp"]) as server:
        server.start(folder.as_uri())
        server.open(path.as_uri(), path.read_text())
        assert server.request("textDocument/hover", place)
        searches: list[float] = []
        hovers: list[float] = []
        for _ in range(4):
            began = time.perf_counter()
            method = "textDocument/references"
            server.send({"jsonrpc": "2.0", "id": "search", "method": method, "params": params})
            assert server.request("textDocument/hover", place)
            hovers.append(time.perf_counter() - began)
            found = server.take(lambda m: m.get("id") == "search", PATIENCE_SECONDS)
            searches.append(time.perf_counter() - began)
            assert len(found["result"]) > 3
        first, again, hover = searches[0], median(searches[1:]), median(hovers)
        return (
            f"{first:.2f} s | {again:.2f} s, {again / first:.2f} of the first"
            f" | {hover * 1000:.0f} ms, {hover / again:.3f} of the search"
            f" | {server.megabytes():.0f} MB"
        )


SHAPES: dict[str, Callable[[Path, Size], None]] = {
    "importers": importers,
    "prelude": prelude,
    "chain": chain,
    "reversed": reversed_chain,
}


def main(binary: str, shapes: list[str]) -> None:
    print("| Folder | Work | 300 files | 3,000 files | Times as long |\n|---|---|---|---|---|")
    for shape in shapes:
        with tempfile.TemporaryDirectory() as usual, tempfile.TemporaryDirectory() as large:
            SHAPES[shape](Path(usual), Size(files=300, shared_lines=1_000))
            SHAPES[shape](Path(large), Size(files=3_000, shared_lines=3_000))
            for work in (check, search, open_all):
                small = work(binary, Path(usual))
                big = work(binary, Path(large))
                growth = big.seconds / small.seconds
                print(f"| `{shape}` | `{work.__name__}` | {small} | {big} | {growth:.1f} |")
    print("\n| Folder | References | Again | A hover meanwhile | Memory |\n|---|---|---|---|---|")
    for shape in shapes:
        with tempfile.TemporaryDirectory() as folder:
            SHAPES[shape](Path(folder), Size(files=5_000, shared_lines=3_000))
            print(f"| `{shape}` | {search_again(binary, Path(folder))} |")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= SHAPES.keys():
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:] or list(SHAPES))
