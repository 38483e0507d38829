"""Pore pressure from a phreatic line, and from head lines that hold on reference lines."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.inputs.formats.stix.parts import Node


class Reference(NamedTuple):
    line: Array
    head_above: Array
    head_below: Array


def level_on(line: Array, x: Array) -> Array:
    """A line runs on horizontally beyond its ends."""
    return np.interp(x, line[:, 0], line[:, 1])


@dataclass(frozen=True, eq=False)
class Waternet:
    unit_weight: float
    phreatic: Array | None
    references: tuple[Reference, ...]

    def table(self, x: Array) -> Array:
        return np.full(len(x), -np.inf) if self.phreatic is None else level_on(self.phreatic, x)

    def pressure(self, x: Array, z: Array, ground: Array) -> Array:
        """The head is linear from the water table, or the flooded ground, to each line below."""
        if self.phreatic is None:
            return np.zeros(len(x))
        table = self.table(x)
        start = np.minimum(table, ground)
        upper, upper_head, lower, lower_head = start, table, np.full(len(x), -np.inf), table
        for line, above, below in self.references:
            level = level_on(line, x)
            over, under = (z < level) & (level <= upper), (lower < level) & (level <= z)
            upper_head = np.where(over, level_on(below, x), upper_head)
            lower_head = np.where(under, level_on(above, x), lower_head)
            upper, lower = np.where(over, level, upper), np.where(under, level, lower)
        share = (upper - z) / np.maximum(upper - lower, 1e-12)
        head = upper_head + share.clip(0, 1) * (lower_head - upper_head)
        return np.where(z < table, self.unit_weight * (head - z).clip(min=0), 0.0)

    def is_perched(self, x: Array, z: Array) -> bool:
        """Whether a reference line claims pressure at a point above the water table."""
        dry = z >= self.table(x)
        return any(
            (dry & (z < level_on(line, x)) & (level_on(below, x) > z + 0.01)).any()
            for line, _, below in self.references
        )


def read_waternet(node: Node) -> Waternet:
    heads = {head["Id"].text: head["Points"] for head in node["HeadLines"].each()}

    def head_line(key: Node) -> Array:
        if key.text not in heads:
            raise key.refusal("names no head line")
        return heads[key.text].line()

    references = tuple(
        Reference(
            line["Points"].line(),
            head_line(line["TopHeadLineId"]),
            head_line(line["BottomHeadLineId"]),
        )
        for line in node["ReferenceLines"].each()
        if line["TopHeadLineId"].text or line["BottomHeadLineId"].text
    )
    key = node["PhreaticLineId"]
    if heads and not key.text:
        raise key.refusal("is empty although there are head lines", "Mark the phreatic line.")
    phreatic = head_line(key) if key.text else None
    return Waternet(node["UnitWeightWater"].number(1, 100), phreatic, references)
