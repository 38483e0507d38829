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
from ringdike.runs.logs import JobError
from ringdike.runs.membership import check_owner
from ringdike.runs.parts import SECTIONS
from ringdike.section import Section
from ringdike.storage import checksum, file_key, read_json, write_json

Stored = dict[str, Any]
Compute = Callable[[Section], Stored]


@dataclass(frozen=True)
class Failure:
    """Without `details` the cause lies in the input."""

    cause: str
    details: str = ""


def compute_batch(
    batch: str, receipt: str, stage: str, settings: Mapping[str, Any], compute: Compute
) -> list[str]:
    """Writes work/<stage>/, and returns lines for the log. `settings` is all besides the section
    that decides the result. A section that fails does not stop the others."""
    common = json.dumps(settings, default=str)
    sources = {
        name: hashlib.sha256((own + common).encode()).hexdigest()
        for name, own in read_json(batch)["sections"].items()
    }
    stale = [name for name, source in sources.items() if not _is_fresh(stage, name, source)]
    failed = []
    for name, outcome in zip(stale, _outcomes(stale, compute), strict=True):
        check_owner(Path())
        if isinstance(outcome, Failure):
            failed.append(outcome)
            continue
        result, stamp = _files(stage, name)
        write_json(result, {"section": name, **outcome})
        write_json(stamp, {"source": sources[name], "result": checksum(result)})
    if failed:
        causes = "\n".join(failure.cause for failure in failed)
        details = "\n".join(failure.details for failure in failed).strip()
        raise JobError(f"{causes}\n\n{details}") if details else InputError(causes)
    write_json(receipt, {"sections": [read_json(_files(stage, name)[1]) for name in sources]})
    return [f"Computed {len(stale)} of {len(sources)} sections.", *stale]


def _files(stage: str, name: str) -> tuple[Path, Path]:
    file = f"{file_key(name)}.json"
    return Path("work", stage, file), Path("parts/stamps", stage, file)


def _is_fresh(stage: str, name: str, source: str) -> bool:
    result, stamp = _files(stage, name)
    try:
        return read_json(stamp) == {"source": source, "result": checksum(result)}
    except (FileNotFoundError, ValueError):
        return False


def _outcomes(names: list[str], compute: Compute) -> Iterator[Stored | Failure]:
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


def _outcome(name: str, compute: Compute) -> Stored | Failure:
    try:
        return compute(Section.from_dict(read_json(SECTIONS / f"{file_key(name)}.json")))
    except InputError as error:
        text = str(error)
        return Failure(text if text.startswith(f"Section {name}") else f"Section {name}: {text}")
    except Exception as error:  # a user's mechanism may raise anything
        place = ", ".join([f"Section {name}", *getattr(error, "__notes__", ())])
        words = " ".join(str(error).split())
        return Failure(f"{place}: {type(error).__name__}: {words}", traceback.format_exc())
