"""A table as CSV. The text is that of pandas, but a value that repeats is formatted once."""

import re

import numpy as np
import pandas as pd

_ROWS_AT_ONCE = 100_000
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def csv_text(table: pd.DataFrame, header: bool = True) -> str:
    """Numbers have ten significant digits, and what is missing stays empty."""
    columns = [column for _, column in table.items()]
    lines = [",".join(_quoted(str(name)) for name in table.columns)] * header
    for first in range(0, len(table), _ROWS_AT_ONCE):
        cells = (_cells(column.array[first : first + _ROWS_AT_ONCE]) for column in columns)
        lines.append("\n".join(map(",".join, zip(*cells, strict=True))))
    return "\n".join([*lines, ""])


def _cells(values: pd.api.extensions.ExtensionArray) -> list[str]:
    if values.dtype.kind == "f":
        codes, bits = pd.factorize(np.asarray(values, dtype=float).view(np.int64))
        numbers = tuple(bits.view(float).tolist())
        texts = ("%.10g," * len(numbers) % numbers).replace("nan", "").split(",")
    elif pd.api.types.is_object_dtype(values.dtype):  # in which 1, 1.0 and True would be one value
        cells = zip(np.asarray(values), values.isna(), strict=True)
        return ["" if missing else _quoted(str(value)) for value, missing in cells]
    else:
        codes, distinct = values.factorize()
        texts = [*(_quoted(str(value)) for value in distinct.tolist()), ""]
    return list(np.array(texts, dtype=object)[codes].tolist())


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
