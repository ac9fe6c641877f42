"""Time a step back at the end of a long run, and watch the adapter's memory over many steps.

usage: history.py BINARY [back]

With `back`, it only times the steps back.
"""

import sys
import tempfile
import time
from pathlib import Path

from wire import Dap

# A round has more than ten pauses, so each program passes 100 million.
LOOP = "let sum = 0;\nfor (let i = 0; i < 10000000; i = i + 1) { sum = sum + i % 7; }\ndebugger;\n"
PROGRAMS = {
    "a small heap": LOOP,
    "a list of a million": "const xs = enum_list(1, 1000000);\n" + LOOP,
    "a list of ten million": "const xs = enum_list(1, 10000000);\n" + LOOP,
    "a list of a million, just made": "const xs = enum_list(1, 1000000);\ndebugger;\n",
}
ENDLESS = "function f(xs) { return f(list(head(xs) + 1)); }\nf(list(0));\n"
STEPS = 1_000_000


def milliseconds(adapter: Dap, command: str) -> float:
    began = time.perf_counter()
    adapter.request(command, threadId=1)
    adapter.event("stopped")
    return (time.perf_counter() - began) * 1000


def step_back(binary: str, name: str, program: Path) -> None:
    with Dap([binary, "dap"]) as adapter:
        began = time.perf_counter()
        adapter.launch(str(program), [])
        adapter.event("stopped")
        forward = (time.perf_counter() - began) * 1000
        back = [milliseconds(adapter, "stepBack") for _ in range(20)]
        print(
            f"{name}: {forward:.0f} ms forward; first step back {back[0]:.1f} ms, slowest of 20 {max(back):.1f} ms"
        )


def memory(binary: str, program: Path) -> None:
    with Dap([binary, "dap"]) as adapter:
        adapter.launch(str(program), [], stopOnEntry=True)
        adapter.event("stopped")
        for step in range(1, STEPS + 1):
            milliseconds(adapter, "stepIn")
            top = adapter.request("stackTrace", threadId=1)["stackFrames"][0]
            innermost = adapter.request("scopes", frameId=top["id"])["scopes"][0]
            adapter.request("variables", variablesReference=innermost["variablesReference"])
            adapter.request("evaluate", expression="list(1, 2)", context="watch")
            if step % (STEPS // 5) == 0:
                print(
                    f"after {step} steps with inspection: {adapter.megabytes('VmRSS'):.1f} MB",
                    flush=True,
                )


def main(binary: str, only_back: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "main.sjs")
        for name, text in PROGRAMS.items():
            program.write_text(text)
            step_back(binary, name, program)
        if not only_back:
            program.write_text(ENDLESS)
            memory(binary, program)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["back"]):
        sys.exit(__doc__)
    main(sys.argv[1], only_back=len(sys.argv) == 3)
