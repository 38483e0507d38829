"""Where what is made once is kept: the kernels, the report's templates, Sobol's points."""

import getpass
import os
import tempfile
from contextlib import suppress
from pathlib import Path


def cache_for(name: str, chosen: str | None = None) -> Path | None:
    """A folder that can be written, in the `chosen` one if possible."""
    for root in (lambda: Path(chosen) if chosen else _usual_root(), _private_temporary_root):
        with suppress(OSError, RuntimeError, KeyError):  # the last two: a user without a home
            folder = root() / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _usual_root() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ringdike"


def _private_temporary_root() -> Path:
    """The cache holds code, so nobody else may be able to write there."""
    root = Path(tempfile.gettempdir(), f"ringdike-{getpass.getuser()}")
    root.mkdir(mode=0o700, exist_ok=True)
    found = root.lstat()
    if os.name == "posix" and (found.st_uid != os.getuid() or found.st_mode & 0o077):
        raise PermissionError(root)
    return root
