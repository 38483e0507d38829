"""Copies of the inputs, with a configuration that finds them, so a results folder stands alone."""

import shutil
from pathlib import Path
from typing import Any

import yaml

from ringdike.config.keys import Config
from ringdike.errors import InputError
from ringdike.support.files import checksum


def input_files(config: Config) -> list[Path]:
    """Every file that the assessment reads, but for its configuration."""
    found = config.table_files() + config.report.files()
    if config.flooding:
        found += config.flooding.land_files() + config.flooding.exposure_files()
    for gauge in config.gauges.values():
        found += [value for _, value in gauge if isinstance(value, Path)]
    for options in config.mechanisms.values():
        source = (options.python or "").rpartition(":")[0]
        found += [Path(options.folder or "", source)] if source.endswith(".py") else []
    return list(dict.fromkeys(found))


def refuse_changed(checksums: dict[Path, str]) -> None:
    """Some jobs may have read the old content and some the new."""
    for file, before in checksums.items():
        if not file.is_file() or checksum(file) != before:
            raise InputError(f"{file} was changed during the run. Run again.")


def copy_names(files: list[Path]) -> dict[Path, Path]:
    """A file keeps its name. One whose name is taken goes into a numbered folder."""
    names: dict[Path, Path] = {}
    taken = {"config.yaml"}
    for file in files:
        places = (Path(str(n) if n > 1 else "", file.name) for n in range(1, len(files) + 3))
        names[file] = next(place for place in places if place.as_posix().casefold() not in taken)
        taken.add(names[file].as_posix().casefold())
    return names


def resolved(config: Config) -> dict[str, Any]:
    """Every key with its value, and paths that lead to the copies."""
    names = copy_names(input_files(config))

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(own) for key, own in value.items() if own is not None}
        if isinstance(value, list | tuple):
            return list(map(plain, value))
        return names.get(value, Path(value.name)).as_posix() if isinstance(value, Path) else value

    settings = plain(config.model_dump())
    settings["inputs"]["folder"] = "."
    for name, options in settings["mechanisms"].items():
        source, _, class_name = options.get("python", "").rpartition(":")
        if options.pop("folder", None) is not None and source.endswith(".py"):
            copy = names[Path(config.mechanisms[name].folder or "", source)]
            options["python"] = f"{copy.as_posix()}:{class_name}"
    return settings


def record_inputs(config: Config, folder: Path) -> None:
    for file, name in copy_names(input_files(config)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, folder / name)
    text = yaml.safe_dump(resolved(config), sort_keys=False, allow_unicode=True)
    (folder / "config.yaml").write_text(text, encoding="utf-8", newline="\n")
