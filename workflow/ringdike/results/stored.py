"""The typed objects that a results folder keeps in work/, as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from ringdike.model.curve import Aged, Outcome, Tried
from ringdike.model.flood import Flood
from ringdike.model.flooding import FloodMaps, Losses
from ringdike.model.measures import Measure
from ringdike.model.region import Region
from ringdike.model.section import Section
from ringdike.support.files import file_key, read_json, write_json

_Content = TypeVar("_Content")
PACKED = ".json.gz"
"""For a section's curves, which take most of the room."""


@dataclass(frozen=True)
class Kind(Generic[_Content]):
    """A file in work/, or a folder with one for each name. The content stands under `key`, or
    is the whole file. A field that an earlier release did not store gets its default."""

    place: str
    content: Any
    key: str = ""
    suffix: str = ".json"

    @cached_property
    def _adapter(self) -> TypeAdapter[_Content]:
        return TypeAdapter(self.content)

    def plain(self, content: _Content) -> Any:
        return self._adapter.dump_python(content)

    def path(self, name: str | None = None) -> Path:
        """Within the results folder."""
        return Path("work", self.place, "" if name is None else file_key(name) + self.suffix)

    def write(self, path: str | Path, content: _Content, **labels: str) -> None:
        plain = self.plain(content)
        write_json(path, labels | ({self.key: plain} if self.key else plain))

    def read(self, path: str | Path) -> _Content:
        plain = read_json(path)
        return self._adapter.validate_python(plain[self.key] if self.key else plain)


REGION = Kind[Region]("assessment.json", Region)
MEASURES = Kind[list[Measure]]("measures.json", list[Measure], "measures")
FLOODS = Kind[Flood]("floods", Flood)
SECTIONS = Kind[Section]("sections", Section)
CURVES = Kind[Mapping[str, Outcome]]("fragility", dict[str, Outcome], "mechanisms", PACKED)
AGED = Kind[list[Aged]]("ageing", list[Aged], "curves", PACKED)
TRIED = Kind[dict[str, Tried]]("strengthened", dict[str, Tried], "measures", PACKED)
PAST = Kind[dict[str, dict[str, Outcome]]]("past", dict[str, dict[str, Outcome]], "floods", PACKED)
LOSSES = Kind[Losses]("losses", Losses)
FLOOD_MAPS = Kind[FloodMaps]("flood_maps", FloodMaps)
