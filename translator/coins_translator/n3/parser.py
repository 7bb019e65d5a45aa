"""The text of a Notation3 file to rules and facts."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedInput, UnexpectedToken

from .. import ntriples, terminals
from ..calls import FALSE, TRUE
from ..errors import RuleError
from ..families import Origins
from ..language import Origin, Rdf, Variable
from ..nesting import MOST_LEVELS, TOO_DEEP
from ..repetition import Alike, Kind, Statement, kinds, stretches, tree_of
from ..rewriting import Names
from ..source import Place, Text
from .outline import MEANINGFUL, OUTLINE
from .syntax import (
    BLANK,
    IMPLIED_BY,
    IMPLIES,
    NIL,
    TYPE,
    Collection,
    Formula,
    N3Rule,
    Node,
    RuleFile,
    Triple,
    variables_in,
)

_KEYWORDS = {"A": TYPE, "SAME": Rdf(f"<{ntriples.OWL}sameAs>")}
_KEYWORDS |= {"IMPLIES": IMPLIES, "IMPLIED": IMPLIED_BY}


@cache
def _lark() -> Lark:
    return terminals.parser_beside(__file__, maybe_placeholders=False)


def parse(text: str, file: str, base: str, number: int = 0) -> RuleFile:
    """The number keeps the blank nodes of one file apart from those of another."""
    source = Text(text, file)
    if parts := stretches(text, OUTLINE):
        # Whatever is wrong is told by a reading of the whole.
        with suppress(RuleError, UnexpectedInput, RecursionError):
            return _Reader(source, base, number).document(parts)
    try:
        return _Reader(source, base, number).document([[Statement(0, len(text), 1)]])
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            problem = "syntax error: the last statement lacks its dot or a closing bracket."
            source.refuse(problem, len(text.rstrip()))
        source.refuse_syntax(error.pos_in_stream or 0)
    except RecursionError:
        source.refuse(f"the rules are {TOO_DEEP}")


@dataclass
class _Scope:
    """The document or a formula, while it is being read."""

    declared: dict[Rdf, Node]
    """The IRIs that @forAll and @forSome turn into variables and blank nodes."""
    is_formula: bool = True
    triples: list[Triple] = field(default_factory=list)
    blanks: dict[str, Node] = field(default_factory=dict)


class _Reader:
    """Walks the tree from the top, since prefixes and quantifiers hold for what follows them."""

    def __init__(self, source: Text, base: str, number: int) -> None:
        self._source, self._base, self._number = source, base, number
        self._file, self._stem = RuleFile(), PurePath(source.file).stem
        self._lines = source.text.split("\n")
        self._scope = _Scope({}, is_formula=False)
        self._iris: dict[str, Rdf] = {}
        self._placeholders: dict[int | None, Rdf] = {}
        """Those that are still to take the place of a constant, by its position."""
        self._variables: dict[str, Variable] = {}
        self._names = Names(())
        self._blanks = self._stated_blanks = self._depth = 0

    def document(self, parts: Iterable[Sequence[Statement]]) -> RuleFile:
        for group in parts:
            if group[1:]:
                meaningful = (*MEANINGFUL, *(iri.text for iri in self._scope.declared))
                for kind in kinds(group, self._source.text, OUTLINE, self._terms, meaningful):
                    self._alike(kind)
            else:
                self._file.rules += (rule for part in group for rule in self._rules(part))
        return self._file

    def _rules(self, part: Statement) -> list[N3Rule]:
        for statement in tree_of(_lark(), self._source.text, part).children:
            self._statement(statement)
        rules, self._scope.triples = list(map(self._rule, self._scope.triples)), []
        return rules

    def _alike(self, kind: Kind) -> None:
        """Reads the first statement for all, unless a word of it is no node, or it makes one."""
        (group, columns, self._placeholders), known = kind, (self._stated_blanks, self._blanks)
        lines, starts = [x.line for x in group], [x.start for x in group]
        rules, line = self._rules(group[0]), group[0].line
        is_shared = not self._placeholders and self._stated_blanks == known[0]
        # The new nodes of rules are told apart by their lines.
        is_shared &= self._blanks == known[1] or len(set(lines)) == len(lines)
        self._placeholders = {}
        if not is_shared or any(x.origin.name and x.place.line != line for x in rules):
            self._file.rules += (rule for part in group for rule in self._rules(part))
            return
        for rule in rules:
            if rule.origin.name:
                names = [f"{self._stem}-{x}" for x in lines]
                origins = Origins(
                    self._source.file, lines, names, [*map(self._comment_above, lines)]
                )
            else:
                own = [x + rule.place.line - line for x in lines]
                origins = Origins(self._source.file, own, [None] * len(own), [""] * len(own))
            self._file.alike.append(Alike(rule, columns, origins, starts))

    def _terms(self, words: Sequence[str]) -> list[str]:
        """Constants as OUTLINE finds them."""
        prefixes, terms = self._file.prefixes, []
        for word in words:
            prefix, colon, local = word.partition(":")
            is_name = colon and prefix in prefixes
            terms.append(f"<{prefixes[prefix]}{local}>" if is_name else self._term(word).text)
        return terms

    def _term(self, word: str) -> Rdf:
        if word[0] in "-0123456789":
            return terminals.number(word)
        if word[0] not in "\"'":
            return self._iri(Token("IRIREF" if word[0] == "<" else "PNAME", word))
        end = word.rindex(word[0], 0, word.rindex("^^<") if word[-1] == ">" else None) + 1
        rest = word[end:].removeprefix("^^")
        kind = {"@": "LANGUAGE", "<": "IRIREF"}.get(rest[:1], "PNAME")
        return self._literal(Token("STRING", word[:end]), Token(kind, rest) if rest else None)

    def _rule(self, triple: Triple) -> N3Rule:
        left, predicate, right, place = triple
        if predicate not in (IMPLIES, IMPLIED_BY) or not {Formula} & {type(left), type(right)}:
            # A fact with variables holds for all their values, so it can only be asked about.
            is_open = any(variables_in(*triple.nodes))
            return N3Rule((), (triple,), is_open, Origin(place.source.file, place.line), place)
        body, head = (left, right) if predicate == IMPLIES else (right, left)
        if not (isinstance(body, Formula) or body == TRUE):
            place.refuse("the premise of a rule must be a formula in braces, or true.")
        if not (isinstance(head, Formula) or head in (TRUE, FALSE)):
            place.refuse("the conclusion of a rule must be a formula in braces, or false.")
        name, comment = f"{self._stem}-{place.line}", self._comment_above(place.line)
        return N3Rule(
            body.triples if isinstance(body, Formula) else (),
            head.triples if isinstance(head, Formula) else None if head == FALSE else (),
            predicate == IMPLIED_BY and head != FALSE,
            Origin(place.source.file, place.line, name, comment),
            place,
        )

    def _comment_above(self, line: int) -> str:
        if "#" not in self._lines[line - 2]:
            return ""
        start = line - 1
        while start and self._lines[start - 1].lstrip().startswith("#"):
            start -= 1
        return " ".join(text.strip("# \t\r") for text in self._lines[start : line - 1]).strip()

    def _statement(self, tree: Any) -> None:
        first, *rest = tree.children
        if tree.data == "triples":
            self._describe(self._node(first), rest, self._place(first))
        elif tree.data == "quantifier":
            for iri in map(self._iri, rest):
                name = re.split("[#/:]", iri.text[:-1])[-1]
                is_all = first.type == "FOR_ALL"
                node = self._variable(iri.text, name) if is_all else self._blank()
                self._scope.declared[iri] = node
        else:
            namespace = self._iri(tree.children[-1]).text[1:-1]
            if tree.data == "base":
                self._base = namespace
            elif first.index(":") == len(first) - 1:
                self._file.prefixes[first[:-1]] = namespace
            else:
                self._source.refuse_syntax(first.start_pos)
            self._iris.clear()

    def _describe(self, subject: Node, properties: Sequence[Tree[Any]], place: Place) -> None:
        for number, each in enumerate(properties):
            verb, *objects = each.children
            predicate, place = self._node(verb), self._place(verb) if number else place
            for other in map(self._node, objects):
                start, end = (other, subject) if each.data == "inverse" else (subject, other)
                self._scope.triples.append(Triple(start, predicate, end, place))

    def _node(self, tree: Any) -> Node:
        if isinstance(tree, Token):
            return self._placeholders.pop(tree.start_pos, None) or self._word(tree)
        self._depth += 1
        if self._depth > MOST_LEVELS:
            self._place(tree).refuse(f"the rules are {TOO_DEEP}")
        node: Node = getattr(self, f"_{tree.data}")(*tree.children)
        self._depth -= 1
        return node

    def _word(self, token: Token) -> Node:
        match token.type:
            case "PNAME" | "IRIREF":
                iri, declared = self._iri(token), self._scope.declared
                return declared.get(iri, iri) if declared else iri
            case "VARIABLE":
                return self._variable(token.value, token[1:])
            case "BLANK_LABEL":
                blanks = self._scope.blanks
                return blanks.get(token.value) or blanks.setdefault(token.value, self._blank())
            case "BOOLEAN":
                return TRUE if token == "true" else FALSE
        return _KEYWORDS.get(token.type) or terminals.number(token)

    def _iri(self, token: Token) -> Rdf:
        if known := self._iris.get(token.value):
            return known
        if token.type == "PNAME":
            prefixes = self._file.prefixes
            if token[0] == ":" and "" not in prefixes:
                prefixes = {"": f"{self._base.partition('#')[0]}#"}
            iri = terminals.expanded(token, prefixes, self._source)
        elif text := ntriples.resolve(terminals.unquoted(token, self._source), self._base):
            iri = Rdf(f"<{text}>")
        else:
            self._place(token).refuse(f"{token} is not a valid IRI.")
        return self._iris.setdefault(token.value, iri)

    def _variable(self, key: str, name: str) -> Variable:
        if key not in self._variables:
            word = re.sub(r"\W", "_", name, flags=re.ASCII)
            word = word[0].upper() + word[1:] if word[:1].isalpha() else f"V{word}"
            self._variables[key] = Variable(self._names.fresh(word))
        return self._variables[key]

    def _blank(self) -> Node:
        self._blanks += 1
        self._stated_blanks += not self._scope.is_formula
        if self._scope.is_formula:
            return Variable(f"{BLANK}{self._number}x{self._blanks}")
        return Rdf(f"_:f{self._number}x{self._blanks}")

    def _place(self, tree: Any) -> Place:
        while not isinstance(tree, Token):
            tree = tree.children[0]
        return Place(self._source, tree.start_pos or 0, tree.line or 1)

    # A method for each kind of compound term in the grammar.

    def _literal(self, string: Token, mark: Token | None = None) -> Rdf:
        if known := self._placeholders.pop(string.start_pos, None):
            return known
        text = terminals.unquoted(string, self._source)
        if mark and mark.type != "LANGUAGE":
            return Rdf(ntriples.literal(text, self._iri(mark).text[1:-1]))
        return Rdf(ntriples.literal(text, language=mark and mark[1:]))

    def _collection(self, _: Token, *members: Any) -> Node:
        return Collection(tuple(map(self._node, members))) if members else NIL

    def _described(self, opening: Token, *properties: Tree[Any]) -> Node:
        self._describe(node := self._blank(), properties, self._place(opening))
        return node

    def _identified(self, opening: Token, iri: Token, *properties: Tree[Any]) -> Node:
        self._describe(node := self._word(iri), properties, self._place(opening))
        return node

    def _path(self, start: Any, mark: Token, step: Any) -> Node:
        here, predicate, there = self._node(start), self._node(step), self._blank()
        ends = (here, there) if mark.type == "FORWARD" else (there, here)
        self._scope.triples.append(Triple(ends[0], predicate, ends[1], self._place(mark)))
        return there

    def _formula(self, _: Token, *statements: Tree[Any]) -> Node:
        outer, self._scope = self._scope, _Scope(dict(self._scope.declared))
        for statement in statements:
            self._statement(statement)
        inner, self._scope = self._scope, outer
        return Formula(tuple(inner.triples))
