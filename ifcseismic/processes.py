"""Runs a function of this package in a second Python, over pipes.

`multiprocessing` would import the caller's script again, which Blender and plain scripts cannot bear.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import BinaryIO

Process = subprocess.Popen[bytes]
_HOME = str(Path(__file__).resolve().parents[1])
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def start(statements: str) -> Process | None:
    """It finds the modules that this one does. None in an embedded Python that has no executable."""
    program = f"import sys; sys.path[:0] = sys.argv[1:]; {statements}"
    command = [sys.executable, "-P", "-c", program, _HOME, *filter(None, sys.path)]
    try:
        return subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, creationflags=_NO_WINDOW)
    except (OSError, TypeError):
        return None


def send(process: Process, request: bytes) -> None:
    """In one write: `communicate` makes thousands, and each waits its turn with the other threads."""
    assert process.stdin
    with suppress(OSError), process.stdin:  # it may have died
        process.stdin.write(request)


def answers() -> BinaryIO:
    """In the second process, its way back. Whatever a library prints goes elsewhere."""
    stream = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return stream
