"""Follows a page of the manual as its reader would, in the current folder.

Commands and Python are run. Any other block is written to the last file that the paragraph above it
names. YAML is added to that configuration, and an assessment is checked with each block in force.
"""

import re
import shlex
import subprocess
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import yaml
from helpers.commands import ringdike

from ringdike import api

DOCS = Path(__file__).parents[2] / "docs"
ADDED_TO = ("inputs", "mechanisms")
"""A block adds to these keys of a configuration, and replaces the others."""
_SUFFIXES = {"yaml": "yaml", "csv": "csv", "json": "json", "python": "py"}


@dataclass(frozen=True)
class Block:
    kind: str
    text: str
    file: Path | None
    heading: str

    @property
    def commands(self):
        return [shlex.split(line) for line in self.text.replace("\\\n", "").splitlines()]


def blocks(page):
    text, found, start = (DOCS / page).read_text("utf-8"), [], 0
    for fence in re.finditer(r"(?ms)^ *```(\w*)\n(.*?)^ *```\n", text):
        kind, above = fence[1], text[start : fence.start()].strip().rpartition("\n\n")[2]
        files = re.findall(rf"`([\w/-]+\.{_SUFFIXES.get(kind)})`", above)
        heading = ["", *re.findall(r"(?m)^## (.*)", text[: fence.start()])][-1]
        found.append(Block(kind, fence[2], Path(files[-1]) if files else None, heading))
        start = fence.end()
    return found


@dataclass
class Reader:
    names: dict = field(default_factory=dict)
    unchecked: dict = field(default_factory=dict)
    """By folder, the files and the keys that nothing has read since they were written."""

    def follow(self, blocks):
        for block in blocks:
            if block.file:
                self.write(block)
            elif block.kind == "python":
                exec(block.text, self.names)
            else:
                assert block.kind == "sh", f"The text names no file for:\n{block.text}"
                for words in block.commands:
                    self.run(words)
        for folder in list(self.unchecked):
            self.check(folder)

    def write(self, block):
        folder, text = block.file.parent, block.text
        keys = yaml.safe_load(text) if block.kind == "yaml" else {}
        written = set(keys) or {block.file.name}
        if written & self.unchecked.get(folder, set()):
            self.check(folder)
        if keys and block.file.exists():
            old = yaml.safe_load(block.file.read_text("utf-8"))
            added = {key: old[key] | keys[key] for key in ADDED_TO if key in old and key in keys}
            text = yaml.safe_dump(old | keys | added, sort_keys=False)
        folder.mkdir(exist_ok=True)
        block.file.write_text(text, encoding="utf-8")
        self.unchecked.setdefault(folder, set()).update(written)

    def check(self, folder):
        if written := self.unchecked.pop(folder):
            assert (folder / "config.yaml").exists(), f"No command reads {written}"
            for warning in api.load(folder / "config.yaml").warnings:
                unread = re.match("unknown column|nothing reads", warning.message)
                assert not (unread and warning.file in written), warning

    def run(self, words):
        if words[0] == "ringdike":
            finished = ringdike(*words[1:])
        else:
            finished = subprocess.run(words, capture_output=True, text=True)
        assert finished.returncode == 0, (words, finished.stdout, finished.stderr)
        self.unchecked.get(Path(), set()).difference_update(words)
        for option, value in pairwise(words):
            assert option not in ("--plot", "--out") or Path(value).exists()
