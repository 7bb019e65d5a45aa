"""From the atoms of an answer set to findings."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from coins_translator import ntriples
from coins_translator.language import Compound, Rdf, Rule, Variable

from ..findings import Finding, Severity
from ..reading.dataset import Dataset, Terms
from .grounder import decode_number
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
        self[number] = text = decode_number(number, self._terms)
        return text

    def of(self, value: Any) -> str:
        """A tag or a compound term of a user's rule becomes a plain literal."""
        return self[value] if isinstance(value, int) else ntriples.literal(self._written(value))

    def _written(self, value: Any) -> str:
        if isinstance(value, list):
            return f"{value[0]}({', '.join(map(self._written, value[1:]))})"
        return value if isinstance(value, str) else self[value]


class Homes:
    """Which graph describes a term. One that neither describes is the model's if that uses it."""

    def __init__(self, dataset: Dataset) -> None:
        self._model = set().union(*(document.subjects for document in dataset.model))
        self._library = set().union(*(document.subjects for document in dataset.library))
        mentioned = set().union(*(document.objects for document in dataset.library))
        self._library |= mentioned.difference(*(document.objects for document in dataset.model))

    def in_library(self, term: Any) -> bool:
        return isinstance(term, int) and term not in self._model and term in self._library


def decode_findings(
    answer: Answer, rules: Sequence[Rule], spellings: Spellings, homes: Homes
) -> list[Finding]:
    spell = spellings.of

    def key(atom: Sequence[Any]) -> _Key:
        rule, focus, details = atom[:3]
        values = details[1:] if isinstance(details, list) else [details]
        try:
            return spellings[rule], spellings[focus], tuple(map(spellings.__getitem__, values))
        except TypeError:
            return spell(rule), spell(focus), tuple(map(spell, values))

    related = defaultdict(list)
    for atom in answer["related"]:
        related[key(atom)].append((atom[3][0], spell(atom[3][1])))
    found: dict[Severity, dict[_Key, Any]] = {
        "violation": {key(atom): atom[1] for atom in answer["other_violation"]},
        "warning": {key(atom): atom[1] for atom in answer["warning"]},
    }
    for atom in answer["violation_of"]:
        found["violation"][identity := key(atom)] = atom[1]
        related[identity].append(("restriction", spell(atom[3])))

    known_names = _binding_names(rules)

    @cache
    def heading(rule: str, count: int) -> tuple[str, tuple[str, ...]]:
        return ntriples.plain_text(rule), known_names.get((rule, count)) or _distinct(
            [None] * count
        )

    findings = []
    for severity, focus_ids in found.items():
        for identity, focus_id in focus_ids.items():
            rule, focus, values = identity
            name, names = heading(rule, len(values))
            more = tuple(sorted(related.get(identity, ())))
            in_library = homes.in_library(focus_id)
            findings.append(Finding(in_library, name, focus, values, names, severity, more))
    return sorted(findings)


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
