"""Numba kernels that compile once, with a cache on disk that many jobs and machines can share.

Numba notices a change in a kernel's own file, but not in the kernels that it calls, and two jobs
that save at once can swap their entries. So each processor and each state of the source has a
folder of its own, and a lock lets one job compile while the others wait for its result.

Numba has no public way to set either for one function, so this module, and no other, reaches into
its cache. pyproject.toml allows only the versions for which the tests have shown that to work.
"""

import hashlib
import inspect
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.registry import cpu_target

from ringdike.support import news
from ringdike.support.cache import cache_for
from ringdike.support.digest import source_digest
from ringdike.support.locking import Lock

_config: Any = numba.config
_held: list[Lock] = []


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`numba.njit` with these options, cached on disk if any folder can be written."""

    def decorate(function: Callable[..., Any]) -> Any:
        dispatcher: Any = numba.njit(error_model="numpy", **options)(function)
        if not _config.DISABLE_JIT and (folder := cache_folder(inspect.getfile(function))):
            dispatcher._cache = shared = _SharedCache(function, folder)
            dispatcher.compile = shared.guarded(dispatcher.compile)
        return dispatcher

    return decorate


kernel = compiled()


def prepare_compiler() -> None:
    """The second of imports that precedes a process's first kernel, even one from the cache."""
    cpu_target.target_context.refresh()


class _SharedCache(FunctionCache):
    """A damaged entry is compiled anew, and one that cannot be saved is still used."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self.machine, self.scopes = folder.parent, list[ExitStack]()
        usual, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            _config.CACHE_DIR = usual
        # The folder stands for the source, so its place and its date need not count.
        self._cache_file = IndexDataCacheFile(str(folder), self._impl.filename_base, None)

    def guarded(self, compile_: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """A lock that a miss takes is held until the kernel is compiled and saved."""

        def compile_once(signature: Any) -> Any:
            self.scopes.append(ExitStack())
            try:
                return compile_(signature)
            finally:
                self.scopes.pop().close()

        return compile_once

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if found := self._sound(sig, target_context):
            return found
        with suppress(OSError):
            self.scopes[-1].enter_context(_alone(self.machine))
        if not (found := self._sound(sig, target_context)):
            news.tell(news.COMPILING)
            self.scopes[-1].callback(news.tell, news.COMPILED)
        return found

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            try:
                super().save_overload(sig, data)
            except OSError:
                raise
            except Exception:  # a damaged index
                self.flush()
                super().save_overload(sig, data)

    def _sound(self, sig: Any, target_context: Any) -> Any:
        try:
            found = super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file may raise anything
            return None
        # Numba writes the index first, so after a kill it can point to an older entry.
        return found if found and found.signature.args == tuple(sig) else None


@contextmanager
def _alone(folder: Path) -> Iterator[None]:
    """A kernel compiles those that it calls, so the lock may be ours already."""
    if _held:
        yield
        return
    _held.append(Lock(folder / "lock"))
    try:
        _held[0].take()
        yield
    finally:
        _held.pop().release()


@cache
def cache_folder(source: str) -> Path | None:
    home = _machine_folder()
    return home and home / source_digest(Path(source))


@cache
def _machine_folder() -> Path | None:
    codegen = cpu_target.target_context.codegen()
    machine = hashlib.sha256(repr((numba.__version__, codegen.magic_tuple())).encode())
    return cache_for(machine.hexdigest()[:16], _config.CACHE_DIR)
