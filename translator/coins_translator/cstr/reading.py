"""Files of constraints, read and checked. Together they are one graph."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from .. import ntriples
from ..errors import RuleError
from ..graph import Graph, MalformedError, Triple, closure
from ..prefixed import short
from .expressions import Expressions
from .finding import Statement, blank_parts, statements
from .meaning import ENDS, MANDATORY, meaning
from .naming import named
from .spelling import Spelling
from .syntax import (
    Constraint,
    Expression,
    Named,
    inside,
    spelt,
)
from .vocabulary import (
    BUILDING,
    CSTR,
    EQUIVALENT,
    SUB,
    SUBCLASS,
    TYPE,
    name_in,
    owl,
    sub,
)


@dataclass(frozen=True)
class Constraints:
    each: tuple[Constraint, ...]
    files: Mapping[str, Sequence[Triple]]
    axioms: Mapping[str, Sequence[Triple]]
    """By file: the triples that are no part of a constraint."""
    prefixes: Mapping[str, str]

    def graph(self) -> Graph:
        return Graph.of(triple for own in self.files.values() for triple in own)


def read_constraints(
    files: Mapping[str, Sequence[Triple]], declared: Mapping[str, str]
) -> Constraints:
    usual = {"cstr": f"{CSTR}#", "sub": f"{SUB}#", **ntriples.PREFIXES}
    reader = _Reader(files, {**declared} | {x: y for x, y in usual.items() if x not in declared})
    written = statements(reader.graph)
    found = [(x, reader.constraint(x)) for x in written if x.form != "mark"]
    for node, *_ in reader.graph.triples(*sub("leafObjectType")):
        if all(x.node != node or x.form not in MANDATORY for x in written):
            problem = "sub:leafObjectType is only for a property that is marked as mandatory."
            raise RuleError(f"{', '.join(files)}: {short(node, reader.prefixes)}: {problem}")
    if not found:
        names = ", ".join(files)
        raise RuleError(f"{names}: there are no constraints here. Their namespace is <{CSTR}#>.")
    distinct = {replace(x, file=""): x for _, x in reversed(found)}.values()
    each = named(distinct)
    return Constraints(each, files, reader.axioms(written, each), reader.prefixes)


class _Reader:
    def __init__(self, files: Mapping[str, Sequence[Triple]], prefixes: Mapping[str, str]) -> None:
        self._files, self.prefixes = files, prefixes
        self._file_of = {x: file for file in reversed(list(files)) for x in files[file]}
        self.graph = Graph.of(x for own in files.values() for x in own)
        self._expressions = Expressions(self.graph, prefixes)
        self._spelling = Spelling(files, self.graph, prefixes)
        self._spelling.check_terms()

    def constraint(self, statement: Statement) -> Constraint:
        file = self._file_of[statement.triples[0]]
        try:
            ends = self.graph.objects(statement.node, *ENDS) if statement.form in MANDATORY else ()
            self._spelling.check_parts(
                [*(x for s, _, o in statement.triples for x in (s, o)), *ends]
            )
            kind, condition, conclusion = meaning(statement, self.graph, self._expressions)
            self._spelling.check_parts(self._defining([condition, conclusion]))
        except MalformedError as error:
            raise RuleError(f"{file}: {self._called(statement)}: {error}") from None
        is_named = statement.form == "individual" and statement.node[0] == "<"
        name = self._name(statement.node).strip("<>") if is_named else ""
        return Constraint(name, file, kind, condition, conclusion)

    def _classes(self, expressions: Iterable[Expression]) -> list[str]:
        """Those that are named, here or in their definitions."""

        def iris(among: Iterable[Expression]) -> Iterator[str]:
            return (x.iri for each in among for x in inside(each) if isinstance(x, Named))

        return closure(iris(expressions), lambda x: iris(self._expressions.definitions(x)))

    def _defining(self, expressions: Iterable[Expression]) -> list[str]:
        links = EQUIVALENT, *map(owl, BUILDING)
        return [x for iri in self._classes(expressions) for x in self.graph.objects(iri, *links)]

    def axioms(
        self, written: Sequence[Statement], each: Sequence[Constraint]
    ) -> dict[str, list[Triple]]:
        expressions = [x for own in each for x in (own.condition, own.conclusion)]
        classes, building = set(self._classes(expressions)), set(map(owl, BUILDING))
        mandatory = {x.node for x in written if x.form in MANDATORY}
        taken = {triple for statement in written for triple in statement.triples}
        taken |= {
            (s, p, o)
            for s, p, o in self._file_of
            if (s in classes and (p in building or (p == EQUIVALENT and o[0] == "_")))
            or (s in mandatory and p in ENDS)
        }
        parts = blank_parts(self.graph, (x for s, _, o in taken for x in (s, o)))
        parts |= {x.node for x in written if x.form == "individual"}
        return {
            file: [x for x in own if x not in taken and x[0] not in parts and not _is_ours(x)]
            for file, own in self._files.items()
        }

    def _called(self, statement: Statement) -> str:
        if statement.node[0] == "<":
            return self._name(statement.node)
        for word, nodes in (
            ("on", statement.conditions),
            ("that concludes", statement.conclusions),
        ):
            try:
                for node in nodes:
                    known = spelt(self._expressions.read(node), self.prefixes)
                    return f"the constraint {word} {known}"
            except MalformedError:
                continue
        return "a constraint without a name"

    def _name(self, term: str) -> str:
        return "[...]" if term[0] == "_" else short(term, self.prefixes)


def _is_ours(triple: Triple) -> bool:
    subject, predicate, value = triple
    return bool(name_in(CSTR, subject) or (predicate in (TYPE, SUBCLASS) and name_in(CSTR, value)))
