"""A fingerprint of the code behind a rule or a kernel, so that an upgrade never serves stale
results. It follows the imports, so no list of files has to be kept up."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ringdike import __version__

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)
_LOADED = {
    PACKAGE / "mechanisms/__init__.py": "mechanisms/*.py",
    PACKAGE / "plots/catalogue.py": "plots/*.py",
    PACKAGE / "report/page.py": "report/templates/**/*.*",
    PACKAGE / "report/pdf.py": "report/templates/report.typ",
}
"""What a module opens by name, and does not import."""
_NUMERICAL = ("numba", "numpy", "scipy")
_LIBRARIES = {
    *_NUMERICAL,
    *("geopandas", "jinja2", "matplotlib", "openpyxl", "pandas"),
    *("pydantic", "pyogrio", "pyproj", "shapely", "typst", "xlrd"),
}


def code_digest(*files: Path) -> str:
    """Of these files, all of the package that they use, and the versions of their libraries."""
    used = files_behind(files)
    libraries = _LIBRARIES & {name for file in used for name in _imports(file)[1]}
    versions = " ".join(map(_version, sorted(libraries))).encode()
    return _digest([versions, *sorted(map(_checksum, used))])


def source_digest(file: Path) -> str:
    """The same without the libraries."""
    return _digest(sorted(map(_checksum, files_behind([file]))))


def file_digest(paths: Iterable[Path]) -> str:
    return _digest(path.read_bytes() for path in paths)


def software() -> dict[str, str]:
    """The versions that decide a result, and a digest of all code that computes one."""
    versions = {name: _version(name) for name in (*_NUMERICAL, "pandas", "snakemake")}
    code = code_digest(PACKAGE / "stages/assess.py")
    return {"ringdike": __version__, "code": code, **versions}


def files_behind(files: Iterable[Path]) -> set[Path]:
    found, waiting = set[Path](), list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _imports(file)[0]
    return found


@cache
def _imports(file: Path) -> tuple[list[Path], set[str]]:
    """The package's files that this one names, also within a function, and the other packages."""
    if file.suffix != ".py":
        return [], set()
    modules = set()
    for module, names, whole in _IMPORT.findall(file.read_text("utf-8")):
        modules |= {module or whole, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    parts = [module.split(".") for module in modules]
    own = {tuple(p[1:n]) for p in parts if p[0] == "ringdike" for n in range(1, len(p) + 1)}
    files = [found for path in own if (found := _module_file(path))]
    files += PACKAGE.glob(_LOADED[file]) if file in _LOADED else []
    return files, {p[0] for p in parts}


@cache
def _module_file(path: tuple[str, ...]) -> Path | None:
    place = PACKAGE.joinpath(*path)
    return next((f for f in (place / "__init__.py", place.with_suffix(".py")) if f.is_file()), None)


@cache
def _checksum(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


@cache
def _version(library: str) -> str:
    from importlib.metadata import version

    return version(library)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
