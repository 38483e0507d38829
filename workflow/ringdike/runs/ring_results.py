"""One ring of a region, read as if it were all the results."""

from functools import cached_property
from pathlib import Path

from ringdike import __version__
from ringdike.report.results import Results, Stored
from ringdike.runs.parts import Part

_OF_THE_REGION = ("ageing_fits", "soil_statistics")


class RingResults(Results):
    """It opens nothing that changes with another ring, so an edit there leaves its page alone."""

    def __init__(self, part: Part, settings: Stored) -> None:
        super().__init__(".")
        self.part, self.region = part, part.assessment["name"]
        self.settings, self.software = settings, {"ringdike": __version__}

    @cached_property
    def assessment(self) -> Stored:
        return self.part.assessment | {"name": self.part.plan["name"]}

    def table_file(self, name: str) -> Path:
        if name in _OF_THE_REGION:
            return super().table_file(name)
        return (self.part.folder if name == "inputs" else self.part.tables) / f"{name}.csv"
