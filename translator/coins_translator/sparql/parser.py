"""The parser, which turns SPARQL text into abstract syntax trees."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NoReturn, cast

from lark import Lark, Token, Transformer, Tree, v_args
from lark.exceptions import UnexpectedInput, UnexpectedToken, VisitError

from .. import ntriples, terminals
from ..calls import FALSE, TRUE
from ..errors import did_you_mean
from ..language import Rdf
from ..nesting import TOO_DEEP, is_too_deep
from ..ntriples import RDF
from . import functions
from .source import Source
from .syntax import (
    Aggregation,
    Bind,
    Call,
    Exists,
    Expression,
    Filter,
    Group,
    InGraph,
    Minus,
    Optional,
    Path,
    Query,
    Select,
    Triple,
    Union,
    Values,
    Var,
    in_scope,
    nodes,
)

_FIRST, _REST, _NIL, _TYPE = (Rdf(f"<{RDF}{name}>") for name in ("first", "rest", "nil", "type"))
_LEVELS = (
    *("group", "described", "collection", "step", "binary", "signed_sum", "prefixed"),
    *("connective", "membership", "built_in", "function", "aggregate"),
)


class _RefusedError(Exception):
    def __init__(self, keyword: Token) -> None:
        self.keyword = keyword


def _refuse_keyword(keyword: Token) -> NoReturn:
    raise _RefusedError(keyword)


@cache
def _lark() -> Lark:
    callbacks = {"REFUSED": _refuse_keyword}
    return terminals.parser_beside(__file__, lexer_callbacks=callbacks)


def tree_of(source: Source) -> Tree[Token]:
    try:
        tree = _lark().parse(source.text)
    except _RefusedError as error:
        word = error.keyword
        source.refuse(f"{word.upper()} has no meaning as a logic program.", word.start_pos)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            source.refuse("syntax error: the query ends too soon.", len(source.text.rstrip()))
        source.refuse_syntax(error.pos_in_stream or 0)
    if is_too_deep(tree, _LEVELS):
        source.refuse(f"the query is {TOO_DEEP}")
    return tree


def read(source: Source) -> tuple[list[Query], dict[str, str]]:
    """The queries, and the prefixes that they declare."""
    builder = _Builder(source)
    try:
        return builder.transform(tree_of(source)), builder.prefixes
    except (VisitError, RecursionError) as error:
        cause = error.orig_exc if isinstance(error, VisitError) else error
        if isinstance(cause, RecursionError):
            source.refuse(f"the query is {TOO_DEEP}")
        raise cause from None


def term_reader(source: Source, tree: Tree[Token]) -> Callable[[Tree[Token]], str]:
    """Reads the RDF term of a node, with the prefixes of the whole tree."""
    builder = _Builder(source)
    builder.transform(tree)
    return lambda node: cast(Rdf, builder.transform(node)).text


@v_args(inline=True)
class _Builder(Transformer[Token, list[Query]]):
    """A method for each rule of the grammar. A node comes with the triples that describe it."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._base = source, source.base
        self.prefixes = dict(source.prefixes)
        self._numbers = itertools.count(1)

    def _refuse(self, token: Token, problem: str) -> NoReturn:
        self._source.refuse(problem, token.start_pos)

    # Queries

    def start(self, *parts: object) -> list[Query]:
        return [part for part in parts if isinstance(part, Query)]

    def base(self, iri: Token) -> None:
        self._base = self._resolve(iri)

    def prefix(self, name: Token, iri: Token) -> None:
        if name.index(":") != len(name) - 1:
            self._refuse(name, "a prefix ends at its colon.")
        self.prefixes[name[:-1]] = self._resolve(iri)

    def select(self, clause: Any, graphs: dict[str, Any], *rest: Any) -> Query:
        return Query("select", self.subselect(clause, *rest), **graphs)

    def subselect(self, clause: Any, where: Group, modifiers: Any, values: Values | None) -> Select:
        distinct, items = clause
        select = Select(where, (), distinct=distinct is not None, values=values, **modifiers)
        if items is None:
            everything = in_scope(Group((Union((where,)), *filter(None, [values]))))
            items = [key.variable for key in select.keys or ()] or everything
        computed = tuple(item for item in items if isinstance(item, Bind))
        projected = (item.variable if isinstance(item, Bind) else item for item in items)
        select = replace(select, projected=tuple(dict.fromkeys(projected)), computed=computed)
        expressions = nodes((computed, select.having, select.order), stop=(Exists,))
        if select.keys is None and any(isinstance(node, Aggregation) for node in expressions):
            select = replace(select, keys=())
        if self._source.is_extended and select.keys:
            # Published shapes group by the name of an aggregate, which is unbound at that point.
            idle = {x.variable for x in computed}.difference(in_scope(where))
            select = replace(select, keys=tuple(x for x in select.keys if x.expression not in idle))
        self._check_projection(select)
        return select

    def _check_projection(self, select: Select) -> None:
        available = (
            in_scope(select.where) if select.keys is None else [k.variable for k in select.keys]
        )
        for bind in select.computed:
            if bind.variable in available:
                self._source.refuse(
                    f"?{bind.variable.name} is bound already, so AS cannot bind it."
                )
            available.append(bind.variable)
        for variable in select.projected if select.keys is not None else ():
            if variable not in available:
                self._source.refuse(f"?{variable.name} is selected, but not grouped by.")

    def ask(self, graphs: dict[str, Any], *rest: Any) -> Query:
        return Query("ask", self.subselect((None, ()), *rest), **graphs)

    def construct(self, template: Group, graphs: dict[str, Any], *rest: Any) -> Query:
        select = self.subselect((None, None), *rest)
        return Query("construct", select, self._template(template), **graphs)

    def construct_where(self, graphs: dict[str, Any], where: Group, *rest: Any) -> Query:
        return self.construct(where, graphs, where, *rest)

    def insert(self, target: Rdf | None, template: Group, graphs: Any, where: Group) -> Query:
        select = Select(where, tuple(in_scope(where)))
        return Query("insert", select, self._template(template), target=target, **graphs)

    def insert_data(self, template: Group) -> Query:
        return self.insert(None, template, {}, Group())

    def _template(self, group: Group) -> Group:
        allowed = (Group, InGraph, Triple, Var, Rdf, tuple)
        if not all(isinstance(node, allowed) for node in nodes(group)):
            self._source.refuse("a template holds only triples.")
        return group

    def datasets(self, *clauses: tuple[bool, Rdf]) -> dict[str, Any]:
        default, named = (tuple(g for kind, g in clauses if kind == want) for want in (False, True))
        return {"default_graphs": default, "named_graphs": named} if clauses else {}

    def dataset(self, named: Token | None, graph: Rdf) -> tuple[bool, Rdf]:
        return named is not None, graph

    def modifiers(self, keys: Any, having: Any, order: Any, limits: Any) -> dict[str, Any]:
        return {"keys": keys, "having": having or (), "order": order or (), **limits}

    def group_by(self, *keys: Expression | Bind) -> tuple[Bind, ...]:
        return tuple(
            key
            if isinstance(key, Bind)
            else Bind(key, key if isinstance(key, Var) else self.anonymous())
            for key in keys
        )

    def order_key(self, *parts: Any) -> tuple[Expression, bool]:
        return parts[-1], len(parts) == 2 and parts[0].type == "DESC"

    def slice(self, *parts: Token) -> dict[str, int]:
        pairs = zip(parts[::2], parts[1::2], strict=True)
        return {word.lower(): min(int(n.lstrip("0")[:10] or 0), 10**9) for word, n in pairs}

    def aliased(self, expression: Expression, variable: Var) -> Bind:
        return Bind(expression, variable)

    def _all(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    def _only(self, part: Any = None) -> Any:
        return part

    select_clause = projections = having = order_by = variables = row = arguments = _all
    properties = property = _all
    star = undefined = trailing_values = bind = _only

    # Patterns

    def group(self, *parts: Any) -> Group:
        elements: list[Any] = []
        for part in parts:
            if isinstance(part, Bind) and part.variable in in_scope(Group(tuple(elements))):
                self._source.refuse(
                    f"?{part.variable.name} is bound already, so BIND cannot bind it."
                )
            elements += part if isinstance(part, list) else [part]
        return Group(tuple(elements))

    def union(self, *groups: Group) -> Union:
        return Union(groups)

    def optional(self, group: Group) -> Optional:
        return Optional(group)

    def minus(self, group: Group) -> Minus:
        return Minus(group)

    def graph(self, name: Var | Rdf, group: Group) -> InGraph:
        return InGraph(name, group)

    def filter(self, condition: Expression) -> Filter:
        return Filter(condition)

    def values_of_one(self, variable: Var, *values: Rdf | None) -> Values:
        return Values((variable,), tuple((value,) for value in values))

    def values(self, variables: tuple[Var, ...], *rows: tuple[Rdf | None, ...]) -> Values:
        if any(len(row) != len(variables) for row in rows):
            self._source.refuse(f"each row of VALUES needs {len(variables)} values.")
        return Values(variables, rows)

    def same_subject(self, subject: Any, properties: Sequence[Any] | None) -> list[Triple]:
        node, triples = _described(subject)
        for verb, *objects in properties or ():
            for value, more in map(_described, objects):
                triples += [Triple(node, verb, value), *more]
        return triples

    def described(self, properties: Sequence[Any]) -> tuple[Var, list[Triple]]:
        node = self.anonymous()
        return node, self.same_subject(node, properties)

    def collection(self, *members: Any) -> tuple[Var, list[Triple]]:
        cells = [self.anonymous() for _ in members]
        triples = (
            self.same_subject(cell, [(_FIRST, member), (_REST, rest)])
            for cell, member, rest in zip(cells, members, [*cells[1:], _NIL], strict=True)
        )
        return cells[0], list(itertools.chain(*triples))

    def alternative(self, *parts: Path | Rdf) -> Path | Rdf:
        return Path("|", parts) if len(parts) > 1 else parts[0]

    def sequence(self, *parts: Path | Rdf) -> Path | Rdf:
        return Path("/", parts) if len(parts) > 1 else parts[0]

    def step(self, part: Path | Rdf, modifier: Token | None) -> Path | Rdf:
        return Path(str(modifier), (part,)) if modifier else part

    def inverse(self, part: Path | Rdf) -> Path:
        return Path("^", (part,))

    def negated(self, *parts: Path | Rdf) -> Path:
        return Path("!", parts)

    # Expressions

    def binary(self, left: Expression, operator: Token, right: Expression) -> Call:
        return Call(functions.OPERATORS[operator], (left, right))

    def connective(self, *parts: Any) -> Expression:
        """Operands, with `||` or `&&` between them. Halving keeps a long chain shallow."""
        if len(parts) == 1:
            return cast(Expression, parts[0])
        middle = len(parts) // 2 | 1
        left, right = self.connective(*parts[:middle]), self.connective(*parts[middle + 1 :])
        return self.binary(left, parts[middle], right)

    def signed_sum(self, left: Expression, right: Expression) -> Call:
        return Call("add", (left, right))

    def prefixed(self, operator: Token, operand: Expression) -> Call:
        return Call(functions.PREFIX_OPERATORS[operator], (operand,))

    def membership(self, left: Expression, negated: Token | None, options: Any) -> Expression:
        """`?x IN (a, b)` is `?x = a || ?x = b`."""
        test, joiner = ("unequal", "and") if negated else ("equal", "or")
        if not options:
            return TRUE if negated else FALSE
        return Call(joiner, tuple(Call(test, (left, option)) for option in options))

    def built_in(self, word: Token, arguments: tuple[Expression, ...]) -> Call:
        name = functions.SYNONYMS.get(word.lower(), word.lower())
        least, most = functions.ARITIES.get(name, (1, 1))
        if name in functions.RANDOM and not (self._source.is_extended and "uuid" in name):
            self._refuse(word, f"{word.upper()} is random, and has no meaning as a logic program.")
        if not least <= len(arguments) <= most:
            self._refuse(word, f"{word.upper()} does not take {len(arguments)} argument(s).")
        if name == "bound" and not isinstance(arguments[0], Var):
            self._refuse(word, "BOUND takes a variable.")
        base = (Rdf(ntriples.literal(self._base or "")),) if name == "iri" else ()
        return Call(name, (*arguments, *base))

    def function(self, iri: Rdf, arguments: tuple[Expression, ...]) -> Call:
        if iri.text not in functions.CASTS and self._source.is_extended:
            return Call(iri.text, arguments)
        if iri.text not in functions.CASTS or len(arguments) != 1:
            self._source.refuse(f"unknown function {iri.text} of {len(arguments)} argument(s).")
        return Call(functions.CASTS[iri.text], arguments)

    def aggregate(self, word: Token, distinct: Any, argument: Any, separator: Any) -> Aggregation:
        name = word.lower()
        if (argument is None and name != "count") or (separator is not None and "_" not in name):
            self._refuse(word, f"{word.upper()} does not take this argument.")
        return Aggregation(name, bool(distinct), argument, " " if separator is None else separator)

    def exists(self, negated: Token | None, group: Group) -> Expression:
        return Call("negate", (Exists(group),)) if negated else Exists(group)

    # Terms

    def var(self, token: Token) -> Var:
        return Var(token[1:])

    def blank(self, token: Token) -> Var:
        return Var(str(token))

    def anonymous(self) -> Var:
        return Var(f"_:#{next(self._numbers)}")

    def nil(self) -> Rdf:
        return _NIL

    def type(self) -> Rdf:
        return _TYPE

    def iri(self, token: Token) -> Rdf:
        if token.type == "IRIREF":
            return Rdf(f"<{self._source.graphs.get(token) or self._resolve(token)}>")
        if token.type == "GRAPH_NAME":
            graphs = self._source.graphs
            if token[2:-1] not in graphs:
                self._refuse(token, f"unknown graph {token}.{did_you_mean(token[2:-1], graphs)}")
            return Rdf(f"<{graphs[token[2:-1]]}>")
        return terminals.expanded(token, self.prefixes, self._source)

    def _resolve(self, token: Token) -> str:
        if (iri := ntriples.resolve(terminals.unquoted(token, self._source), self._base)) is None:
            self._refuse(token, f"{token} is not a valid IRI, or needs a BASE.")
        return iri

    def rdf_literal(self, text: str, mark: Token | Rdf | None) -> Rdf:
        if isinstance(mark, Rdf):
            return Rdf(ntriples.literal(text, mark.text[1:-1]))
        return Rdf(ntriples.literal(text, language=mark and mark[1:]))

    def string(self, token: Token) -> str:
        return terminals.unquoted(token, self._source)

    def number(self, token: Token) -> Rdf:
        return terminals.number(token)

    def boolean(self, token: Token) -> Rdf:
        return TRUE if token.lower() == "true" else FALSE


def _described(node: Any) -> tuple[Var | Rdf, list[Triple]]:
    return node if isinstance(node, tuple) else (node, [])
