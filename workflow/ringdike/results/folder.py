"""A results folder, read on demand. Opening one runs none of its owner's code."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import yaml

from ringdike.config.keys import Config
from ringdike.errors import InputError, Problem
from ringdike.model.traits import Traits
from ringdike.results.store import Results
from ringdike.results.stored import REGION, Kind
from ringdike.results.tables import TABLES
from ringdike.support.files import UNFINISHED, read_json

CONFIG = "inputs/config.yaml"
_Content = TypeVar("_Content")


class Folder(Results):
    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        config = Config.model_validate(yaml.safe_load((self.folder / CONFIG).read_bytes()))
        region = REGION.read(self.folder / REGION.path())
        super().__init__(config, replace(region, mechanisms=region.mechanisms or _traits(config)))

    @classmethod
    def opened(cls, folder: str | Path) -> "Folder":
        """One that a run has finished."""
        if Path(folder, UNFINISHED).exists():
            message = "a run stopped while it replaced these results"
            raise InputError(Problem(str(folder), message, "Give its command again."))
        tables = [f"tables/{name}.csv" for name, table in TABLES.items() if table.essential]
        for name in (REGION.path().as_posix(), CONFIG, *tables):
            if not Path(folder, name).is_file():
                message = f"these are no whole results: {name} is missing"
                remedy = "Give the folder that `ringdike run` wrote, or finish that run."
                raise InputError(Problem(str(folder), message, remedy))
        try:
            return cls(folder)
        except InputError:
            raise
        except (ValueError, KeyError, yaml.YAMLError) as error:
            message = "these results are damaged, or come from a later ringdike"
            raise InputError(Problem(str(folder), message, "`ringdike verify` tells.")) from error

    @cached_property
    def software(self) -> dict[str, str]:
        return read_json(self.folder / "work/software.json")

    def input_file(self, path: Path) -> Path:
        return self.folder / "inputs" / path

    def stored(self, kind: Kind[_Content], name: str) -> _Content:
        path = self.folder / kind.path(name)
        of_format_1 = path.suffix == ".gz" and not path.exists() and path.with_suffix("").exists()
        return kind.read(path.with_suffix("") if of_format_1 else path)

    def source(self, table: str) -> Path | None:
        path = self.folder / "tables" / f"{table}.csv"
        return path if path.is_file() else None


def _traits(config: Config) -> dict[str, Traits]:
    """For a release that did not store them."""
    from ringdike.config.choices import OWN, traits_of

    built_in = {name: block for name, block in config.mechanisms.items() if not block.is_own}
    own = {n: Traits() if block.curves_only else OWN for n, block in config.mechanisms.items()}
    return own | traits_of(config.model_copy(update={"mechanisms": built_in}))
