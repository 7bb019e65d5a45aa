"""What front ends have translated, kept in the cache as JSON."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import Any, TypeVar, cast, get_args

from coins_translator.language import Node, Origin, Rule, atoms
from coins_translator.translation import Check, Rounds, Translation

from ..runtime import cache

T = TypeVar("T")
_RULES = (*get_args(Node), Rule, Origin, Check, Rounds, Translation)


def remembered(
    inputs: Callable[[], object], translate: Callable[[], T], kind: type, parts: Iterable[type] = ()
) -> T:
    """The result of a translation, which has this kind and depends on nothing but its inputs.

    An entry can make only plain data: rules, and the dataclasses among `parts`.
    """
    if not cache.is_used():
        return translate()
    kinds = {each.__name__: each for each in (*_RULES, *parts)}
    key = cache.key("translation", repr(inputs()))
    found = cache.load(key, lambda entry: _decode(json.loads(bytes(entry)), kinds))
    if not isinstance(found, kind):
        found = translate()
        cache.store(key, json.dumps(_encode(found, kinds)).encode())
    return cast(T, found)


def predicates_of(rules: Iterable[Rule]) -> list[str]:
    """Those that a translation beside these rules must not use, and so is an input to it."""
    return sorted({atom.predicate for rule in rules for atom in (rule.head, *atoms(rule.body))})


def _encode(whole: object, kinds: Mapping[str, type]) -> list[list[Any]]:
    """Each value that has parts is a row: the name of its type, and those parts.

    A part that has parts itself is a list with the number of its row. Equal values share a row.
    """
    rows: list[list[Any]] = []
    numbers: dict[str, int] = {}

    def part(value: Any) -> Any:
        name = type(value).__name__
        if name in kinds:
            row = [name, *(part(getattr(value, x.name)) for x in fields(value))]
        elif isinstance(value, dict):
            row = [name, *(part(x) for pair in value.items() for x in pair)]
        elif isinstance(value, tuple | list):
            row = [name, *map(part, value)]
        else:
            return value
        is_mutable = isinstance(value, dict | list)
        if (number := len(rows) if is_mutable else numbers.setdefault(repr(row), len(rows))) == len(
            rows
        ):
            rows.append(row)
        return [number]

    part(whole)
    return rows


def _decode(rows: list[list[Any]], kinds: Mapping[str, type]) -> object:
    made: list[Any] = []
    for name, *written in rows:
        parts = [made[x[0]] if type(x) is list else x for x in written]
        if name in kinds:
            made.append(kinds[name](*parts))
        elif name == "dict":
            made.append(dict(zip(parts[::2], parts[1::2], strict=True)))
        else:
            made.append({"tuple": tuple, "list": list}[name](parts))
    return made[-1]
