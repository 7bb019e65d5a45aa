"""From a class expression to a test for its members.

Each predicate has finitely many members, found from their own triples. An expression that most
terms belong to, such as a complement, is the negation of one.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

from ..graph import MalformedError
from ..ntriples import RDF, XSD
from .properties import Properties
from .syntax import (
    NOTHING,
    THING,
    Combined,
    Complement,
    Expression,
    Facet,
    Named,
    OneOf,
    Property,
    Restriction,
    inside,
    iri_of,
)
from .templates import ALWAYS, NEVER, Test
from .vocabulary import TYPE, owl, rdfs
from .writer import Role, Writer

_BUILT_IN = {owl("NamedIndividual"): "named", rdfs("Literal"): "literal"}
_ANY_CLASS = (owl("Class"), rdfs("Class"))
_DATATYPES = (
    *(f"<{RDF}{name}>" for name in ("langString", "PlainLiteral", "XMLLiteral", "HTML", "JSON")),
    *(owl("real"), owl("rational")),
)
CIRCULAR = "a cycle through a complement, owl:allValuesFrom or a count is not supported."


class DefinitionError(MalformedError):
    def __init__(self, iri: str, problem: str) -> None:
        super().__init__(problem)
        self.iri = iri


class Classes:
    def __init__(
        self,
        writer: Writer,
        definitions: Callable[[str], Sequence[Expression]],
        world: Mapping[str, str],
        *,
        is_explicit: bool,
    ) -> None:
        """With `is_explicit`, no relation counts that a restriction supplies."""
        self._writer, self._world, self._is_explicit = writer, world, is_explicit
        self._definitions = cache(definitions)
        self.properties = Properties(writer, world, is_explicit=is_explicit)
        self._tests: dict[tuple[Expression, Property | None], Test] = {}
        self._sure: dict[Expression, Test] = {}
        self._open: dict[str, str | None] = {}
        """The classes whose definitions are being written; a predicate if one refers back."""

    def test(self, expression: Expression, within: Property | None = None) -> Test:
        """`within` is the property whose values are tested."""
        if (key := (expression, within)) not in self._tests:
            self._tests[key] = self._test(expression, within)
        return self._tests[key]

    def _test(self, expression: Expression, within: Property | None) -> Test:
        match expression:
            case Named(iri):
                return self._named(iri, within)
            case Complement(part):
                return ~self.test(part, within)
            case Combined(word, parts):
                tests = [self.test(part, within) for part in parts]
                return self._all(tests) if word == "and" else self._any(tests)
            case OneOf(terms):
                member = self._writer.fresh("listed")
                for template in ("listed", "listed-equal")[: 1 + self._writer.has_equality]:
                    for term in terms:
                        self._write(template, {"member": member}, term)
                return Test(member) if terms else NEVER
            case Facet(name, limit):
                if within is None:
                    raise MalformedError("a datatype with facets can only restrict a property.")
                return self._new(name, {"link": self.properties.link(within)}, limit)
        return self._restriction(expression)

    def _restriction(self, restriction: Restriction) -> Test:
        relation, filler, bound = restriction.property, restriction.filler, restriction.bound
        link = {"link": self.properties.link(relation)}
        match restriction.word, filler:
            case "Self", _:
                return self._new("self", link)
            case "value", OneOf((value,)):
                return self._new("value", link, value)
            case "only", _:
                return ~self.test(Restriction(relation, "some", Complement(filler)))
            case "max", _:
                return ~self.test(Restriction(relation, "min", filler, bound + 1))
            case "exactly", _:
                bounds = (Restriction(relation, word, filler, bound) for word in ("min", "max"))
                return self._all(map(self.test, bounds))
        if not bound or (part := self.test(filler, relation)) == NEVER:
            return NEVER if bound else ALWAYS
        roles: dict[str, Role] = {**link, "part": [part], "alias": [NEVER]}
        if bound > 1 and self._writer.has_equality:
            roles["alias"] = self._writer.fresh("alias")
            self._write("alias", roles)
        test = self._new("some", roles) if bound == 1 else self._new("at-least", roles, bound)
        if test.predicate:
            self._write("supplied", {"member": test.predicate, "sure": [self.sure(restriction)]})
        return test

    def _named(self, iri: str, within: Property | None) -> Test:
        if iri in (THING.iri, rdfs("Resource"), NOTHING.iri):
            return NEVER if iri == NOTHING.iri else ALWAYS
        if iri in _BUILT_IN:
            return self._new(_BUILT_IN[iri], {})
        if iri in self._open:
            self._open[iri] = self._open[iri] or self._writer.fresh("defined")
            return Test(self._open[iri])
        self._open[iri], definitions = None, self._definitions(iri)
        # Having the type does not show the relations that its restrictions call for.
        demanding = [x for x in definitions if self._is_explicit and _restricts(x)]
        tests = [self.test(x, within) for x in demanding or definitions]
        test = self._any(tests if demanding else [self._typed(iri, within), *tests])
        if not (member := self._open.pop(iri)):
            return test
        if not test.holds:
            raise DefinitionError(iri, CIRCULAR)
        self._write("parts", {"member": member, "part": [test]})
        self._writer.recursive[member] = iri
        return Test(member)

    def _typed(self, iri: str, within: Property | None) -> Test:
        if iri.startswith(f"<{XSD}") or iri in _DATATYPES:
            return self._any([self._new(x, {}, iri) for x in ("datatype", "value-space")])
        if within and self._is_datatype(iri, within):
            return self._new("datatype", {}, iri)
        self._writer.follow_subclasses(iri)
        test = self._new("class", {}, iri)
        return self._any([test, self._new("any-class", {})]) if iri in _ANY_CLASS else test

    def _is_datatype(self, iri: str, within: Property) -> bool:
        values = (value for _, _, value in self._writer.data.triples(iri_of(within)))
        is_declared = rdfs("Datatype") in self._writer.graph.objects(iri, TYPE)
        return is_declared or any(value.endswith(f'"^^{iri}') for value in values)

    def sure(self, expression: Expression) -> Test:
        """For the classes of the data whose members all belong to the expression."""
        if expression not in self._sure:
            self._sure[expression] = NEVER
            self._sure[expression] = self._makes_sure(expression)
        return self._sure[expression]

    def _makes_sure(self, expression: Expression) -> Test:
        match expression:
            case Named(iri) if expression == THING or iri == rdfs("Resource"):
                return ALWAYS
            case Named(iri):
                self._writer.follow_subclasses(iri)
                below = self._new("sure-class", {}, iri)
                return self._any([below, *map(self.sure, self._definitions(iri))])
            case Combined(word, parts):
                return (self._all if word == "and" else self._any)(map(self.sure, parts))
            case Restriction(relation, "some" | "min", filler, bound):
                if on := self.properties.restrictions(relation):
                    part = self.sure(filler)
                    if part != NEVER:
                        return self._new("sure-values", {"on": on, "part": [part]}, bound)
        return NEVER

    def _all(self, among: Iterable[Test]) -> Test:
        tests = [x for x in dict.fromkeys(among) if x != ALWAYS]
        if NEVER in tests or len(tests) < 2:
            return NEVER if NEVER in tests else tests[0] if tests else ALWAYS
        if not any(test.holds for test in tests):
            return ~self._any(~test for test in tests)
        return self._new("parts", {"part": sorted(tests, key=lambda test: not test.holds)})

    def _any(self, among: Iterable[Test]) -> Test:
        tests = [x for x in dict.fromkeys(among) if x != NEVER]
        if len(tests) < 2 or not all(test.holds for test in tests):
            return ~self._all(~test for test in tests)
        member = self._writer.fresh("either")
        for test in tests:
            self._write("parts", {"member": member, "part": [test]})
        return Test(member)

    def _new(self, template: str, roles: Mapping[str, Role], *given: str | int) -> Test:
        member = self._writer.fresh(template.replace("-", "_"))
        self._write(template, {"member": member, "sure": member, **roles}, *given)
        return Test(member)

    def _write(self, template: str, roles: Mapping[str, Role], *given: str | int) -> None:
        self._writer.write(template, {**self._world, **roles}, *given)


def _restricts(expression: Expression) -> bool:
    return any(isinstance(part, Restriction) for part in inside(expression))
