"""The slices of several slips in one set of arrays, so that one call solves any of them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.slope.slices import Slices


class Stack:
    """The slopes may differ in their water and their zones, but not in their kind of loads."""

    def __init__(self, slips: Sequence[Slices]) -> None:
        self.slips = slips
        self.counts = np.array([len(own) for own in slips])
        self.soil_count = max(own.soil_count for own in slips)
        self.tables = self._padded([own.table for own in slips], 2)

    @cached_property
    def wet(self) -> Array:
        return self._padded([own.wet_table for own in self.slips], 3)

    @cached_property
    def before(self) -> Array | None:
        tables = [own.before for own in self.slips if own.before is not None]
        return self._padded(tables, 2) if tables else None

    @property
    def arms(self) -> Array:
        """Complete only after `before`."""
        return np.array([own.arms for own in self.slips])

    @cached_property
    def load_parts(self) -> Array:
        parts = [own.load_parts for own in self.slips]
        found = np.zeros((len(parts), *parts[0].shape[:-1], self.counts.max()))
        for row, own in zip(found, parts, strict=True):
            row[..., : own.shape[-1]] = own
        return found

    def _padded(self, tables: list[Array], blocks: int) -> Array:
        """Each table ends with so many blocks of a row for each of its own soils."""
        if len(tables) == 1:
            return tables[0][None]
        head, most = len(tables[0]) - blocks * self.slips[0].soil_count, self.soil_count
        found = np.zeros((len(tables), head + blocks * most, self.counts.max() + 1))
        for row, table, slip in zip(found, tables, self.slips, strict=True):
            count, columns = slip.soil_count, table.shape[1]
            row[:head, :columns] = table[:head]
            by_soil = row[head:].reshape(blocks, most, -1)
            by_soil[:, :count, :columns] = table[head:].reshape(blocks, count, -1)
        return found
