"""A user's own mechanism, from a Python file or an installed package."""

import hashlib
import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from ringdike.errors import InputError
from ringdike.limit_states.mechanism import Mechanism, Options


def own_class(place: str, folder: str) -> type[Mechanism]:
    """`place` is file.py:Class, relative to `folder`, or package.module:Class."""
    source, _, name = place.rpartition(":")
    try:
        path = Path(folder, source)
        module = _run(path, path.read_bytes()) if source.endswith(".py") else import_module(source)
    except Exception as error:  # the user's code may raise anything
        raise InputError(f"{source} cannot be loaded ({type(error).__name__}: {error})") from None
    found = getattr(module, name, None)
    if not (isinstance(found, type) and issubclass(found, Mechanism)):
        raise InputError(f"{source} has no class {name} that derives from ringdike.api.Mechanism")
    return found


@cache
def _run(path: Path, code: bytes) -> ModuleType:
    """Compiled afresh, since a cached copy can outlive an edit made within the same second."""
    name = f"ringdike_own_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
    spec = spec_from_file_location(name, path)
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    exec(compile(code, path, "exec"), vars(module))
    return module


def own_sources(options: Options) -> list[Path]:
    """The files whose content decides a user's mechanism: one, or all of its package."""
    source = (options.get("python") or "").rpartition(":")[0]
    if not source or source.endswith(".py"):
        return [Path(options["folder"], source)] if source else []
    spec = find_spec(source.partition(".")[0])
    assert spec is not None
    folders = spec.submodule_search_locations
    if folders is None:
        return [Path(str(spec.origin))]
    return sorted(file for folder in folders for file in Path(folder).rglob("*.py"))
