"""The input facts on the value spaces of literals, for entailment and the profile `strict`."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Set
from functools import cache
from itertools import permutations

from coins_translator.ntriples import RDF

from ..rdf.dataset import Terms
from ..rdf.xsd import Value, datatypes_with, is_ill_formed, value_of

Row = tuple[int, ...]

_MEMBERSHIP = re.compile(rf"<{re.escape(RDF)}_[1-9][0-9]*>")


def describe_values(terms: Terms, wanted: Set[str]) -> dict[str, list[Row]]:
    """The rows of some predicates of `signature.VALUE_INPUTS`. No term is added."""
    ids = terms.of_kind('"')

    def literals() -> Iterator[tuple[int, str]]:
        return zip(ids.tolist(), terms.each(ids), strict=True)

    def membership_properties() -> Iterator[Row]:
        found = terms.starting_with(f"<{RDF}_").tolist()
        return ((i,) for i in found if _MEMBERSHIP.match(terms.text(i)))

    @cache
    def by_value() -> dict[Value, list[int]]:
        groups = defaultdict(list)
        for number, text in literals():
            if value := value_of(text):
                groups[value].append(number)
        return groups

    def memberships() -> Iterator[Row]:
        known = cache(lambda datatype: terms.get(f"<{datatype}>"))
        for value, spellings in by_value().items():
            for datatype in filter(None, map(known, datatypes_with(value))):
                yield from ((spelling, datatype) for spelling in spellings)

    makers: dict[str, Callable[[], Iterable[Row]]] = {
        "ill_formed": lambda: ((i,) for i, text in literals() if is_ill_formed(text)),
        "value_in": memberships,
        "same_value": lambda: (x for group in by_value().values() for x in permutations(group, 2)),
        "membership_property": membership_properties,
    }
    return {name: list(make()) for name, make in makers.items() if name in wanted}
