"""A cold Anqing run against the same graph of empty jobs, both on two cores.

An argument names a folder in which to keep the runs.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.commands import ringdike
from manual.pages import head, row

EMPTY_GRAPH = """
rule all:
    input: expand("done/{section}", section=range(58))
rule empty:
    output: touch("done/{section}")
    script: "empty.py"
"""


def seconds(*command, **options):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", *map(str, command)], check=True, capture_output=True, **options
    )
    return time.perf_counter() - start


def screening(folder):
    """The example without finite elements."""
    config = yaml.safe_load((folder / "config.yaml").read_text())
    del config["mechanisms"]["exit_gradient"]
    for name in ("inner_slope", "outer_slope"):
        config["mechanisms"][name]["pore_pressure"] = "simple_lines"
    (folder / "screening.yaml").write_text(yaml.safe_dump(config))
    return folder / "screening.yaml"


def main(folder):
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder / "kernels"), "OPENBLAS_NUM_THREADS": "1"}
    ringdike("init", folder / "a", "--example", "anqing")
    (folder / "Snakefile").write_text(EMPTY_GRAPH)
    (folder / "empty.py").write_text("import numpy, numba, scipy.special, scipy.linalg\n")

    def run(config, out):
        return seconds("ringdike", "run", config, "--cores", 2, "--out", folder / out, env=env)

    first, simple = (run(screening(folder / "a"), out) for out in ("first", "simple"))
    empty = seconds("snakemake", "--cores", 2, cwd=folder, env=env)
    full = run(folder / "a/config.yaml", "full")
    forecast = min(
        seconds("ringdike", "forecast", folder / "full", "--level", 19) for _ in range(3)
    )
    print(
        "## Cold Anqing run\n\nWall time on two cores, with no results but with compiled kernels. "
        "The empty graph has one job a section, which only imports numpy, numba and scipy. "
        f"Compiling adds {first - simple:.0f} s to the very first run."
    )
    head("Run", "Seconds", "Times the empty graph", "Target")
    row("Empty graph", f"{empty:.0f}", "", "")
    row("Simple lines, without the exit gradient", f"{simple:.0f}", f"{simple / empty:.1f}", 4)
    row("Finite elements, as shipped", f"{full:.0f}", f"{full / empty:.1f}", 6)
    print(
        f"\n`ringdike forecast` takes {forecast:.1f} s with its start-up, the best of three: "
        f"1/{full / forecast:.0f} of the last run, against a target of 1/50."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if sys.argv[1:] else scratch))
