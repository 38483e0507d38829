"""A job's side of the claim on a results folder: it works only while its run owns the folder."""

import os
from pathlib import Path

from ringdike.errors import InputError
from ringdike.support.files import read_json
from ringdike.support.locking import Lock

TOKEN, OWNER, JOBS_LOCK = "RINGDIKE_TOKEN", "owner.json", "jobs.lock"
_held: list[Lock] = []


def join_run(build: Path) -> None:
    """For as long as this process lives, no later run starts."""
    _held.append(lock := Lock(build / JOBS_LOCK))
    lock.take(shared=True)
    check_owner(build)


def check_owner(build: Path) -> None:
    if read_json(build / OWNER)["token"] != os.environ.get(TOKEN):
        raise InputError("A later run has taken over the results folder, so this one stops.")
