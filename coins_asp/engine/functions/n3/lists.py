"""The built-ins of `list:`, and the equality of terms that they rest on."""

from collections.abc import Callable
from itertools import chain, combinations_with_replacement, pairwise

from coins_translator import ntriples

from ....rdf.xsd import numeric
from ....rdf.xsd.numbers import INTEGER
from ..comparisons import sort_key
from ..literals import boolean, fail, number
from .cells import MADE, as_cell, cons, is_list, length, list_of, members


def identity(term: str) -> object:
    """What equal terms share. Lists go by their members, and numbers of one kind by value."""
    if is_list(term):
        return tuple(map(identity, members(term)))
    found = numeric(term)
    return (found.kind, found.value) if found and not found.value.is_nan() else term


def same(left: str, right: str) -> bool:
    return left == right or identity(left) == identity(right)


def _index(term: str, among: list[str]) -> int:
    kind, value = number(term)
    return int(value) if kind == INTEGER and 0 <= value < len(among) else fail()


def _member_at(whole: str, index: str) -> str:
    return (found := members(whole))[_index(index, found)]


def _remove_at(whole: str, index: str) -> str:
    del (found := members(whole))[_index(index, found)]
    return list_of(found)


def _from_first_rest(pair: str) -> str:
    return cons(*found) if len(found := members(pair)) == 2 else fail()


def _split(whole: str, count: str) -> list[str]:
    """Every way to cut a list into so many."""
    found, parts = members(whole), int(ntriples.plain_text(count))
    cuts = combinations_with_replacement(range(len(found) + 1), parts - 1)
    return [list_of([list_of(found[a:b]) for a, b in pairwise((0, *x, len(found)))]) for x in cuts]


def _distinct(whole: str) -> str:
    first: dict[object, str] = {}
    for term in members(whole):
        first.setdefault(identity(term), term)
    return list_of(list(first.values()))


def _order(term: str) -> tuple[object, ...]:
    return (1, *map(_order, members(term))) if is_list(term) else (0, sort_key(term))


def _has(whole: str, term: str) -> bool:
    return term in (found := members(whole)) or identity(term) in map(identity, found)


FUNCTIONS: dict[str, Callable[..., str | list[str]]] = {
    "list": lambda *terms: list_of(terms),
    "cons": cons,
    "made": lambda term: term if term.startswith(MADE) else fail(),
    "same": lambda left, right: boolean(same(left, right)),
    "different": lambda left, right: boolean(not same(left, right)),
    "list_first": lambda whole: as_cell(whole).first,
    "list_rest": lambda whole: as_cell(whole).rest,
    "list_firstRest": lambda whole: list_of((as_cell(whole).first, as_cell(whole).rest)),
    "list_fromFirstRest": _from_first_rest,
    "list_last": lambda whole: members(as_cell(whole))[-1],
    "list_length": lambda whole: ntriples.integer(length(whole)),
    "list_member": lambda whole: list(dict.fromkeys(members(whole))),
    "list_in": lambda term, whole: boolean(_has(whole, term)),
    "list_notMember": lambda whole, term: boolean(not _has(whole, term)),
    "list_memberAt": _member_at,
    "list_iterate": lambda whole: [
        list_of((ntriples.integer(index), term)) for index, term in enumerate(members(whole))
    ],
    "list_append": lambda *parts: list_of(list(chain(*map(members, parts)))),
    "list_split": _split,
    "list_remove": lambda whole, term: list_of([x for x in members(whole) if not same(x, term)]),
    "list_removeAt": _remove_at,
    "list_removeDuplicates": _distinct,
    "list_reverse": lambda whole: list_of(members(whole)[::-1]),
    "list_sort": lambda whole: list_of(sorted(members(whole), key=_order)),
}
