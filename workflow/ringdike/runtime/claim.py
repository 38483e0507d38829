"""One run at a time in a results folder.

A run holds one lock for itself, and all its jobs share a second. Jobs can outlive a run that is
killed, on a cluster even in the queue. The next run therefore puts its own name on the folder,
which makes them stop, and waits for the second lock.
"""

import os
import socket
import sys
import time
import uuid
from contextlib import suppress
from pathlib import Path

from ringdike.errors import InputError, Problem
from ringdike.runtime.folder import open_results, take_stock
from ringdike.runtime.logs import clear_failures, disk_errors
from ringdike.runtime.membership import JOBS_LOCK, OWNER, TOKEN
from ringdike.support.files import BUILD, read_json, write_json
from ringdike.support.locking import Lock

_PATIENCE = 600
_held: list[Lock] = []


def claim(results: Path) -> bool:
    """For as long as this process lives. False if the file system has no locks to vouch for it."""
    with disk_errors(results):
        open_results(results)
        build = results / BUILD
        lock = Lock(build / "run.lock")
        if not lock.take(wait=False):
            remedy = "Wait for it, end it, or give another --out."
            message = f"another run{_owner(build)} is writing here"
            raise InputError(Problem(str(results), message, remedy))
        _held.append(lock)
        os.environ[TOKEN] = token = uuid.uuid4().hex
        write_json(build / OWNER, {"token": token, "host": socket.gethostname(), "id": os.getpid()})
        _outwait_jobs(results)
        take_stock(results)
        clear_failures(results)
    return lock.real


def leave_to_parent() -> None:
    """In a fork, so that the claim still ends with the process that has made it."""
    while _held:
        _held.pop().release()


def _owner(build: Path) -> str:
    with suppress(OSError):
        owner = read_json(build / OWNER)
        return f" (process {owner['id']} on {owner['host']})"
    return ""


def _outwait_jobs(results: Path) -> None:
    lock, start = Lock(results / BUILD / JOBS_LOCK), time.monotonic()
    if not lock.take(wait=False):
        print("Waiting for the jobs of an interrupted run to stop.", file=sys.stderr, flush=True)
    while not lock.take(wait=False):
        if time.monotonic() - start > _PATIENCE:
            message = "jobs of an interrupted run are still writing here"
            raise InputError(Problem(str(results), message, "End them, or give another --out."))
        time.sleep(0.2)
    lock.release()
