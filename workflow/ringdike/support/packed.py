"""A stored list whose items are each a text of JSON, and are read only when they are wanted."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

_Item = TypeVar("_Item")


@cache
def _adapter(kind: type) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


def _text(item: Any) -> str:
    kind: type = type(item)
    return _adapter(kind).dump_json(item, exclude_defaults=True).decode()


@dataclass(frozen=True)
class Packed(Sequence[_Item]):
    kind: type
    texts: list[str]

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return Packed(self.kind, self.texts[place])
        return _adapter(self.kind).validate_json(self.texts[place])

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        return self.texts.index(_text(value), start, len(self) if stop is None else stop)


@dataclass(frozen=True)
class AsTexts:
    """The annotation of such a list. Format 1 stored the items themselves."""

    kind: type

    def __get_pydantic_core_schema__(self, *_: Any) -> Any:
        from pydantic_core import core_schema

        written = core_schema.plain_serializer_function_ser_schema(self._written)
        return core_schema.no_info_plain_validator_function(self._read, serialization=written)

    def _read(self, stored: list[Any]) -> Sequence[Any]:
        if all(isinstance(item, str) for item in stored):
            return Packed(self.kind, stored)
        return list(map(_adapter(self.kind).validate_python, stored))

    def _written(self, items: Sequence[Any]) -> list[str]:
        return items.texts if isinstance(items, Packed) else list(map(_text, items))
