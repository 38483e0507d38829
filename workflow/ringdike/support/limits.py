"""Bounds on what is read, far above real use, so that a wrong file is refused at once."""

import zipfile
from pathlib import Path

from ringdike.errors import InputError, Problem

MOST_BYTES = 500_000_000
"""Of a file, and of what an archive such as a workbook unpacks to."""
MOST_ROWS = 5_000_000
"""Of a gauge's series: over five centuries of hours."""
MOST_TABLE_ROWS = 1_000_000
MOST_COLUMNS = 16_384
MOST_MEMBERS = 10_000


def check_file(path: Path) -> None:
    """The file exists, and is neither a device nor too large."""
    if not path.exists():
        remedy = f"It was looked for in {path.parent}."
        raise InputError(Problem(path.name, "the file does not exist", remedy))
    if not path.is_file():
        raise InputError(
            Problem(path.name, "cannot be read: it is no ordinary file", "Name a file.")
        )
    _check_bytes(path, path.stat().st_size, "has")


def open_archive(path: Path) -> zipfile.ZipFile:
    """A member never yields more than the size that the archive states for it."""
    check_file(path)
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, OSError, NotImplementedError) as error:
        raise InputError(
            Problem(path.name, f"cannot be unpacked ({error})", "Save it again.")
        ) from None
    try:
        check_count(path.name, len(archive.infolist()), MOST_MEMBERS, "parts")
        _check_bytes(path, sum(member.file_size for member in archive.infolist()), "unpacks to")
    except InputError:
        archive.close()
        raise
    return archive


def check_count(file: str, count: int, most: int, what: str) -> None:
    if count > most:
        remedy = "Check that it is the right file, and remove what the assessment does not need."
        raise InputError(Problem(file, f"it has more than {most:,} {what}", remedy))


def _check_bytes(path: Path, size: int, verb: str) -> None:
    if size > MOST_BYTES:
        message = f"it {verb} {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB"
        raise InputError(Problem(path.name, message, "Check that it is the right file."))
