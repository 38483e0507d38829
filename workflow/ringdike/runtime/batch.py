"""A batch of sections in one job. Each has its own file, and is computed only if that is stale."""

import hashlib
import json
import multiprocessing
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ringdike.errors import InputError
from ringdike.model.section import Section
from ringdike.results.stored import SECTIONS, Kind
from ringdike.runtime.logs import JobError
from ringdike.runtime.membership import check_owner
from ringdike.runtime.parts import PLAN, STAMPS
from ringdike.support import news
from ringdike.support.files import checksum, file_key, read_json, write_json

Compute = Callable[[Section], Any]


@dataclass(frozen=True)
class Failure:
    """Without `details` the cause lies in the input."""

    cause: str
    details: str = ""


def compute_batch(
    batch: str,
    receipt: str,
    stage: Kind[Any],
    settings: Mapping[str, Any],
    compute: Compute,
    more: Mapping[str, Any] | None = None,
) -> list[str]:
    """Writes each section's file, and returns lines for the log. `settings` is all besides the
    section that decides the result, and `more` adds to it by section. A section that fails does
    not stop the others."""
    common, added = _digest(json.dumps(settings, default=str)), more or {}
    sources = {
        name: [_digest(own + common), _digest(str(added.get(name, "")))]
        for name, own in read_json(batch)["sections"].items()
    }
    stale = [name for name, source in sources.items() if not _is_fresh(stage, name, source)]
    news.tell(news.BEGUN, stage.place, common)
    failed = []
    for name, outcome in zip(stale, _outcomes(stale, compute), strict=True):
        check_owner(Path())
        if isinstance(outcome, Failure):
            failed.append(outcome)
            continue
        result, stamp = _files(stage, name)
        stage.write(result, outcome, section=name)
        write_json(stamp, {"source": sources[name], "result": checksum(result)})
        news.tell(news.DONE, stage.place)
    if failed:
        causes = "\n".join(failure.cause for failure in failed)
        details = "\n".join(failure.details for failure in failed).strip()
        raise JobError(f"{causes}\n\n{details}") if details else InputError(causes)
    write_json(receipt, {"sections": [read_json(_files(stage, name)[1]) for name in sources]})
    return [f"Computed {len(stale)} of {len(sources)} sections.", *stale]


def count_outdated(build: Path, stage: str, settings: str) -> int:
    """In all batches: the sections that were not computed as they are, with these settings."""
    count = 0
    for key in read_json(build / PLAN / "rings.json")["rings"]:
        for batch in (build / PLAN / key).glob("batch-*.json"):
            for name, own in read_json(batch)["sections"].items():
                try:
                    source = read_json(build / STAMPS / stage / f"{file_key(name)}.json")["source"]
                except (FileNotFoundError, ValueError):
                    source = ""
                count += _digest(own + settings) not in source
    return count


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _files(stage: Kind[Any], name: str) -> tuple[Path, Path]:
    result = stage.path(name)
    return result, STAMPS / stage.place / f"{file_key(name)}.json"


def _is_fresh(stage: Kind[Any], name: str, source: list[str]) -> bool:
    result, stamp = _files(stage, name)
    try:
        return read_json(stamp) == {"source": source, "result": checksum(result)}
    except (FileNotFoundError, ValueError):
        return False


def _outcomes(names: list[str], compute: Compute) -> Iterator[Any | Failure]:
    """From a worker, so that even a section that crashes it is named, and the rest go on."""
    if sys.platform != "linux":  # elsewhere a fork is unsafe or missing
        yield from (_outcome(name, compute) for name in names)
        return
    waiting = list(names)
    while waiting:
        ours, theirs = multiprocessing.Pipe(duplex=False)
        arguments = waiting, compute, ours, theirs
        worker = multiprocessing.get_context("fork").Process(target=_work, args=arguments)
        worker.start()
        theirs.close()
        try:
            while waiting:
                outcome = ours.recv()
                waiting.pop(0)
                if not waiting:
                    worker.join()
                yield outcome
        except (EOFError, OSError):
            worker.join()
            code = worker.exitcode or 0
            how = signal.strsignal(-code) if code < 0 else f"status {code}"
            cause = f"Section {waiting.pop(0)}: its computation crashed or ran out of memory"
            yield Failure(f"{cause} ({how}).", f"The worker's exit code was {code}.")
        finally:
            worker.kill()
            ours.close()


def _work(names: list[str], compute: Compute, parents: Connection, pipe: Connection) -> None:
    parents.close()  # so that sending fails once the job is gone
    for name in names:
        pipe.send(_outcome(name, compute))


def _outcome(name: str, compute: Compute) -> Any | Failure:
    try:
        return compute(SECTIONS.read(SECTIONS.path(name)))
    except InputError as error:
        text = str(error)
        return Failure(text if text.startswith(f"Section {name}") else f"Section {name}: {text}")
    except Exception as error:  # a user's mechanism may raise anything
        place = ", ".join([f"Section {name}", *getattr(error, "__notes__", ())])
        words = " ".join(str(error).split())
        return Failure(f"{place}: {type(error).__name__}: {words}", traceback.format_exc())
