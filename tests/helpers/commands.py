"""The command line, as a user runs it."""

import subprocess
import sys
from pathlib import Path

TINY = Path(__file__).parents[1] / "data/tiny"


def ringdike(*arguments):
    command = [sys.executable, "-m", "ringdike", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def assessed(config, out):
    finished = ringdike("run", config, "--out", out)
    assert finished.returncode == 0, finished.stderr
    return out
