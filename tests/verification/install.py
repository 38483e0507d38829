"""Install from a built wheel and from a git URL, away from the checkout, and assess the example.
Then do so with the lowest versions that pyproject.toml allows."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parents[2]


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def main(scratch):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", scratch, ROOT, cwd=scratch)
    tables = []
    for name, source in {
        "wheel": next(scratch.glob("*.whl")),
        "git": f"git+{ROOT.as_uri()}",
    }.items():
        run(sys.executable, "-m", "venv", name, cwd=scratch)
        home = scratch / name
        run(home / "bin/pip", "install", source, cwd=home)
        run(home / "bin/ringdike", "init", "a", "--example", "anqing", cwd=home)
        run(home / "bin/ringdike", "run", "a/config.yaml", "--out", "r", cwd=home)
        tables.append((home / "r/tables/mechanisms.csv").read_bytes())
    assert tables[0] == tables[1]
    run(home / "bin/pip", "install", "uv", cwd=home)
    lowest = "--python", home / "bin/python", "--resolution", "lowest-direct", "--reinstall"
    run(home / "bin/uv", "pip", "install", *lowest, "-e", ROOT, cwd=home)
    run(home / "bin/ringdike", "--help", cwd=home)
    run(home / "bin/ringdike", "run", "a/config.yaml", "--out", "lowest", cwd=home)
    betas = (pd.read_csv(home / out / "tables/mechanisms.csv").beta for out in ("r", "lowest"))
    np.testing.assert_allclose(*betas, atol=0.01)
    print(
        "## Installation\n\nInstalled into new environments from a wheel and from a git URL, the "
        "Anqing example gives the same `mechanisms.csv`, byte for byte. With the lowest versions "
        "of its libraries that ringdike allows, every β is the same within 0.01."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
