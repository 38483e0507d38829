"""The first release, unpacked from git beside today's code, and timed commands of either."""

import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))
from manual.pages import head, row

COMMIT = "2f01701"
ROOT = Path(__file__).parents[2]
TOOK = re.compile(r"Took ([\d.]+) s, ([\d.]+) s of CPU and (\d+) MB")


def _busy():
    """CPU seconds of the whole machine. Forked jobs are no children of the command, and so are
    missing from its own."""
    return sum(psutil.cpu_times()[:3])


@dataclass
class Run:
    wall: float
    cpu: float
    jobs: dict[str, list[tuple[float, float, float]]]
    """By rule: each job's seconds, CPU seconds and MB, from its log."""

    def total(self, column):
        return sum(job[column] for jobs in self.jobs.values() for job in jobs)


@dataclass(frozen=True)
class Version:
    tree: Path
    results: str

    def python(self, *arguments):
        """What it prints. Each call starts its own Python, as a user's does."""
        env = os.environ | {"PYTHONPATH": str(self.tree / "workflow")}
        command = [sys.executable, *map(str, arguments)]
        finished = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout

    def ringdike(self, *arguments):
        return self.python("-m", "ringdike", *arguments)

    def run(self, case, cores=2, cold=False):
        out = case / self.results
        if cold:
            shutil.rmtree(out, ignore_errors=True)
        began, cpu = time.time(), _busy()
        self.ringdike("run", case / "config.yaml", "--out", out, "--cores", cores)
        done = Run(time.time() - began, _busy() - cpu, defaultdict(list))
        for log in sorted((out / "logs").rglob("*.log")):
            if log.stat().st_mtime > began:
                rule = log.relative_to(out / "logs").parts[0].removesuffix(".log")
                done.jobs[rule].append(tuple(map(float, TOOK.match(log.read_text()).groups())))
        print(case.name, self.results, cores, f"{done.wall:.1f} s", file=sys.stderr, flush=True)
        return done

    def megabytes(self, case, part=""):
        """Of the results or a part of them, with hard links counted once."""
        path = case / self.results / part
        files = (own.stat() for own in (path, *path.rglob("*")) if own.is_file())
        return sum({own.st_ino: own.st_size for own in files}.values()) / 1e6


TODAY = Version(ROOT, "results")


def first_release(folder):
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", COMMIT])
    if not (tree := folder / COMMIT).exists():  # unpacked anew, it would compile anew
        with tarfile.open(fileobj=io.BytesIO(archive)) as packed:
            packed.extractall(tree, filter="data")
    return Version(tree, "first-results")


def gains(found):
    """Prints a table, and tells whether a target was missed."""
    head("Work", "First release", "Today", "Gain", "Target", "Met")
    for name, before, now, target, unit in found:
        figures = (f"{own:.3g} {unit}" for own in (before, now))
        row(name, *figures, f"{before / now:.1f}", target, "yes" * (before / now >= target) or "no")
    return any(before / now < target for _, before, now, target, _ in found)
