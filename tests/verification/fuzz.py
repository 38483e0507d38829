"""Damaged files through every reader."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.fuzzing import FILES, READERS, fuzz
from manual.pages import head, row

print(
    "## Damaged files\n\nA seed changes one file of a sound case: a value, a line, some bytes, a "
    "member of an archive or a cell of a database. The first ten are whole assessments, as "
    "`ringdike check` reads them. A result is not checked to be the right one."
)
head("Case", "Files tried", "Results", "Clear errors", "Anything else")
crashed = []
with tempfile.TemporaryDirectory() as scratch:
    for name in READERS:
        count = 3000 if name in FILES else 500
        results, refusals, crashes = fuzz(name, scratch, range(count))
        row(name, count, results, refusals, len(crashes))
        crashed += crashes
for crash in crashed:
    print(*crash, file=sys.stderr)
sys.exit(bool(crashed))
