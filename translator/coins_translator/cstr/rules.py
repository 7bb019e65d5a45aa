"""Constraints as rules.

A constraint's check is the same for all data, so it can be listed and switched off like any other.
What it reads is written for the data at hand, which may define the classes that it names.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .. import ntriples
from ..dependencies import dependency_graph, reachable
from ..errors import RuleError
from ..graph import Graph, MalformedError
from ..language import Atom, Comparison, Literal, Origin, Rdf, Rule
from .checking import Check, term_for
from .classes import Classes, DefinitionError
from .explicit import explicit
from .expressions import Expressions
from .reading import Constraints
from .syntax import (
    Expression,
    spelt,
)
from .templates import PREFIX, Files, Templates
from .writer import Role, Writer

_OWN = ("applies", "fault", "detail")


def checks(constraints: Constraints, files: Files) -> Iterator[Rule]:
    templates, prefixes = Templates(files), constraints.prefixes
    for number, constraint in enumerate(constraints.each, 1):
        sides = constraint.condition, constraint.conclusion
        about = ntriples.literal(constraint.kind), *(term_for(x, prefixes) for x in sides)
        sentence = "{}: whatever is {} is {}.".format(
            constraint.kind.capitalize(), *(spelt(x, prefixes) for x in sides)
        )
        origin = Origin(constraint.file, 1, constraint.name, sentence)
        name = Rdf(ntriples.literal(constraint.name))
        for rule in templates.written("check", [name], _predicates(number)):
            yield Rule(rule.head, tuple(_with_bindings(rule.body, about)), origin)


def _predicates(number: int) -> dict[str, Role]:
    return {role: f"{PREFIX}{role}_{number}" for role in _OWN}


def _with_bindings(body: Sequence[Literal], about: Sequence[str]) -> Iterator[Literal]:
    """They stay variables, since a report calls its bindings after those."""
    for literal in body:
        if isinstance(literal, Atom) and literal.predicate == "about":
            pairs = zip(literal.arguments, about, strict=True)
            yield from (Comparison(variable, "=", Rdf(term)) for variable, term in pairs)
        else:
            yield literal


class Support(NamedTuple):
    rules: Sequence[Rule]
    unusable: Mapping[str, str]
    """The classes whose definitions in the data were left out, each with the reason."""


def support(
    constraints: Constraints, data: Graph, profile: Sequence[Rule], files: Files
) -> Support:
    """What the checks among the profile's rules read."""
    graph, own, world = dependency_graph(profile), constraints.graph(), explicit(profile)
    read = {name for reads in graph.values() for name in reads if name.startswith(PREFIX)}
    active = {n: x for n, x in enumerate(constraints.each, 1) if f"{PREFIX}fault_{n}" in read}
    prefixes, both = constraints.prefixes, own | data
    unusable: dict[str, str] = {}

    def definitions(iri: str) -> Sequence[Expression]:
        try:
            return Expressions(own if iri in unusable else both, prefixes).definitions(iri)
        except MalformedError as error:
            raise DefinitionError(iri, str(error)) from None

    while True:
        writer = Writer(Templates(files), both, data, has_equality="counted_as_one" in graph)
        inferred = Classes(writer, definitions, {}, is_explicit=False)
        stated = Classes(writer, definitions, world.names, is_explicit=True)
        try:
            for number, constraint in active.items():
                concluding = stated if constraint.kind == "prescriptive" else inferred
                check = Check(writer, _predicates(number), prefixes, inferred, concluding)
                check.write(constraint)
        except MalformedError as error:
            problem = str(error)
            if isinstance(error, DefinitionError):
                if error.iri not in unusable:
                    unusable[error.iri] = problem
                    continue
                problem = f"in the definition of {spelt(error.iri, prefixes)}, {problem}"
            raise RuleError(f"{constraint.file}: {constraint.name}: {problem}") from None
        rules = [*writer.rules, *world.rules]
        needed = reachable(dependency_graph(rules), read)
        return Support([rule for rule in rules if rule.head.predicate in needed], unusable)
