"""Seeded damage to every kind of file that ringdike reads. A reader may give a result or an
InputError with a message, and nothing else."""

import io
import random
import re
import shutil
import sqlite3
import traceback
import warnings
import zipfile
from contextlib import closing
from pathlib import Path

from ground import stix_files
from helpers.commands import TINY
from helpers.vrtool_database import TABLES, write_database

from ringdike.config.gauges import Gauge
from ringdike.errors import InputError
from ringdike.ground.case import read_case as read_slope
from ringdike.ground.case_keys import read_keys
from ringdike.inputs.assessment import load
from ringdike.inputs.formats.stix.calculations import list_calculations
from ringdike.inputs.formats.stix.model import read_model
from ringdike.inputs.formats.stix.parts import Parts
from ringdike.inputs.formats.vrtool.folder import Folder
from ringdike.inputs.gauges.forecast import read_peaks
from ringdike.inputs.gauges.record import read_gauge
from ringdike.inputs.synthetic import synthetic_region
from ringdike.reliability.case import read_case as read_reliability
from ringdike.support.limits import open_archive

DATA, RESOURCES = TINY.parent, TINY.parents[2] / "resources"
AWKWARD = (
    *("", " ", "0", "-1", "-0", "0.5", "1e308", "1e-320", "1e999", "9" * 30, "nan", "inf", "NaN"),
    *("null", "true", "[]", "{}", '""', '"x"', "[1]", "[[]]", "x", "*", "1~0", "1 ± -1", "5%"),
    *("1,5", "1:0", "1/0", "½", "²", "堤", "\0", '"', "2020-02-30", "0+000", "=1+1", "x" * 300),
)
_TOKEN = re.compile(rb"[^\s,;:\[\]{}<>]+")
_NUMBER = re.compile(rb"-?\d+\.?\d*")


def damaged(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.9:
        return _damaged_archive(data, rng)
    for _ in range(rng.choice((1, 1, 1, 2, 4))):
        data = rng.choice((_token, _token, _number, _number, _line, _bytes))(data or b"0", rng)
    return data


def _token(data, rng, pattern=_TOKEN):
    if not (found := list(pattern.finditer(data))):
        return data
    start, end = rng.choice(found).span()
    other = rng.choice(found)[0] if rng.random() < 0.3 else rng.choice(AWKWARD).encode()
    return data[:start] + other + data[end:]


def _number(data, rng):
    return _token(data, rng, _NUMBER)


def _line(data, rng):
    lines = data.splitlines(keepends=True)
    i, j = sorted(rng.randrange(len(lines)) for _ in range(2))
    return b"".join(
        rng.choice((lines[:i] + lines[i + 1 :], lines[: j + 1] + lines[i:], lines[:i], lines[::-1]))
    )


def _bytes(data, rng):
    at = rng.randrange(len(data))
    return data[:at] + rng.randbytes(rng.randrange(3)) + data[at + rng.choice((0, 1, 9, 10**9)) :]


def _damaged_archive(data, rng):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(new := io.BytesIO(), "w") as out:
        victim = rng.choice(old.namelist())
        for name in old.namelist():
            if name != victim or rng.random() < 0.9:
                content = old.read(name)
                out.writestr(name, damaged(content, rng) if name == victim else content)
    return new.getvalue()


def _damaged_database(path, rng):
    table = rng.choice(list(TABLES))
    name, column = table.split("(")[0], rng.choice(re.findall(r"\w+", table)[1:])
    value, row = rng.choice((None, 0, -1, 1e308, 3, b"\xff", *AWKWARD)), rng.randint(1, 4)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"UPDATE {name} SET {column} = ? WHERE rowid = ?", (value, row))


def _assessment(folder):
    load(folder / "config.yaml")


def _copied(*sources):
    def prepare(folder):
        for source in sources:
            shutil.copytree(source, folder, dirs_exist_ok=True)
        for config in folder.glob("config.yaml"):
            config.write_text(re.sub(r"\.\./\w+", ".", config.read_text("utf-8")), "utf-8")

    return prepare


def _region(folder):
    for name, content in synthetic_region(4, 2, 1).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)


def _stix(file):
    with open_archive(file) as archive:
        parts = Parts(archive, file.name)
    for calculation in list_calculations(parts):
        read_model(parts, calculation)


def _peaks(folder):
    (folder / "peaks.csv").write_text("member,level_m\n1,13.2\n2,13.5\n3,14.1\n")


ASSESSMENTS = {
    "tiny": _copied(TINY),
    "systems": _copied(DATA / "systems"),
    "decisions": _copied(TINY, DATA / "decisions"),
    "region": _region,
    **{
        name: _copied(RESOURCES / name)
        for name in ("starter", "chiuliao", "coast", "dual-criterion", "dyje", "red-river")
    },
}
FILES = {
    "gauge": (_copied(DATA / "gauges"), lambda file: read_gauge(Gauge(file=file))),
    "slope": (_copied(DATA / "slope"), read_slope),
    "seepage": (_copied(DATA / "seepage"), read_keys),
    "reliability": (_copied(DATA / "reliability"), read_reliability),
    "forecast": (_peaks, read_peaks),
    "stix": (lambda folder: stix_files.write(folder / "a.stix", stix_files.bank()), _stix),
    "vrtool": (lambda folder: write_database(folder / "a.db"), lambda f: Folder(f, None).files()),
}
READERS = {
    name: (prepare, lambda file: _assessment(next(p for p in file.parents if p.name == "case")))
    for name, prepare in ASSESSMENTS.items()
} | FILES


def fuzz(name, scratch, seeds):
    """The number of results and of refusals, and for anything else its seed, file and traceback."""
    (prepare, read), folder = READERS[name], Path(scratch, name, "case")
    folder.mkdir(parents=True)
    prepare(folder)
    files = [f for f in sorted(folder.rglob("*.*")) if f.suffix != ".md"]
    files = [f for f in files if f.suffix == ".json"] or files
    read(files[0])
    results, refusals, crashes = 0, 0, []
    for seed in seeds:
        rng = random.Random(seed)
        file = rng.choice(files)
        sound = file.read_bytes()
        if file.suffix == ".db" and rng.random() < 0.8:
            _damaged_database(file, rng)
        else:
            file.write_bytes(damaged(sound, rng))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                read(file)
            results += 1
        except InputError as error:
            refusals += 1
            crashes += [(seed, file.name, "no message")] * (len(str(error)) < 10)
        except Exception:
            crashes.append((seed, file.name, traceback.format_exc()))
        file.write_bytes(sound)
    return results, refusals, crashes
