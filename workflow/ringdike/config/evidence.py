"""The configuration's `evidence`: what the dike has held, and what its piezometers show."""

from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator

from ringdike.config.gauges import Gauge
from ringdike.config.options import Level, Options, located


class Logger(Options):
    """A series of levels, in any form that [a gauge's file](../docs/gauge-files.md) may have."""

    file: Path = Field(description="Relative to `inputs.folder`.")
    column: str | None = Field(default=None, description="Its heading, if there are several.")
    sheet: str | None = Field(default=None, description="In a workbook with several.")
    unit: Literal["m", "dm", "cm", "mm", "ft"] | None = Field(
        default=None, description="By default the file's."
    )
    datum_m: Level = Field(default=0.0, description="The height of its zero.")
    date_order: Literal["dmy", "mdy"] | None = Field(
        default=None, description="Where the dates leave it in doubt."
    )

    def as_gauge(self) -> Gauge:
        own = {key: getattr(self, key) for key in Logger.model_fields}
        return Gauge(**own, quantity="level")


class Piezometer(Logger):
    """Where its filter is, and the file of its heads."""

    dike: str | None = Field(default=None, description="Needed if there are several.")
    chainage_m: float = Field(description="Along the dike.")
    behind_toe_m: float = Field(
        ge=-500, le=5000, description="From the inner toe; negative under the dike."
    )
    filter_level_m: Level = Field(description="The middle of the filter.")


class Evidence(Options):
    """With this block, `survived.csv` and `incidents.csv` update the result."""

    survived: Literal["record", "listed"] = Field(
        default="listed",
        description="With `record`, the ring has also held every flood of its gauge record.",
    )
    piezometers: dict[str, Piezometer] = Field(default={}, description="By name.")
    river: Logger | None = Field(
        default=None,
        description="The river's levels in the time of the piezometers' readings. By default the "
        "file of each section's gauge, which must then be a series of levels.",
    )
    response_error: float = Field(
        default=0.03,
        ge=0,
        le=1,
        description="The standard deviation by which blanket theory may miss a piezometer's "
        "response, even with the right soil. The default is assumed.",
    )

    @field_validator("piezometers", mode="before")
    @classmethod
    def named_in_text(cls, given: object) -> object:
        return {str(name): own for name, own in given.items()} if isinstance(given, dict) else given

    @property
    def loggers(self) -> list[Logger]:
        return [*self.piezometers.values(), *([self.river] if self.river else [])]

    def within(self, folder: Path) -> "Evidence":
        def moved(own: Logger) -> Logger:
            return own.model_copy(update={"file": located(folder, own.file)})

        listed = {name: moved(own) for name, own in self.piezometers.items()}
        return self.model_copy(
            update={"piezometers": listed, "river": self.river and moved(self.river)}
        )
