"""Array types used throughout the package."""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.integer[Any]]
Number: TypeAlias = Any
"""A float or an array of floats; formulas broadcast over either."""


class _AsLists:
    def __get_pydantic_core_schema__(self, *_: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(
            lambda values: np.array(values, dtype=float),
            serialization=core_schema.plain_serializer_function_ser_schema(np.ndarray.tolist),
        )


Floats: TypeAlias = Annotated[Array, _AsLists()]
"""An array in something that is stored."""


# glibc gives each large array fresh pages, whose faults take as long as the arithmetic on them.
# Once it has seen a block of this size freed, it keeps smaller ones for reuse (see mallopt(3)).
np.empty(30 << 20, dtype=np.uint8)
