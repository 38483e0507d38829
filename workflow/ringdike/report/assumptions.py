"""Everything that a ring's result assumes, in one list, the most influential first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ringdike.model.beta import beta_of
from ringdike.results import wording
from ringdike.results.findings import Ring, records
from ringdike.results.store import Results, Row

_SHOWN_VALUES, _NOTICEABLE, _SLIGHT = 3, 0.005, "it moves β by under 0.01"
_AT_STAKE = 0.2
"""For its rank, an input whose influence is not known decides this part of what reads it."""
_SHAPES = ("crest_m", "land_level_m", "design_level_m", "profile", "scenario_probability")


@dataclass(frozen=True)
class Assumption:
    """`weight` is the change in the ring's β that `influence` puts in words. `cells` are some of
    its rows of inputs.csv, which have `values` different values in all."""

    what: str
    source: str
    influence: str
    weight: float = 0.0
    sections: tuple[str, ...] = ()
    cells: tuple[Row, ...] = ()
    values: int = 0
    typed: str = ""


def assumptions(results: Results, ring: Ring) -> list[Assumption]:
    found = [*_of_the_ring(results, ring), *_of_the_tables(results, ring)]
    return sorted(found, key=lambda own: -own.weight)


def gauge_source(results: Results) -> tuple[str, str]:
    """The status and the source of the gauges' files. Without a row in sources.csv they are
    assumed."""
    stated = [own for own in results.region.sources if own.table == "gauge"]
    status = min((own.status for own in stated), default="assumed")
    return status, "; ".join(dict.fromkeys(own.source for own in stated)) or "not stated"


def breach_source(results: Results, name: str) -> str:
    return results.config.mechanisms[name].breach_source or "not stated"


def _by_share(ring: Ring, share: float) -> tuple[str, float]:
    """For a part of the annual probability, what the ring would gain without it."""
    if not share >= 0:
        return "not known", 0.0
    gain = beta_of(ring.result["annual_probability"] * max(1 - share, 0.01)) - ring.result["beta"]
    return f"{wording.share(share)} of the result rests on it", float(gain)


def _swings(results: Results, ring: Ring) -> dict[str, tuple[str, float]]:
    """By variable, from the tornado."""
    base = results.table("ring_methods", ring=ring.name, method="quadrature").beta.max()
    found = {}
    for row in results.table("tornado", ring=ring.name).itertuples() if ring.floods else ():
        swing = max(abs(row.beta_down - base), abs(row.beta_up - base))
        words = f"{results.units.text(row.change)} moves β by up to {swing:.2f}"
        found[row.variable] = words if swing >= _NOTICEABLE else _SLIGHT, swing
    return found


def _of_the_tables(results: Results, ring: Ring) -> Iterator[Assumption]:
    inputs, swings = results.table("inputs"), _swings(results, ring)
    inputs = inputs[inputs.section.isin(ring.sections.section)]
    shares = ring.mechanisms.set_index(["section", "mechanism"]).share.fillna(0).to_dict()
    tells_readers = (inputs.read_by != "").any()
    for quantity, everywhere in inputs.groupby("quantity", sort=False):
        assumed = everywhere[everywhere.status == "assumed"]
        for source, rows in assumed.groupby("source", sort=False) if len(assumed) else ():
            sections, read = tuple(rows.section.unique()), _read_share(rows, shares)
            if quantity in swings:
                influence, weight = swings[quantity]
                if len(rows) < len(everywhere):
                    weight *= read / max(_read_share(everywhere, shares), 1e-300)
                    influence += " for all sections together" * (influence != _SLIGHT)
            elif tells_readers and (rows.read_by == "").all() and not _is_shape(quantity):
                influence, weight = "no result reads it", -1.0
            elif ring.floods:
                influence = f"not known; {wording.share(read)} of the result reads it"
                weight = _by_share(ring, _AT_STAKE * read)[1]
            else:
                influence, weight = "not known", 0.0
            values = rows.drop_duplicates(["typed", "mean", "sd"])
            cells = tuple(records(values.head(_SHOWN_VALUES)))
            what = wording.variable(quantity)
            yield Assumption(what, source, influence, weight, sections, cells, len(values))


def _is_shape(quantity: str) -> bool:
    """Such an input is read by all, and names no reader."""
    return quantity in _SHAPES or quantity.startswith(("border ", "correlation of "))


def _read_share(rows: pd.DataFrame, shares: dict[tuple[str, str], float]) -> float:
    """Of the annual probability, from the sections and mechanisms that read these rows."""
    readers = dict(zip(rows.section, rows.read_by.str.split("; "), strict=True))
    everyone = _is_shape(rows.quantity.iloc[0]) or (rows.read_by == "").all()
    found = (
        share
        for (section, mode), share in shares.items()
        if (own := readers.get(section)) and (everyone or set(mode.split(" & ")) & set(own))
    )
    return min(sum(found), 1.0)


def _of_the_ring(results: Results, ring: Ring) -> Iterator[Assumption]:
    config, region, shares = (
        results.config,
        results.region,
        ring.sections.set_index("section").share,
    )
    for name in (own for own in region.assumed if own in shares.index):
        rows = [row for row in results.rows("inputs", name) if row["quantity"] == "crest_m"]
        source = rows[0]["source"] if rows else "not stated"
        effect = _by_share(ring, shares[name] if ring.floods else math.nan)
        yield Assumption("the whole section", source, *effect, (name,))
    by_mode = results.table("ring_mechanisms", ring=ring.name).set_index("mechanism").share
    for name, block in config.mechanisms.items():
        if block.breach_chance < 1:
            own = by_mode[[name in mode.split(" & ") for mode in by_mode.index]]
            effect = _by_share(ring, own.sum() if ring.floods else math.nan)
            typed = wording.percent(block.breach_chance) + " by an event tree" * bool(
                block.event_tree
            )
            what = f"probability of a breach after {wording.label(name)}"
            yield Assumption(what, breach_source(results, name), *effect, typed=typed)
    for name, events in _events(config.fault_tree).items():
        what = f"event of the fault tree: {name}"
        yield Assumption(what, "not stated", "not known", typed=wording.percent(events))
    status, source = gauge_source(results)
    floods = _swings(results, ring).get("flood level", ("not known", 0.0))
    if status == "assumed" and ring.floods:
        yield Assumption(
            "floods at " + ", ".join(own.gauge for own in ring.floods), source, *floods
        )
    modelled = {n: own for n, own in region.modelled.items() if own.status == "assumed"}
    if names := tuple(name for name in modelled if name in shares.index):
        yield Assumption("levels of the river model", modelled[names[0]].source, *floods, names)
    if (standard := config.standard) and standard.status == "assumed":
        typed, source = f"{wording.one_in(standard.probability)} a year", standard.source
        words = "it decides the verdict, and not β"
        yield Assumption("the standard", source or "not stated", words, 1e-3, typed=typed)
    for table, decides in (("consequences", "the risk"), ("prices", "the plans")):
        is_used = config.strengthening if table == "prices" else region.consequences
        if is_used and "assumed" in region.statuses.get(table, ()):
            yield Assumption(table, "as in their table", f"they decide {decides}, and not β", 1e-3)
    if config.flooding:
        what = "roughness, breach growth, warning and mortality behind the dike"
        yield Assumption(what, "the configuration", "they decide the risk, and not β", 1e-3)


def _events(tree: object) -> dict[str, float]:
    if not isinstance(tree, dict):
        return {}
    if "event" in tree:
        return {tree["event"]: tree["probability"]}
    return {k: v for own in next(iter(tree.values())) for k, v in _events(own).items()}
