"""What a job tells the `ringdike run` that shows its progress, among the rest of its output."""

import os
from contextlib import suppress

WANTED = "RINGDIKE_PROGRESS"
"""The environment variable that is set while someone listens."""
BEGUN, DONE, COMPILING, COMPILED = "begun", "done", "compiling", "compiled"
_MARK = "[ringdike] "


def tell(*words: str) -> None:
    """In one write, so that two jobs cannot mix their lines."""
    if WANTED in os.environ:
        with suppress(OSError):  # the listener is gone
            os.write(2, f"{_MARK}{' '.join(words)}\n".encode())


def heard(line: str) -> list[str]:
    return line.partition(_MARK)[2].split()
