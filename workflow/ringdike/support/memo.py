"""Results that are kept in this process, by a digest of all that they were computed from."""

import hashlib
import json
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar

_Result = TypeVar("_Result")


def digest(*sources: Any) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(sources, default=str).encode()).hexdigest()


class Memo:
    def __init__(self) -> None:
        self._kept: OrderedDict[str, Any] = OrderedDict()

    def get(self, key: str, compute: Callable[..., _Result], *arguments: Any) -> _Result:
        if key not in self._kept:
            self._kept[key] = compute(*arguments)
        self._kept.move_to_end(key)
        return self._kept[key]

    def trim(self, size: int) -> None:
        """Forget those that were used longest ago."""
        while len(self._kept) > size:
            self._kept.popitem(last=False)
