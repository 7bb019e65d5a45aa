"""Findings in words, from the templates in messages.toml."""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from coins_translator import ntriples

from ..findings import Finding, Glossary
from ..profiles import Profile, read_data

MOST_LISTED = 8
_FIELD = re.compile(r"\{(\w+)(?:\.(\w+))?\}")
_INTEGER = f"^^<{ntriples.XSD}integer>"


@cache
def _templates() -> Mapping[str, Mapping[str, Sequence[str]]]:
    table = tomllib.loads(read_data("messages.toml"))
    return {rule.casefold(): parts for rule, parts in table.items()}


class Wording:
    """Many findings share their words, so each distinct phrase is made once."""

    def __init__(self, profile: Profile, glossary: Glossary) -> None:
        self._glossary = glossary
        self._sentences = {name: x.origin.sentence for name, x in profile.named_rules().items()}
        self._own = {rule.origin.name for rule in profile.own_rules}
        self._phrases: dict[tuple[object, ...], str] = {}
        self._positions = cache(self._find_positions)
        self.term: Callable[[str], str] = cache(self._term)

    def message(self, finding: Finding) -> str:
        return f"{self.cause(finding)}: {self.term(finding.focus)} {self.detail(finding)}".rstrip()

    def cause(self, finding: Finding) -> str:
        """What is demanded. Findings with one cause can be fixed in one way."""
        return self._phrase("cause", finding)

    def detail(self, finding: Finding) -> str:
        """What is the matter with the focus."""
        return self._phrase("detail", finding)

    def _phrase(self, part: str, finding: Finding) -> str:
        positions = self._positions(part, finding.rule, finding.names)
        key = part, finding.rule, finding.related, *map(finding.values.__getitem__, positions)
        if (phrase := self._phrases.get(key)) is None:
            phrase = self._phrases[key] = self._compose(part, finding)
        return phrase

    def _options(self, part: str, rule: str) -> Sequence[str]:
        return () if rule in self._own else _templates().get(rule.casefold(), {}).get(part, ())

    def _find_positions(self, part: str, rule: str, names: Sequence[str]) -> list[int]:
        """Which of a finding's values its phrase depends on."""
        options = self._options(part, rule)
        used = {name for option in options for name, _ in _FIELD.findall(option)}
        return [i for i, name in enumerate(names) if name in used or not options]

    def _compose(self, part: str, finding: Finding) -> str:
        fields = [*zip(finding.names, finding.values, strict=True), *finding.related]
        for template in self._options(part, finding.rule):
            values = [
                self._field(name, aspect, fields) for name, aspect in _FIELD.findall(template)
            ]
            if all(values):
                return _FIELD.sub("{}", template).format(*values)
        if part == "cause":
            return self._sentences.get(finding.rule, "").rstrip(".") or f"Breaks {finding.rule}"
        listed = ", ".join(f"{name} {self.term(value)}" for name, value in fields)
        return listed and f"({listed})"

    def _field(self, name: str, aspect: str, fields: Sequence[tuple[str, str]]) -> str:
        terms = [term for role, term in fields if role == name]
        if aspect == "text":
            return " and ".join(ntriples.plain_text(term) or '""' for term in terms)
        if not aspect:
            return self._listed(terms, " and ")
        each = (self._listed(self._glossary.aspects.get((x, aspect), ()), " or ") for x in terms)
        return (" or " if aspect == "owner" else ", and ").join(sorted(set(each) - {""}))

    def _listed(self, terms: Sequence[str], separator: str) -> str:
        shown = list(dict.fromkeys(map(self.term, terms)))
        shown[MOST_LISTED:] = ["..."] if len(shown) > MOST_LISTED else []
        return separator.join(shown)

    def _term(self, term: str) -> str:
        if term.endswith(_INTEGER) and term[1 : -len(_INTEGER) - 1].lstrip("-").isdigit():
            return term[1 : -len(_INTEGER) - 1]
        name, label = self._glossary.names.get(term, term), self._glossary.labels.get(term)
        return f'{name} "{label}"' if label else name
