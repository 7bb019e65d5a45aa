"""The parser, which turns the text of a Jena rule file into abstract syntax trees."""

import re
from decimal import Decimal
from functools import cache

from lark import Lark, Token, Transformer, v_args
from lark.exceptions import UnexpectedInput, UnexpectedToken, VisitError

from .. import ntriples
from ..errors import did_you_mean
from ..language import Rdf
from ..nesting import TOO_DEEP, is_too_deep
from ..ntriples import XSD
from ..source import Place, Text
from .syntax import RB, Call, Clause, JenaRule, Node, Pattern, RuleFile, Var

_PREFIXES = {**ntriples.PREFIXES, "rb": RB, "jr": "http://jena.hpl.hp.com/2003/RuleReasoner#"}
_PREFIXES["eg"] = "urn:x-hp:eg/"
_SCHEMES = ("http", "https", "urn", "file", "ftp", "mailto")


@cache
def _lark() -> Lark:
    return Lark.open("grammar.lark", rel_to=__file__, parser="lalr")


def parse(text: str, file: str) -> RuleFile:
    source = Text(text, file)
    builder = _Builder(source)
    try:
        tree = _lark().parse(text)
        if is_too_deep(tree, ("rule", "call")):
            source.refuse(f"the rules are {TOO_DEEP}")
        # A prefix holds throughout its file.
        for declaration in tree.find_data("prefix"):
            label, iri = map(str, declaration.children)
            builder.file.prefixes[label[:-1]] = _unbracketed(iri)
        return builder.transform(tree)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            source.refuse("syntax error: the last rule lacks its ] or dot.", len(text.rstrip()))
        position = error.pos_in_stream or 0
        source.refuse(f"syntax error at {text[position:].split()[0][:20]!r}.", position)
    except (VisitError, RecursionError) as error:
        cause = error.orig_exc if isinstance(error, VisitError) else error
        if isinstance(cause, RecursionError):
            source.refuse(f"the rules are {TOO_DEEP}")
        raise cause from None


def _unbracketed(word: str) -> str:
    return word[1:-1] if word[0] + word[-1] == "<>" else word


@v_args(inline=True)
class _Builder(Transformer[Token, RuleFile]):
    """A method for each rule of the grammar."""

    def __init__(self, source: Text) -> None:
        super().__init__()
        self._source, self.file = source, RuleFile()

    def _place(self, token: Token) -> Place:
        return Place(self._source, token.start_pos or 0, token.line or 1)

    def start(self, *parts: object) -> RuleFile:
        self.file.rules = [part for part in parts if isinstance(part, JenaRule)]
        return self.file

    def include(self, reference: Token) -> None:
        self.file.includes.append((_unbracketed(reference), self._place(reference)))

    def rule(
        self, label: Token | None, left: tuple[Clause, ...], arrow: Token, right: tuple[Clause, ...]
    ) -> JenaRule:
        place = left[0].place if left and not label else self._place(label or arrow)
        name, is_backward = label[:-1] if label else None, arrow == "<-"
        body, heads = (right, left) if is_backward else (left, right)
        if any(isinstance(clause, JenaRule) for clause in body):
            place.refuse("a rule can stand only in the head of a forward rule.")
        return JenaRule(name, body, heads, is_backward, place)

    def clauses(self, *clauses: object) -> tuple[object, ...]:
        return clauses

    heads = clauses

    def pattern(self, opening: Token, *nodes: Node) -> Pattern:
        place = self._place(opening)
        if len(nodes) != 3:
            place.refuse(f"a triple has three parts, and this one has {len(nodes)}.")
        if any(isinstance(node, Call) for node in nodes[:2]):
            place.refuse("a functor can only be the object of a triple.")
        return Pattern(nodes, place)

    def call(self, name: Token, _: Token, *arguments: Node) -> Call:
        return Call(str(name), arguments, self._place(name))

    def name(self, word: Token) -> Node:
        if word[0] == "?":
            return Var(word[1:])
        if re.match(r"-?\d", word):
            return self._number(word)
        if word[0] == "_" and word[1:]:
            return Rdf(f"_:j{word.encode().hex()}")
        return Rdf(f"<{self._iri(word, word)}>")

    def literal(self, quoted: Token, suffix: Token | None) -> Rdf:
        text = re.sub(r"(?s)\\(.)", r"\1", quoted[1:-1])
        if lost := [x for x in re.findall(r"(?s)\\(.)", quoted) if x not in "\\'\""]:
            self._warn(quoted, f"Jena reads \\{lost[0]} as {lost[0]}. Write \\\\ for a backslash.")
        if suffix and suffix[0] == "^":
            return Rdf(ntriples.literal(text, self._iri(suffix[2:], suffix)))
        return Rdf(ntriples.literal(text, language=suffix[1:] if suffix else None))

    def _number(self, word: Token) -> Rdf:
        if re.fullmatch(r"-?[0-9]+\.[0-9]*(?:[eE][+-]?[0-9]+)?", word):
            return Rdf(ntriples.literal(word, f"{XSD}float"))
        if re.fullmatch(r"-?[0-9]+", word) and -(2**31) <= Decimal(word) < 2**31:
            return Rdf(ntriples.literal(word, f"{XSD}int"))
        self._warn(word, f"Jena reads {word} as text. Quote it, and add its datatype with ^^.")
        return Rdf(ntriples.literal(word))

    def _iri(self, word: str, token: Token) -> str:
        prefixes, iri = _PREFIXES | self.file.prefixes, _unbracketed(word)
        prefix, colon, local = word.partition(":")
        if iri == word and colon and prefix in prefixes:
            iri = prefixes[prefix] + local
        elif iri == word and colon and prefix not in _SCHEMES:
            self._place(token).refuse(f"unknown prefix {prefix}.{did_you_mean(prefix, prefixes)}")
        return ntriples.resolve(iri, None) or self._place(token).refuse(
            f"{word} is not an absolute IRI. A variable begins with ?, and a literal has quotes."
        )

    def _warn(self, token: Token, message: str) -> None:
        self.file.warnings.append(("jena-rule", self._source.file, f"Line {token.line}: {message}"))
