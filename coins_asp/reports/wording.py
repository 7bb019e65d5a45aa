"""Findings in words, from the templates in the message catalogue."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, groupby
from operator import attrgetter, itemgetter

from coins_translator import ntriples

from ..findings import Finding, Glossary
from ..messages import Words, topic
from ..profiles import Profile
from ..profiles.messages import Messages

Escape = Callable[[str], str]

MOST_LISTED = 8
_FIELD = re.compile(r"\{([\w']+)(?:\.(\w+))?\}")
_VARIABLE = re.compile(r"\$\{\??(\w+)\}")
_INTEGER = re.compile(rf'"(-?[0-9]+)"\^\^<{re.escape(ntriples.XSD)}integer>')


@cache
def read_templates(name: str, language: str) -> Mapping[str, Mapping[str, Sequence[str]]]:
    return {rule.casefold(): parts for rule, parts in topic(name, language).items()}


class _Phrase(dict[tuple[object, ...], str]):
    """Words for findings. Many share theirs, so each distinct phrase is made once."""

    def __init__(self, positions: Sequence[int], compose: Callable[..., str]) -> None:
        """`compose` takes what is related to a finding, then its values in these positions."""
        super().__init__()
        self._positions, self._compose = positions, compose

    def __missing__(self, key: tuple[object, ...]) -> str:
        self[key] = text = self._compose(*key)
        return text

    def of(self, finding: Finding) -> str:
        return self[finding.related, *map(finding.values.__getitem__, self._positions)]

    def of_each(self, findings: Sequence[Finding]) -> Iterator[str]:
        values = list(map(attrgetter("values"), findings))
        columns = (map(itemgetter(position), values) for position in self._positions)
        related = map(attrgetter("related"), findings)
        return map(self.__getitem__, zip(related, *columns, strict=True))

    def then(self, change: Callable[[str], str]) -> "_Phrase":
        return _Phrase(self._positions, lambda *key: change(self._compose(*key)))


class Wording:
    def __init__(self, profile: Profile, glossary: Glossary) -> None:
        self._glossary = glossary
        self._templates = read_templates(profile.manifest.messages, profile.language)
        self._words = Words(profile.language)
        self._say = Words(profile.language, "report")
        self._and, self._or = self._say("and"), self._say("or")
        self._sentences = {name: x.origin.sentence for name, x in profile.named_rules().items()}
        self._checks = profile.own.checks
        self._own = {rule.origin.name for rule in profile.own.all_rules}
        self._phrases, self._escaped = cache(self._compile), cache(self._escape)
        self._escaped_terms = cache(lambda escape: cache(lambda x: escape(self.focus(x))))
        self.term: Callable[[str], str] = cache(self._term)
        sets, language = profile.rule_sets, profile.language
        self._own_templates = {k: v for x in sets for k, v in x.templates(language).items()}
        self.others = list(filter(None, (x.messages(language, self.focus) for x in sets)))
        """Those that word the findings of a rule set themselves."""

    def focus(self, node: str) -> str:
        """The words for a node, and where to find it if they do not tell."""
        return self._glossary.located(node, self.term, self._words)

    def within_object(self, finding: Finding) -> str:
        """What is the matter, for a list under the object that owns the focus."""
        place = self._glossary.places.get(finding.focus)
        if not (place and place.path):
            return self.detail(finding)
        path = "/".join(map(self.term, place.path))
        return f"{path} {self.term(finding.focus)} {self.detail(finding)}".rstrip()

    def other(self, finding: Finding) -> Messages | None:
        """The one of `others` that words this finding."""
        return next((x for x in self.others if x.covers(finding)), None) if self.others else None

    def message(self, finding: Finding) -> str:
        return next(self.messages([finding]))

    def messages(self, alike: Sequence[Finding]) -> Iterator[str]:
        """For findings that have the same rule, names and query."""
        return map("".join, zip(*self.pieces(alike, str), strict=True))

    def pieces(self, alike: Sequence[Finding], escape: Escape) -> list[Iterator[str]]:
        """Their messages as columns. What many have in common is escaped only once."""
        first = alike[0]
        if other := self.other(first):
            return [map(escape, other.messages(alike))]
        head, focus, tail = self._escaped(first.rule, first.names, first.query, escape)
        if first.query and self._checks[first.query].result_format:
            return [tail.of_each(alike)]
        foci = map(focus, map(attrgetter("focus"), alike))
        return [head.of_each(alike), foci, tail.of_each(alike)]

    def _escape(
        self, rule: str, names: Sequence[str], query: str, escape: Escape
    ) -> tuple[_Phrase, Escape, _Phrase]:
        cause, detail = self._phrases(rule, names, query)
        is_whole = query and self._checks[query].result_format
        return (
            cause.then(lambda text: escape(f"{text}: ")),
            self._escaped_terms(escape),
            detail.then(escape if is_whole else lambda text: escape(f" {text}".rstrip())),
        )

    def cause(self, finding: Finding) -> str:
        """What is demanded. Findings with one cause can be fixed in one way."""
        if other := self.other(finding):
            return other.cause(finding)
        return self._phrases(finding.rule, finding.names, finding.query)[0].of(finding)

    def causes(self, findings: Sequence[Finding]) -> Iterator[str]:
        """As `cause` for each."""
        if self.others and any(map(self.other, findings)):
            return map(self.cause, findings)
        runs = groupby(findings, attrgetter("rule", "names", "query"))
        return chain.from_iterable(self._phrases(*kind)[0].of_each(list(x)) for kind, x in runs)

    def detail(self, finding: Finding) -> str:
        """What is the matter with the focus."""
        if other := self.other(finding):
            return other.detail(finding)
        return self._phrases(finding.rule, finding.names, finding.query)[1].of(finding)

    def _compile(self, rule: str, names: Sequence[str], query: str) -> tuple[_Phrase, _Phrase]:
        """A rule without templates is worded by its sentence, and lists its details."""
        templates = {} if rule in self._own else self._templates.get(rule.casefold(), {})
        templates = self._own_templates.get(rule, templates)
        breaks = self._say("breaks", rule=rule)
        sentence = self._sentences.get(rule, "").rstrip(".")
        if query:
            sentence = re.split(r"(?<=[a-z])\.\s", self._checks[query].description)[0].rstrip(".")
            if result_format := self._checks[query].result_format:
                cause = self._phrase((), names, sentence or breaks)
                return cause, self._formatted(result_format, names)
        listed = ", ".join(f"{name} {{{name}}}" for name in names)
        return (
            self._phrase(templates.get("cause", ()), names, sentence or breaks),
            self._phrase(templates.get("detail", [listed and f"({listed})"]), names, ""),
        )

    def _formatted(self, result_format: str, names: Sequence[str]) -> _Phrase:
        """A query's own result format. A variable that the row lacks stays as it is written."""
        positions = [names.index(x) for x in _VARIABLE.findall(result_format) if x in names]
        form = _VARIABLE.sub(
            lambda x: "%s" if x[1] in names else x[0], result_format.replace("%", "%%")
        )
        return _Phrase(positions, lambda _, *values: form % tuple(map(self.term, values)))

    def _phrase(self, templates: Sequence[str], names: Sequence[str], otherwise: str) -> _Phrase:
        forms = [(_FIELD.sub("{}", text).format, _FIELD.findall(text)) for text in templates]
        fields = {name for _, fields in forms for name, _ in fields}
        used = [name for name in names if name in fields]

        def compose(related: Sequence[tuple[str, str]], *values: str) -> str:
            pairs = (*zip(used, values, strict=True), *related)
            for fill, fields in forms:
                words = [self._field(name, aspect, pairs) for name, aspect in fields]
                if all(words):
                    return fill(*words)
            return otherwise

        return _Phrase(list(map(names.index, used)), compose)

    def _field(self, name: str, aspect: str, pairs: Sequence[tuple[str, str]]) -> str:
        terms = [term for role, term in pairs if role == name]
        if aspect == "text":
            return self._and.join(ntriples.plain_text(term) or '""' for term in terms)
        if not aspect:
            return self.term(terms[0]) if len(terms) == 1 else self._listed(terms, self._and)
        each = (self._listed(self._glossary.aspects.get((x, aspect), ()), self._or) for x in terms)
        return (self._or if aspect == "owner" else f",{self._and}").join(sorted(set(each) - {""}))

    def _listed(self, terms: Sequence[str], separator: str) -> str:
        shown = list(dict.fromkeys(map(self.term, terms)))
        shown[MOST_LISTED:] = ["..."] if len(shown) > MOST_LISTED else []
        return separator.join(shown)

    def _term(self, term: str) -> str:
        if term[0] == '"' and (number := _INTEGER.fullmatch(term)):
            return number[1]
        name, label = self._glossary.names.get(term, term), self._glossary.labels.get(term)
        return f'{name} "{label}"' if label else name
