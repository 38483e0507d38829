"""What the listed mechanisms declare: their parameters, and the kinds of section that they fit."""

from collections.abc import Collection

from ringdike.errors import suggest
from ringdike.inputs.catalogue import KNOWN_PARAMETERS, Parameter
from ringdike.inputs.cells import Limits
from ringdike.inputs.config import Config
from ringdike.inputs.table import Table
from ringdike.mechanisms.registry import declared, kinds_of


def known_parameters(config: Config) -> dict[str, Parameter]:
    known = dict(KNOWN_PARAMETERS)
    for name, options in config.mechanisms.items():
        mechanism = declared(name, options.model_dump(mode="json"))
        for key, given in mechanism.parameters.items() if mechanism else ():
            limits = Limits(given.low, given.high)
            known.setdefault(key, Parameter(given.unit, limits, given.distribution))
    return known


def check_kinds(config: Config, sections: Table, with_curves: Collection[str]) -> None:
    """A section that no mechanism fits would count as perfectly safe."""
    dumped = {name: options.model_dump(mode="json") for name, options in config.mechanisms.items()}
    kinds = {kind for name, options in dumped.items() for kind in kinds_of(name, options)}
    for row in sections.rows if config.name else ():
        if (kind := row["kind"] or "dike") not in kinds and row["section"] not in with_curves:
            remedy = f"{suggest(kind, kinds)} Or list a mechanism for it in the configuration."
            sections.error(row, "kind", f"no listed mechanism applies to a {kind}", remedy)
