"""Jobs forked from one process that has imported the libraries, which takes longer than most jobs.

Each job is still a process of its own. The server has no threads, computes nothing, and ends when
the last process that holds its socket does.
"""

import gc
import multiprocessing
import os
import runpy
import select
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any, NoReturn

SERVER = "RINGDIKE_SERVER"
"""The environment variable that tells the scheduler its end of the socket."""
ONE_THREAD = {
    **{f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")},
    **{"RAYON_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"},
}
"""The cores are shared out by running jobs side by side."""


def start_server(module: str) -> socket.socket:
    """A fork of this process that imports the module. It holds this one's open files, and so must
    start before any lock is taken."""
    ours, theirs = socket.socketpair()
    sys.stdout.flush()
    if not os.fork():
        try:
            ours.close()
            serve(theirs, module)
        finally:
            os._exit(0)
    theirs.close()
    return ours


def run_warm(
    server: socket.socket,
    function: Callable[..., Any],
    *arguments: Any,
    streams: tuple[int, int] = (1, 2),
    watched: Callable[[int], AbstractContextManager[Any]] = nullcontext,
) -> int | None:
    """The exit code of a process that calls the function, in this one's folder and environment.
    None if the server is gone. `watched` is given the process's id."""
    ours, theirs = multiprocessing.Pipe()
    with ours:
        try:
            with theirs:
                socket.send_fds(server, [b"."], [theirs.fileno(), *streams])
            ours.send((os.getcwd(), dict(os.environ), function, arguments))  # noqa: PTH109
            pid = ours.recv()
        except (EOFError, OSError):
            return None
        with watched(pid), suppress(EOFError, OSError):
            return int(ours.recv())
    return 1


def run_script(path: str) -> None:
    runpy.run_path(path, run_name="__main__")


def serve(requests: socket.socket, module: str) -> None:
    """It keeps no stream open, so that whoever reads the command's output need not wait for it.
    If the module has `STEPS`, it takes those whenever no job is waiting."""
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    for ignored in (signal.SIGINT, signal.SIGCHLD):
        signal.signal(ignored, signal.SIG_IGN)
    gc.disable()  # little of what a library loads is garbage
    steps = list(getattr(import_module(module), "STEPS", ()))
    while True:
        while steps and not select.select([requests], [], [], 0)[0]:
            steps.pop(0)()
        if not (files := socket.recv_fds(requests, 1, 3)[1]):
            return
        gc.freeze()
        if not os.fork():
            gc.enable()
            requests.close()
            _attend(Connection(files[0]), files[1:])
        for file in files:
            os.close(file)


def _attend(client: Connection, streams: list[int]) -> NoReturn:
    """Outlives the job, to tell how it has ended."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        job = multiprocessing.get_context("fork").Process(
            target=_work, args=(streams, *client.recv())
        )
        job.start()
        client.send(job.pid)
        job.join()
        client.send(job.exitcode)
    finally:
        os._exit(0)


def _work(
    streams: list[int],
    folder: str,
    environment: dict[str, str],
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for number, stream in enumerate(streams, 1):
        os.dup2(stream, number)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    function(*arguments)
