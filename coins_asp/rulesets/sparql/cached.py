"""Translated profile files, kept in the cache as JSON."""

import json
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, get_args

from coins_translator.language import Node, Origin, Rule, atoms
from coins_translator.rewriting import Names
from coins_translator.sparql.bundles import translate_bundles
from coins_translator.sparql.profile_file import Bundle
from coins_translator.translation import Check, Rounds, Translation

from ...runtime import cache

_KINDS = {
    kind.__name__: kind for kind in (*get_args(Node), Rule, Origin, Check, Rounds, Translation)
}
"""All that an entry can make: plain data."""


def translated(bundles: Sequence[Bundle], beside: Sequence[Rule], *, strict: bool) -> Translation:
    """The bundles as rules, with other predicates than those of the rules `beside` them."""
    if not cache.is_used():
        return translate_bundles(bundles, Names.beside(beside), strict=strict)
    taken = {atom.predicate for rule in beside for atom in (rule.head, *atoms(rule.body))}
    key = cache.key("profile", repr((bundles, sorted(taken), strict)))
    found = cache.load(key, lambda entry: _decode(json.loads(bytes(entry))))
    if not isinstance(found, Translation):
        found = translate_bundles(bundles, Names(taken), strict=strict)
        cache.store(key, json.dumps(_encode(found)).encode())
    return found


def _encode(value: Any) -> Any:
    """A value that has parts is a list, which begins with the name of its type."""
    if isinstance(value, dict):
        return {key: _encode(part) for key, part in value.items()}
    if isinstance(value, tuple | list):
        return [type(value).__name__, *map(_encode, value)]
    if type(value).__name__ in _KINDS:
        return [type(value).__name__, *(_encode(getattr(value, x.name)) for x in fields(value))]
    return value


def _decode(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _decode(part) for key, part in value.items()}
    if not isinstance(value, list):
        return value
    kind, parts = value[0], [_decode(part) for part in value[1:]]
    return parts if kind == "list" else tuple(parts) if kind == "tuple" else _KINDS[kind](*parts)
