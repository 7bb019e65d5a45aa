"""A phrase is one statement in words, from the catalogue's topic `proofs`."""

import re
from collections.abc import Callable, Mapping, Sequence

from coins_translator import ntriples
from coins_translator.calls import FALSE, TRUE
from coins_translator.language import (
    Atom,
    Comparison,
    Compound,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
)
from coins_translator.sparql.functions import OPERATORS, PREFIX_OPERATORS

from ...engine.signature import VERDICTS
from ...messages import topic
from ...profiles import Profile

_SIGNS = {name: sign for sign, name in OPERATORS.items()}
_PREFIX_SIGNS = {name: sign for sign, name in PREFIX_OPERATORS.items()}
_BUILT_IN = re.compile(r"^(?:n3|jena)_(?:([a-z]+)_(?=.))?")
_BOOLEANS = {TRUE: True, FALSE: False}


def say(language: str, phrase: str, /, **fields: object) -> str:
    return str(topic("proofs", language)["words"][phrase].format_map(fields))


class Phrases:
    def __init__(self, profile: Profile, name: Callable[[str], str]) -> None:
        """`name` gives the words for an RDF term."""
        self._language, self._name = profile.language, name
        self._templates = topic("proofs", profile.language)
        own = profile.own.all_rules
        self._own = {rule.head.predicate for rule in own if not rule.origin.is_built_in}
        heads = "triple", *VERDICTS
        concluding = {x.origin.name for x in profile.all_rules if x.head.predicate in heads}
        self._titled = {x.origin for x in own if x.origin.name not in {None, *concluding}}
        self.explicit = {rule.head.predicate for rule in profile.rules if rule.origin.is_explicit}
        """The predicates that read as triples which no restriction supplied."""
        written = ((key.split(":"), forms) for key, forms in self._templates["triples"].items())
        self._triples = {f"<{ntriples.PREFIXES[a]}{b}>": forms for (a, b), forms in written}

    def __call__(self, phrase: str, /, **fields: object) -> str:
        return say(self._language, phrase, **fields)

    def term(self, term: Term) -> str:
        match term:
            case Rdf(text):
                return self._name(text)
            case Variable():
                return self("anything")
            case Number(value):
                return str(value)
            case Tag(name):
                return name
            case Compound(name, arguments):
                return f"{name}({self.listed(arguments)})"
        return self._operation(term)

    def listed(self, terms: Sequence[Term]) -> str:
        return ", ".join(map(self.term, terms))

    def triple(self, subject: Term, predicate: Term, value: Term, *, holds: bool) -> str:
        words = {"s": self.term(subject), "p": self.term(predicate), "o": self.term(value)}
        words["n"] = _bare(value) or words["o"]
        forms = self._triples.get(getattr(predicate, "text", ""), ())
        if not holds and isinstance(subject, Variable):
            return self.fill(forms[:1], "has", words | {"s": self("nothing")})
        if not holds and isinstance(value, Variable):
            return self("has-no", **words)
        return self.fill(forms[not holds :], "has" if holds else "has-not", words)

    def fill(self, forms: Sequence[str], otherwise: str, words: Mapping[str, str]) -> str:
        return forms[0].format_map(words) if forms else self(otherwise, **words)

    def is_worded(self, atom: Atom) -> bool:
        return atom.predicate in self._templates["predicates"] and atom.predicate not in self._own

    def has_line(self, rule: Rule) -> bool:
        """Whether a helper's rule is shown: it has a template, or its author gave it a name."""
        return self.is_worded(rule.head) or rule.origin in self._titled

    def atom(self, atom: Atom, *, holds: bool) -> str:
        """Empty for one that is not worth a line. One without a template goes by its name."""
        if self.is_worded(atom):
            form = self._templates["predicates"][atom.predicate][not holds]
            return str(form.format(*map(self.term, atom.arguments)))
        return self.unworded(atom, holds=holds)

    def unworded(self, atom: Atom, *, holds: bool) -> str:
        name = re.sub(r"[_']+", " ", atom.predicate).strip()
        return self("holds" if holds else "fails", name=name, terms=self.listed(atom.arguments))

    def comparison(self, test: Comparison, *, holds: bool) -> str:
        left, sign, right = test.left, test.operator, test.right
        match left, right:
            case Operation("@compare", (a, b)), Number(0):
                left, right = a, b
            case Operation(name, arguments), Rdf() if sign in ("=", "!=") and right in _BOOLEANS:
                holds = holds == ((sign == "=") == _BOOLEANS[right])
                sign = _SIGNS.get(name[1:], "")
                if sign not in self._templates["comparisons"]:
                    return self("is-true" if holds else "is-not-true", test=self.term(left))
                left, right = arguments
        form = self._templates["comparisons"][sign][not holds]
        return str(form.format(self.term(left), self.term(right)))

    def rule(self, rule: Rule) -> str:
        """Its name, or else its place, and the first sentence about it."""
        origin = rule.origin
        sentence = re.split(r"(?<=[a-z])\.(?:\s|\[)", origin.sentence)[0].rstrip(". ")
        if origin.is_built_in:
            sentence = self._templates.get("rules", {}).get(origin.name or "", sentence)
        return ": ".join(filter(None, (origin.name or str(origin), sentence)))

    def _operation(self, term: Operation) -> str:
        name, arguments = term.operator.removeprefix("@"), term.arguments
        sign = (_SIGNS if arguments[1:] else _PREFIX_SIGNS).get(name, name)
        if name == "|":
            return f"|{self.term(arguments[0])}|"
        if sign[0].isalpha():
            return f"{_BUILT_IN.sub(_as_written, name)}({self.listed(arguments)})"
        parts = [self.term(argument) for argument in arguments]
        return f"({f' {sign} '.join(parts)})" if parts[1:] else f"{sign}{parts[0]}"


def _as_written(start: re.Match[str]) -> str:
    """`n3_math_sum` is written `math:sum`, and `jena_sum` is `sum`."""
    return f"{start[1]}:" if start[0].startswith("n3") and start[1] else start[0].partition("_")[2]


def _bare(term: Term) -> str | None:
    """A literal that spells a whole number, without its quotes and datatype."""
    is_literal = isinstance(term, Rdf) and term.text[0] == '"'
    text = ntriples.plain_text(term.text) if isinstance(term, Rdf) and is_literal else ""
    return text if text.isdecimal() else None
