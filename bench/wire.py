"""A minimal client for the Content-Length framing that LSP and DAP share."""

import json
import os
import queue
import subprocess
import threading
from collections.abc import Callable
from typing import Any, Self

Json = dict[str, Any]


class Wire:
    def __init__(self, argv: list[str]) -> None:
        self.process = subprocess.Popen(
            argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self.inbox: queue.Queue[Json | None] = queue.Queue()
        self.unread: list[Json] = []
        self.count = 0
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def _read(self) -> None:
        stream = self.process.stdout
        assert stream
        length = 0
        while line := stream.readline():
            if line.lower().startswith(b"content-length:"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                self.inbox.put(json.loads(stream.read(length)))
        self.inbox.put(None)

    def send(self, message: Json) -> None:
        body = json.dumps(message).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def take(self, wanted: Callable[[Json], bool], seconds: float = 20) -> Json:
        """The oldest message that `wanted` accepts; the others stay for later calls."""
        at = 0
        while True:
            if at == len(self.unread):
                if (message := self.inbox.get(timeout=seconds)) is None:
                    raise EOFError("the server closed its output")
                self.unread.append(message)
            if wanted(self.unread[at]):
                return self.unread.pop(at)
            at += 1

    def processor_seconds(self) -> float:
        """Linux only."""
        with open(f"/proc/{self.process.pid}/stat") as stat:
            user, system = stat.read().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def megabytes(self, field: str = "VmHWM") -> float:
        """By default the peak; `VmRSS` is the present size. Linux only."""
        with open(f"/proc/{self.process.pid}/status") as status:
            return next(int(line.split()[1]) / 1024 for line in status if line.startswith(field))


class Lsp(Wire):
    def notify(self, method: str, params: Json) -> None:
        self.send({"jsonrpc": "2.0", "method": method, "params": params})

    def request(self, method: str, params: Json) -> Any:
        self.count += 1
        self.send({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params})
        return self.take(lambda m: m.get("id") == self.count and "method" not in m).get("result")

    def start(self, root: str | None = None) -> None:
        capabilities: Json = {"textDocument": {"publishDiagnostics": {}}}
        result = self.request(
            "initialize", {"processId": None, "rootUri": root, "capabilities": capabilities}
        )
        self.notify("initialized", {})
        assert result

    def open(self, uri: str, text: str, language: str = "source") -> None:
        self.notify(
            "textDocument/didOpen",
            {"textDocument": {"uri": uri, "languageId": language, "version": 0, "text": text}},
        )

    def await_diagnostics(self, wanted: Callable[[list[Json]], bool]) -> None:
        published = "textDocument/publishDiagnostics"
        self.take(lambda m: m.get("method") == published and wanted(m["params"]["diagnostics"]))


class Dap(Wire):
    def request(self, command: str, **arguments: Any) -> Json:
        self.count += 1
        self.send(
            {"seq": self.count, "type": "request", "command": command, "arguments": arguments}
        )
        response = self.take(lambda m: m.get("request_seq") == self.count)
        assert response["success"], response
        return dict(response.get("body", {}))

    def event(self, *names: str, seconds: float = 20) -> Json:
        return self.take(lambda m: m.get("event") in names, seconds)

    def launch(self, program: str, breakpoints: list[Json], **options: Any) -> None:
        self.request(
            "initialize",
            adapterID="source",
            linesStartAt1=True,
            columnsStartAt1=True,
            pathFormat="path",
        )
        self.request("launch", program=program, **options)
        self.event("initialized")
        self.request("setBreakpoints", source={"path": program}, breakpoints=breakpoints)
        self.request("configurationDone")
