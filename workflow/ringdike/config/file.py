"""From config.yaml to a configuration with absolute paths, or to all of its problems."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import (
    ValidationError,
)

from ringdike.config.choices import checked_block, traits_of
from ringdike.config.gauges import Gauge
from ringdike.config.inputs import Inputs
from ringdike.config.keys import USUAL, Config
from ringdike.config.mechanisms import MechanismOptions, fill_empty_options
from ringdike.config.options import located
from ringdike.config.yaml_text import Key, explain, parse_yaml, plain
from ringdike.errors import InputError, Problem, in_order, suggest
from ringdike.mechanisms import built_in, class_of


def load_config(path: str | Path) -> Config:
    """The configuration with absolute paths, or an InputError with all of its problems."""
    config, problems = read_config(Path(path))
    if problems or config is None:
        raise InputError(problems)
    return config


def read_config(path: Path) -> tuple[Config | None, list[Problem]]:
    """The configuration and its problems.

    With problems, the configuration is good only for finding the input files, or is None.
    """
    lines: dict[Key, int] = {}
    problems: list[Problem] = []
    try:
        data = plain(parse_yaml(path), (), lines, problems, path.name)
    except InputError as error:
        return None, error.problems
    data = {key: value for key, value in data.items() if value is not None}
    config: Config | None
    try:
        config = Config.model_validate(data)
    except ValidationError as error:
        problems += explain(error, Config.model_json_schema(), lines, path.name)
        config = salvage(data)
    base = path.absolute().parent
    mechanisms, faulty = read_mechanisms(data, base, lines, path.name)
    if faulty:
        problems, config = problems + faulty, salvage(data)
    elif config and config.name:
        config = with_grade_limits(config.model_copy(update={"mechanisms": mechanisms}))
    config = config and with_absolute_paths(config, base)
    if config and config.report.logo and (fault := picture_fault(config.report.logo)):
        remedy = "Give a PNG, JPEG or SVG file."
        problems.append(Problem(path.name, fault, remedy, lines.get(("report", "logo"))))
    return config, in_order(problems)


def picture_fault(path: Path) -> str | None:
    signs = {".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8", ".svg": b"<svg"}
    if not path.is_file():
        return f"the logo {path.name} does not exist"
    sign = signs.get(path.suffix.lower())
    return None if sign and sign in path.read_bytes() else f"{path.name} is no such picture"


def read_mechanisms(
    data: dict[str, Any], base: Path, lines: dict[Key, int], file: str
) -> tuple[dict[str, MechanismOptions], list[Problem]]:
    """With what only the mechanisms themselves can tell. Pydantic has named any other fault."""
    listed = fill_empty_options(data.get("mechanisms") or list(USUAL))
    blocks, found, problems = listed if isinstance(listed, dict) else {}, {}, []
    for name, block in blocks.items():
        if not isinstance(block, dict):
            continue
        try:
            own = block | {"folder": base} if block.get("python") else block
            with suppress(ValidationError):
                found[name] = checked_block(name, own, lines, file)
        except InputError as error:
            problems += error.problems
    known = {*built_in(), *blocks}
    for place, line in lines.items():
        if place[:-1] == ("grades", "safety_factor") and (name := str(place[-1])) not in known:
            message = f"unknown key 'grades.safety_factor.{name}'"
            problems.append(Problem(file, message, suggest(name, known), line))
    order = sorted(found, key=lambda name: class_of(name, found[name].for_curve()).place)
    return {name: found[name] for name in order}, problems


def with_grade_limits(config: Config) -> Config:
    """Those of the listed mechanisms: as given, or else each one's usual."""
    given, traits = config.grades.safety_factor, traits_of(config)
    limits = {name: given.get(name, traits[name].grade_limits) for name in config.mechanisms}
    own = {"safety_factor": {name: pair for name, pair in limits.items() if pair}}
    return config.model_copy(update={"grades": config.grades.model_copy(update=own)})


def salvage(data: dict[str, Any]) -> Config | None:
    """What a faulty configuration still says for certain about its files."""
    try:
        inputs = Inputs.model_validate(data["inputs"])
    except (KeyError, ValidationError):
        return None
    listed = data.get("gauges")
    gauges = {
        name: _salvaged_gauge(gauge)
        for name, gauge in (listed.items() if isinstance(listed, dict) else ())
        if isinstance(gauge, dict) and isinstance(gauge.get("file"), str)
    }
    return Config.model_construct(name="", inputs=inputs, gauges=gauges)


def _salvaged_gauge(given: dict[str, Any]) -> Gauge:
    try:
        return Gauge.model_validate(given)
    except ValidationError:
        return Gauge(file=Path(given["file"]))


def with_absolute_paths(config: Config, base: Path) -> Config:
    folder = located(base, config.inputs.folder).resolve()
    files = {key: located(folder, path) for key, path in config.inputs.files().items()}
    inputs = config.inputs.model_copy(update={"folder": folder, **files})
    gauges = {name: gauge.within(folder) for name, gauge in config.gauges.items()}
    report = config.report.within(folder)
    evidence = config.evidence and config.evidence.within(folder)
    moved = {"inputs": inputs, "gauges": gauges, "report": report, "evidence": evidence}
    flooding = config.flooding and config.flooding.within(folder)
    return config.model_copy(update=moved | {"flooding": flooding})
