"""The parser, which turns the text of a Jena rule file into abstract syntax trees."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import PurePath

from lark import Lark, Token, Transformer, Tree, v_args
from lark.exceptions import UnexpectedInput, UnexpectedToken, VisitError

from .. import ntriples
from ..errors import RuleError, did_you_mean
from ..families import Origins
from ..language import Rdf
from ..nesting import TOO_DEEP, is_too_deep
from ..ntriples import XSD
from ..repetition import OWN_NAME, Alike, Kind, Outline, Statement, kinds, stretches, tree_of
from ..source import Place, Text
from .syntax import RB, Call, Clause, JenaRule, Node, Pattern, RuleFile, Var

_PREFIXES = {**ntriples.PREFIXES, "rb": RB, "jr": "http://jena.hpl.hp.com/2003/RuleReasoner#"}
_PREFIXES["eg"] = "urn:x-hp:eg/"
_SCHEMES = ("http", "https", "urn", "file", "ftp", "mailto")

_STRING = r"""'[^'\\\n]*+'|"[^"\\\n]*+\""""
_NAME = r"[A-Za-z][\w-]*+:[\w-]++|<[^\s<>]*+>"
_INSIDE = rf"""(?:[^\[\]'"<#/]++|{_STRING}|<[^\s<>]*+>|[</])*+"""
_OUTLINE = Outline(
    re.compile(
        rf"(?:\s++|(?:#|//|@prefix\s|@include\s)[^\n]*+)*+"
        rf"(\[{_INSIDE}(?:\[{_INSIDE}\]{_INSIDE})*+\](?:\s*+\.(?!\S))?|[^\n\[]++)"
    ),
    re.compile(
        r"((?:(?<=\A\[)|(?<=\A\[ ))[\w.-]++:"
        rf"|(?<=[\s(,])(?:{_NAME}|-?[0-9]{{1,9}}+(?:\.[0-9]++)?|{_STRING}))"
        r"(?=[\s(),])"
    ),
    re.compile(r"\A[^\[]"),
)
"""Only rules in brackets are compared."""


@cache
def _lark() -> Lark:
    return Lark.open("grammar.lark", rel_to=__file__, parser="lalr")


def parse(text: str, file: str) -> RuleFile:
    source = Text(text, file)
    if parts := stretches(text, _OUTLINE):
        # Whatever is wrong is told by a reading of the whole.
        with suppress(RuleError, UnexpectedInput, VisitError, RecursionError):
            return _Builder(source).document(parts)
    try:
        return _Builder(source).document([[Statement(0, len(text), 1)]])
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


def _takes_any_name(namespace: str) -> bool:
    return (
        namespace.endswith(("/", "#"))
        and ntriples.resolve(f"{namespace}a", None) == f"{namespace}a"
    )


def _unbracketed(word: str) -> str:
    return word[1:-1] if word[0] + word[-1] == "<>" else word


@v_args(inline=True)
class _Builder(Transformer[Token, list[JenaRule]]):
    """A method for each rule of the grammar."""

    def __init__(self, source: Text) -> None:
        super().__init__()
        self._source, self.file = source, RuleFile()
        self._placeholders: dict[int | None, Rdf] = {}
        """Those that are still to take the place of a constant, by its position."""

    def document(self, parts: Sequence[Sequence[Statement]]) -> RuleFile:
        trees = [self._tree(part) for part, *more in parts if not more]
        # A prefix holds throughout its file.
        for declaration in (x for tree in trees for x in tree.find_data("prefix")):
            label, iri = map(str, declaration.children)
            self.file.prefixes[label[:-1]] = _unbracketed(iri)
        self.file.rules = [rule for tree in trees for rule in self.transform(tree)]
        for group in (group for group in parts if group[1:]):
            for kind in kinds(group, self._source.text, _OUTLINE, self._terms, (f"<{RB}",)):
                self._alike(kind)
        return self.file

    def _tree(self, part: Statement) -> Tree[Token]:
        if is_too_deep(tree := tree_of(_lark(), self._source.text, part), ("rule", "call")):
            self._source.refuse(f"the rules are {TOO_DEEP}")
        return tree

    def _alike(self, kind: Kind) -> None:
        """Reads the first statement for all, unless a word of it is no node or gives a warning."""
        (group, columns, self._placeholders), known = kind, len(self.file.warnings)
        label = group[0].start + 1 + self._source.text.startswith("[ ", group[0].start)
        has_labels = self._placeholders.pop(label, None)
        (rule,), file = self.transform(self._tree(group[0])), self._source.file
        is_shared = not self._placeholders and len(self.file.warnings) == known
        self._placeholders = {}
        if not is_shared or (has_labels and not rule.name):
            del self.file.warnings[known:]
            self.file.rules += (x for part in group for x in self.transform(self._tree(part)))
            return
        lines, stem = [x.line + rule.place.line - group[0].line for x in group], PurePath(file).stem
        if has_labels:
            names = [x.words[0][:-1] for x in group]
        else:
            names = [rule.name or f"{stem}-{line}" for line in lines]
        origins = Origins(file, lines, names, [""] * len(lines))
        starts = [x.start for x in group]
        self.file.alike.append(Alike(replace(rule, name=OWN_NAME), columns, origins, starts))

    def _terms(self, words: Sequence[str]) -> list[str]:
        """Constants as `_OUTLINE` finds them. A label is taken for a text."""
        prefixes, terms = _PREFIXES | self.file.prefixes, []
        sound = {name: iri for name, iri in prefixes.items() if _takes_any_name(iri)}
        for word in words:
            prefix, _, local = word.partition(":")
            if word[-1] == ":" or word[0] in "'\"":
                terms.append(ntriples.literal(word[1:-1] if word[-1] != ":" else word))
            elif prefix in sound and local.isascii():
                terms.append(f"<{sound[prefix]}{local}>")
            else:
                terms.append(self._constant(Token("WORD", word)).text)
        return terms

    def _place(self, token: Token) -> Place:
        return Place(self._source, token.start_pos or 0, token.line or 1)

    def start(self, *parts: object) -> list[JenaRule]:
        return [part for part in parts if isinstance(part, JenaRule)]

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
        return self._placeholders.pop(word.start_pos, None) or self._constant(word)

    def _constant(self, word: Token) -> Rdf:
        if re.match(r"-?\d", word):
            return self._number(word)
        if word[0] == "_" and word[1:]:
            return Rdf(f"_:j{word.encode().hex()}")
        return Rdf(f"<{self._iri(word, word)}>")

    def literal(self, quoted: Token, suffix: Token | None) -> Rdf:
        if known := self._placeholders.pop(quoted.start_pos, None):
            return known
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
