"""Snakemake as a process of its own, under `ringdike run`."""

import multiprocessing
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import IO

from ringdike.runtime.claim import leave_to_parent


class Forked:
    """As `started`, with its output in a pipe, but without a new Python that would load all of
    ringdike again."""

    def __init__(self, arguments: list[str], folder: Path, environment: Mapping[str, str]) -> None:
        reading, writing = os.pipe()
        given = arguments, folder, environment, reading, writing
        self._process = multiprocessing.get_context("fork").Process(target=_schedule, args=given)
        self._process.start()
        os.close(writing)
        self.stdout: IO[str] = os.fdopen(reading, encoding="utf-8", errors="replace")

    def send_signal(self, number: int) -> None:
        if self._process.is_alive() and self._process.pid:
            os.kill(self._process.pid, number)

    def wait(self) -> int:
        self._process.join()
        self.stdout.close()
        return self._process.exitcode or 0


def started(
    arguments: list[str], folder: Path, environment: Mapping[str, str], kept: list[int], piped: bool
) -> "subprocess.Popen[str]":
    """It inherits the `kept` files."""
    return subprocess.Popen(
        [sys.executable, "-m", "snakemake", *arguments],
        cwd=folder,
        env=environment,
        pass_fds=kept,
        stdout=subprocess.PIPE if piped else None,
        stderr=subprocess.STDOUT if piped else None,
        encoding="utf-8",
        errors="replace",
    )


def _schedule(
    arguments: list[str], folder: Path, environment: Mapping[str, str], reading: int, writing: int
) -> None:
    leave_to_parent()
    for stream in (1, 2):
        os.dup2(writing, stream)
    os.close(reading)
    os.close(writing)
    os.chdir(folder)
    os.environ.update(environment)
    sys.argv = ["snakemake", *arguments]
    from snakemake.cli import main

    main(arguments)
