"""Check a transcript of the adapter's messages, one a line, against DAP's JSON schema.

usage: dap_schema.py TRANSCRIPT
"""

import json
import sys
from collections import Counter
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from jsonschema import Draft4Validator

SCHEMA = "debugpy/_vendored/pydevd/_pydevd_bundle/_debug_adapter/debugProtocol.json"
DEFINITIONS = json.loads(distribution("debugpy").locate_file(SCHEMA).read_text())["definitions"]
# The tests draw more kinds than this, so fewer means that they did not all write the transcript.
LEAST_KINDS = 30


def kind_of(message: dict[str, Any]) -> str:
    """The name of the definition that the message must satisfy."""
    if message["type"] == "event":
        if message["event"].startswith("sourcescope/"):
            return "Event"
        name, suffix = str(message["event"]), "Event"
    elif not message["success"]:
        return "ErrorResponse"
    elif message["command"].startswith("sourcescope/"):
        return "Response"
    else:
        name, suffix = message["command"], "Response"
    return name[0].upper() + name[1:] + suffix


@cache
def validator(kind: str) -> Draft4Validator:
    return Draft4Validator({"$ref": f"#/definitions/{kind}", "definitions": DEFINITIONS})


def main(transcript: Path) -> int:
    kinds: Counter[str] = Counter()
    faults = 0
    with transcript.open(encoding="utf-8") as lines:
        for message in map(json.loads, lines):
            kinds[kind := kind_of(message)] += 1
            for error in validator(kind).iter_errors(message):
                print(f"{kind}, at {error.json_path}: {error.message[:300]}")
                faults += 1
    print(f"DAP schema: {kinds.total()} messages of {len(kinds)} kinds, {faults} faults")
    return 1 if faults or len(kinds) < LEAST_KINDS else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
