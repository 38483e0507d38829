"""All that the rules' scripts use, for the process that forks their jobs."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from ringdike.mechanisms import built_in
from ringdike.support.compiled import prepare_compiler


def _imports(*names: str) -> list[Callable[[], object]]:
    return [partial(import_module, name) for name in names]


STEPS = [
    *_imports("snakemake.iocontainers", "ringdike.stages.flood_fits", "ringdike.runtime.ingest"),
    *_imports("ringdike.fragility.outcomes", "ringdike.runtime.batch"),
    prepare_compiler,
    *_imports(*(f"ringdike.mechanisms.{name}" for name in built_in())),
    *_imports("ringdike.stages.assess", "ringdike.report.page", "ringdike.report.workbook"),
    *_imports("ringdike.report.map", "ringdike.report.pdf", "ringdike.plots.canvas"),
]
"""In the order in which a run needs them."""
