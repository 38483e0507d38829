"""The files of a results folder. A file appears whole or not at all."""

import csv
import gzip
import hashlib
import io
import json
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ringdike.errors import InputError

FORMAT = 2
"""The version of the results folder, written into each of its JSON files. Format 1 compressed
none of them."""

BUILD = ".ringdike"
"""The folder within the results in which a run works."""
UNFINISHED = "UNFINISHED.txt"
"""Lies in the results for the moment in which a run replaces them."""


def file_key(name: str) -> str:
    """A file name for a user's text: readable, safe on every system, and unique."""
    readable = re.sub(r"[^A-Za-z0-9+]+", "_", name)[:40]
    return f"{readable}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".partial-{path.name}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_json(path: str | Path, content: Mapping[str, Any], indent: int | None = None) -> None:
    """Compressed, if its name ends in .gz."""
    text = json.dumps({"format": FORMAT, **content}, indent=indent).encode()
    with replacing(path) as scratch:
        scratch.write_bytes(gzip.compress(text, 6, mtime=0) if scratch.suffix == ".gz" else text)


def read_json(path: str | Path) -> dict[str, Any]:
    text = Path(path).read_bytes()
    try:
        content = json.loads(gzip.decompress(text) if Path(path).suffix == ".gz" else text)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(f"{path} is damaged: {error}") from error
    if content.pop("format") > FORMAT:
        raise InputError(f"{path} was written by a later ringdike. Upgrade to open it.")
    return content


def csv_rows(source: str | Path | IO[str]) -> Iterator[list[str]]:
    """The headings first."""
    csv.field_size_limit(2**31 - 1)
    with opened(source) as file:
        yield from csv.reader(file)


def opened(source: str | Path | IO[str]) -> IO[str]:
    if not isinstance(source, str | Path):
        return source
    if Path(source).suffix == ".gz":
        return gzip.open(source, "rt", encoding="utf-8", newline="")
    return Path(source).open(encoding="utf-8", newline="")


@contextmanager
def writing(path: str | Path) -> Iterator[IO[str]]:
    """Text that is `replacing` the file; lightly compressed, if its name ends in .gz."""
    with replacing(path) as scratch, scratch.open("wb") as raw:
        target: Any = gzip.GzipFile("", "wb", 1, raw, mtime=0) if scratch.suffix == ".gz" else raw
        with io.TextIOWrapper(target, encoding="utf-8", newline="") as text:
            yield text


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
