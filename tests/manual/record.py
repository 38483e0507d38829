"""Run scripts that print Markdown, and put each `##` part in place of its namesake on a page.

Run: python tests/manual/record.py docs/verification.md tests/verification/*.py
"""

import re
import subprocess
import sys
from pathlib import Path


def parts(text):
    """By heading. What comes before the first is under the empty name."""
    first, *rest = re.split(r"^(?=## )", text, flags=re.MULTILINE)
    return {"": first.strip()} | {part.splitlines()[0]: part.strip() for part in rest}


def record(page, text):
    merged = parts(page.read_text("utf-8")) | {
        key: part for key, part in parts(text).items() if key
    }
    page.write_text("\n\n".join(merged.values()) + "\n", "utf-8")


def main(page, *scripts):
    missed = []
    for script in scripts:
        done = subprocess.run([sys.executable, script], stdout=subprocess.PIPE, text=True)
        print(done.stdout, flush=True)
        record(Path(page), done.stdout)
        missed += [script] * bool(done.returncode)
    return f"Failed or missed its limit: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
