"""The results of shapes in words: by their sh:message, or from messages/en/shapes.toml."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from coins_translator import ntriples
from coins_translator.prefixed import short
from coins_translator.shacl.describing import MOST_LISTED, listed, name_of, path_of, spelt_out
from coins_translator.shacl.syntax import Constraint, Shapes
from coins_translator.shacl.vocabulary import QUALIFIED

from ...findings import Finding
from ...messages import ENGLISH, topic
from .statements import of_shape

_VARIABLE = re.compile(r"\{[?$](\w+)\}")


class ShapeWording:
    def __init__(self, shapes: Shapes, language: str, name: Callable[[str], str]) -> None:
        """`name` gives the words for a term of the data."""
        self._shapes, self._language, self._name = shapes, language, name
        self._templates = topic("shapes", language)
        self._cause = cache(self._cause_of)
        self._demand = cache(lambda key: self.demand(self._constraint(key)))

    def covers(self, finding: Finding) -> bool:
        return self._shapes.constraint(finding.query) is not None

    def messages(self, alike: Sequence[Finding]) -> Iterator[str]:
        for finding in alike:
            if own := self.own_messages(finding):
                yield ntriples.plain_text(min(own, key=self._rank))
            else:
                yield self.generated(finding)

    def statements(self, finding: Finding, message: str, term: Callable[[str], str]) -> list[str]:
        return of_shape(finding, message, self._shapes, self.own_messages(finding), term)

    def generated(self, finding: Finding) -> str:
        """The message that it has without a sh:message."""
        detail = self._detail(finding) or self._templates["details"]["itself"][0]
        return f"{self._demand(finding.query)}: {self._name(finding.focus)} {detail}"

    def say(self, phrase: str, **fields: str) -> str:
        return str(self._templates["words"][phrase].format_map(fields))

    def own_messages(self, finding: Finding) -> Sequence[str]:
        """What the shapes graph says of it, as literals."""
        constraint = self._constraint(finding.query)
        given = self._given(constraint)
        if not constraint.query:
            return given
        row = dict(zip(finding.names, finding.values, strict=True))
        if (message := row.get("message", "")).startswith('"'):
            return [message]
        return self._filled(constraint, given, {"this": finding.focus, **row})

    def _filled(
        self, constraint: Constraint, messages: Sequence[str], row: dict[str, str]
    ) -> list[str]:
        """Messages with values for the variables of this row, and for those that are pre-bound."""
        row = {"currentShape": constraint.shape, **dict(constraint.arguments), **row}
        if "path" in row:
            row.setdefault("PATH", row["path"])

        def value(found: re.Match[str]) -> str:
            term = row.get(found[1])
            if not term:
                return found[0]
            return ntriples.plain_text(term) if term[0] == '"' else self._name(term)

        parts = map(ntriples.split_literal, messages)
        return [ntriples.literal(_VARIABLE.sub(value, x), language=tag) for x, _, tag in parts]

    def cause(self, finding: Finding) -> str:
        return self._cause(finding.query)

    def detail(self, finding: Finding) -> str:
        if self._constraint(finding.query).query and self.own_messages(finding):
            message = next(self.messages([finding]))
            return message if message.rstrip(".") != self.cause(finding) else self._detail(finding)
        return self._detail(finding)

    def demand(self, constraint: Constraint) -> str:
        shapes, kind = self._shapes, constraint.kind
        shape = shapes.by_term[constraint.shape]
        terms = constraint.terms[: 1 if kind == "pattern" else MOST_LISTED + 1]
        inner = [self.shape(x) for x in constraint.inner[: MOST_LISTED + 1]]
        forms = self._templates["demands"][kind]
        return str(
            forms[0 if shape.path else -1].format(
                path=path_of(shapes, shape),
                count=constraint.count,
                terms=listed([short(x, shapes.prefixes) for x in terms]) or self.say("nothing"),
                shapes=listed(inner) or self.say("nothing"),
                shape=name_of(shapes, shape.term) if constraint.query else "",
                parameter=constraint.name,
            )
        )

    def path(self, shape: str) -> str:
        return path_of(self._shapes, self._shapes.by_term[shape])

    def shape(self, term: str) -> str:
        if not (shape := self._shapes.by_term[term]).is_helper:
            return spelt_out(self._shapes, term)
        return self.say("apart", shape=self.shape(shape.constraints[0].inner[0]))

    def _constraint(self, key: str) -> Constraint:
        constraint = self._shapes.constraint(key)
        assert constraint is not None
        return constraint

    def _given(self, constraint: Constraint) -> Sequence[str]:
        return constraint.messages or self._shapes.by_term[constraint.shape].messages

    def _cause_of(self, key: str) -> str:
        constraint = self._constraint(key)
        if given := self._given(constraint):
            given = self._filled(constraint, given, {}) if constraint.query else given
            text = ntriples.plain_text(min(given, key=self._rank))
            if not constraint.query or not _VARIABLE.search(text):
                return text.rstrip(".")
        return self.demand(constraint)

    def _detail(self, finding: Finding) -> str:
        constraint, details = self._constraint(finding.query), self._templates["details"]
        kind = constraint.kind
        row = dict(zip(finding.names, finding.values, strict=True))
        if constraint.number in self._shapes.variables:
            own = (
                x for x in row.items() if x[0] not in ("shape", "message") and x[1] != finding.focus
            )
            text = ", ".join(f"{name} {self._name(value)}" for name, value in own)
            return text and f"({text})"
        if kind in QUALIFIED and "count" not in row:
            return ""
        if kind not in details and ("value" not in row or "path" not in row):
            return ""
        fields = {name: self._name(value) for name, value in row.items()}
        return str(details.get(kind, details["value"])[0].format_map(fields))

    def _rank(self, message: str) -> tuple[bool, bool, bool]:
        """Lowest is best: the language asked for, then none, then English."""
        tag = message.rpartition('"')[2].partition("-")[0]
        return tag != f"@{self._language}", bool(tag), tag != f"@{ENGLISH}"
