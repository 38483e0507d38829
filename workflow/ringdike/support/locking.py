"""File locks that the system lifts when their process dies, so that none is ever stale."""

import errno
import sys
from pathlib import Path
from typing import BinaryIO


class Lock:
    """Where the file system has no locks, taking one succeeds, and `real` is false."""

    def __init__(self, path: Path) -> None:
        self.file: BinaryIO = path.open("a+b")
        self.real = sys.platform != "win32"

    def take(self, shared: bool = False, wait: bool = True) -> bool:
        """False if another process holds it and `wait` is false."""
        if not self.real:
            return True
        import fcntl

        try:
            kind = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
            fcntl.flock(self.file, kind if wait else kind | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
            self.real = False
        return True

    def release(self) -> None:
        self.file.close()
