"""From config.yaml to a configuration with absolute paths, or to all of its problems."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import (
    ValidationError,
)

from ringdike.errors import InputError, Problem, suggest
from ringdike.inputs.config import SAFETY_FACTORS, Config
from ringdike.inputs.config_gauges import Gauge
from ringdike.inputs.config_inputs import Inputs
from ringdike.inputs.config_mechanisms import (
    Mechanisms,
    Other,
    faults,
    fill_empty_options,
)
from ringdike.inputs.config_options import located
from ringdike.inputs.config_yaml import Key, explain, parse_yaml, plain
from ringdike.inputs.findings import in_order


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
    if faulty := mechanism_problems(data, base, lines, path.name):
        problems, config = problems + faulty, salvage(data)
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


def mechanism_problems(
    data: dict[str, Any], base: Path, lines: dict[Key, int], file: str
) -> list[Problem]:
    """What only the mechanisms themselves can tell. Pydantic has named any other fault."""
    listed = data.get("mechanisms")
    blocks = fill_empty_options(listed) if listed and isinstance(listed, dict | list) else {}
    problems = []
    for name in set(blocks) - set(Mechanisms.__annotations__) if isinstance(blocks, dict) else ():
        with suppress(ValidationError):
            options = Other.model_validate(blocks[name]).model_copy(update={"folder": base})
            for key, fault in faults(name, options).items():
                line = lines.get(("mechanisms", name, key)) or lines.get(("mechanisms", name))
                problems.append(Problem(file, *fault, line))
    known = {*SAFETY_FACTORS, *map(str, blocks)}
    for place, line in lines.items():
        if place[:-1] == ("grades", "safety_factor") and (name := str(place[-1])) not in known:
            message = f"unknown key 'grades.safety_factor.{name}'"
            problems.append(Problem(file, message, suggest(name, known), line))
    return problems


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
    mechanisms = {
        name: own.model_copy(update={"folder": base}) if getattr(own, "python", None) else own
        for name, own in config.mechanisms.items()
    }
    logo = config.report.logo and located(folder, config.report.logo)
    report = config.report.model_copy(update={"logo": logo})
    return config.model_copy(
        update={"inputs": inputs, "gauges": gauges, "mechanisms": mechanisms, "report": report}
    )
