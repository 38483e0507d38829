"""Tables with many rows for each section, built in little more memory than they take."""

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array


class _Numbers:
    def __init__(self) -> None:
        self.values = array("d")

    def add(self, values: Any) -> None:
        self.values.frombytes(np.asarray(values, dtype=float).tobytes())

    def column(self) -> Array:
        return np.frombuffer(self.values)


class _Names:
    """Each is kept once."""

    def __init__(self) -> None:
        self.known, self.codes = dict[str, int](), array("i")

    def add(self, names: Iterable[str], times: int = 1) -> None:
        codes = array("i", [self.known.setdefault(name, len(self.known)) for name in names])
        self.codes.extend(codes * times)

    def column(self) -> pd.Categorical:
        return pd.Categorical.from_codes(np.frombuffer(self.codes, np.intc), list(self.known))


def long_table(parts: Iterable[tuple[Mapping[str, str], Mapping[str, Any]]]) -> pd.DataFrame:
    """Each part has the names that all its rows share, and its columns. Those of names hold
    objects."""
    labels: dict[str, _Names] = {}
    found: dict[str, _Names | _Numbers] = {}
    for names, columns in parts:
        if not found:
            labels = {key: _Names() for key in names}
            found = {
                k: _Names() if np.asarray(v).dtype == object else _Numbers()
                for k, v in columns.items()
            }
        for key, name in names.items():
            labels[key].add([name], len(next(iter(columns.values()))))
        for key, values in columns.items():
            found[key].add(values)
    every = {**labels, **found}
    del labels, found
    return pd.DataFrame({key: every.pop(key).column() for key in list(every)}, copy=False)
