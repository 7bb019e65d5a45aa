"""From the atoms of an answer set to findings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import cache
from itertools import chain, compress, repeat
from operator import attrgetter
from typing import Any

from coins_translator import ntriples
from coins_translator.language import Compound, Rdf, Rule, Variable
from coins_translator.sparql.bundles import Check
from coins_translator.sparql.functions import UNBOUND

from ..findings import Finding, Severity
from ..profiles import Profile
from ..reading.dataset import Dataset, Terms
from .calls import decode_number
from .signature import VERDICTS
from .solver import Answer

_Key = tuple[str, str, tuple[str, ...]]
"""A finding's rule, focus and details."""


class Spellings(dict[int, str]):
    """The RDF term for each number in an answer."""

    def __init__(self, terms: Terms) -> None:
        super().__init__()
        self._terms = terms

    def __missing__(self, number: int) -> str:
        if not isinstance(number, int):
            raise TypeError(number)
        self[number] = text = decode_number(number, self._terms)
        return text

    def column(self, values: Sequence[Any]) -> tuple[str, ...]:
        """A tag or a compound term of a user's rule becomes a plain literal."""
        try:
            return tuple(map(self.__getitem__, values))
        except TypeError:
            return tuple(
                self[x] if isinstance(x, int) else ntriples.literal(self._written(x))
                for x in values
            )

    def rows(self, columns: Sequence[Sequence[Any]]) -> Iterator[tuple[str, ...]]:
        return zip(*map(self.column, columns), strict=True)

    def _written(self, value: Any) -> str:
        if isinstance(value, list):
            return f"{value[0]}({', '.join(map(self._written, value[1:]))})"
        return value if isinstance(value, str) else self[value]


def library_terms(dataset: Dataset) -> set[str]:
    """The terms that the library describes and the model does not, or that only it mentions."""
    described = set().union(*(document.subjects() for document in dataset.library))
    mentioned = set().union(*(document.objects() for document in dataset.library))
    mentioned.difference_update(*(document.objects() for document in dataset.model))
    own = (described | mentioned).difference(*(document.subjects() for document in dataset.model))
    return set(map(dataset.terms.text, own))


def decode_findings(
    answer: Answer, profile: Profile, spellings: Spellings, library: Set[str]
) -> list[Finding]:
    findings, answer = _result_rows(answer, profile.sparql.checks, spellings, library)

    def keys(name: str) -> list[_Key]:
        checks, foci, details = answer[name][:3]
        values = [spellings.column(x[1:] if isinstance(x, list) else [x]) for x in details]
        return list(zip(spellings.column(checks), spellings.column(foci), values, strict=True))

    broken = keys("violation_of")
    restrictions = spellings.column(answer["violation_of"][3])
    roles, terms = answer["related"][3:]
    related: defaultdict[_Key, tuple[tuple[str, str], ...]] = defaultdict(tuple)
    for key, pair in chain(
        zip(broken, zip(repeat("restriction"), restrictions), strict=True),
        zip(keys("related"), zip(roles, spellings.column(terms), strict=True), strict=True),
    ):
        related[key] = tuple(sorted((*related[key], pair))) if key in related else (pair,)

    known_names = _binding_names(profile.rules)

    @cache
    def heading(rule: str, count: int) -> tuple[str, tuple[str, ...]]:
        names = known_names.get((rule, count)) or _distinct([None] * count)
        return ntriples.plain_text(rule), names

    severities: dict[Severity, list[_Key]] = {
        "violation": broken + keys("other_violation"),
        "warning": keys("warning"),
    }
    for severity, found in severities.items():
        for key in dict.fromkeys(found):
            rule, focus, values = key
            name, names = heading(rule, len(values))
            more = related.get(key, ())
            findings.append(Finding(focus in library, name, focus, values, names, severity, more))
    # Sorting by one field at a time is several times as fast as comparing whole findings.
    for field in ("query", "values", "focus", "rule", "in_library"):
        findings.sort(key=attrgetter(field))
    return findings


def _result_rows(
    answer: Answer, checks: Mapping[str, Check], spellings: Spellings, library: Set[str]
) -> tuple[list[Finding], Answer]:
    """The violations that are rows of SPARQL queries, and the answer without them."""
    if not checks:
        return [], answer
    findings, rest = [], []
    rule_name = cache(lambda number: ntriples.plain_text(spellings[number]))
    for atom in zip(*answer["other_violation"], strict=True):
        rule, focus, details = atom
        query, *row = details if isinstance(details, list) else [details]
        if query not in checks:
            rest.append(atom)
            continue
        names = checks[query].variables
        if UNBOUND.name in (row := row[: len(names)]):
            bound = [value != UNBOUND.name for value in row]
            names, row = tuple(compress(names, bound)), list(compress(row, bound))
        term, values = spellings[focus], spellings.column(row)
        findings.append(
            Finding(term in library, rule_name(rule), term, values, names, "violation", (), query)
        )
    return findings, answer | {"other_violation": [[atom[n] for atom in rest] for n in range(3)]}


def _binding_names(rules: Iterable[Rule]) -> dict[tuple[str, int], tuple[str, ...]]:
    """A detail is named after its variable in the head, if all rules of the check agree on one."""
    heads = defaultdict(list)
    for head in (rule.head for rule in rules if rule.head.predicate in VERDICTS):
        name, _, details = head.arguments[:3]
        terms = details.arguments if isinstance(details, Compound) else (details,)
        if isinstance(name, Rdf):
            heads[name.text, len(terms)].append(terms)

    def agreed(terms: Sequence[object]) -> str | None:
        names = {term.name for term in terms if isinstance(term, Variable)}
        name = names.pop() if len(names) == 1 else "_"
        return None if name.startswith("_") else name[0].lower() + name[1:]

    return {
        key: _distinct([agreed(terms) for terms in zip(*tuples, strict=True)])
        for key, tuples in heads.items()
    }


def _distinct(names: Sequence[str | None]) -> tuple[str, ...]:
    return tuple(
        name if name and name not in names[:position] else f"detail_{position + 1}"
        for position, name in enumerate(names)
    )
