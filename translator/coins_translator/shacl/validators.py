"""The rules of rules/shacl/ for some shapes, with their tables and their queries.

One validator reports the results. Others only decide which nodes conform, for the conditions of
rules and for sh:filterShape: those must be known before what depends on them is derived.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from .. import ntriples
from ..calls import call, text
from ..dependencies import dependency_graph, reachable
from ..language import (
    Atom,
    Compound,
    Not,
    Number,
    Origin,
    Rdf,
    Rule,
    Term,
    Variable,
    atoms,
    columns,
    positive,
    with_body,
)
from ..rewriting import rename_predicates, substitute, substitute_rule
from ..sparql.bundles import EVERYTHING
from ..sparql.syntax import Call, Filter, Group, Relation, Select, Var
from .describing import spelt_out
from .expressions import FOCUS, Expressions
from .graph import TYPE
from .layers import property_cycles
from .parameters import arguments_at, parameters_of
from .queries import THIS, Queries, check_constraint
from .specialising import specialised
from .syntax import NEVER_CONFORMS, UNBOUND_MARK, Constraint, Shape, Shapes
from .tables import PREFIX, TABLE, Tables

FILES = ("nodes.lp", "components.lp", "results.lp", "nested.lp", "circular.lp")
RECURSIVE = "recursive.lp"
"""Under a semantics this is there too, and takes the place of circular.lp."""
Files = Mapping[str, Sequence[Rule]]
"""The rules of each of those files in rules/shacl/."""

_GRAPHS = ("checked", EVERYTHING.predicate)
_GIVEN = "given"
"""The kind of target whose value is a predicate."""
_NODE, _VALUE, _OTHER, _OUTER, _FROM, _CONSTRAINT = map(
    Variable, ("Node", "Value", "Other", "Outer", "From", "Constraint")
)


class Validators:
    """Adds the rules of each validator to those of the queries."""

    def __init__(
        self,
        shapes: Shapes,
        queries: Queries,
        files: Files,
        *,
        is_alone: bool,
        is_generalised: bool,
    ) -> None:
        """`is_alone`: there is no profile. `is_generalised`: a literal may be a subject."""
        self.shapes, self.queries, self._files = shapes, queries, files
        self._is_alone, self._is_generalised = is_alone, is_generalised
        self._targets: dict[str, list[str]] = {}
        self._filters: list[str] = []
        self._numbers = count(len(shapes.constraints))
        self._without_targets = {
            x: replace(y, targets=()) if y.targets else y for x, y in shapes.by_term.items()
        }

    def report(self) -> None:
        """The checks for all shapes. One with rules and no constraints is not meant to check."""
        graph = self.queries.graph
        shapes = {
            term: self._without_targets[term]
            if graph.values(term, "rule") and not x.constraints
            else x
            for term, x in self.shapes.by_term.items()
        }
        tables = self._tables(shapes)
        for term, shape in shapes.items():
            if shape.targets or (shape.constraints and not shape.is_part):
                tables.add(("stands_alone", term))
        rules, solutions = self._rules(tables, is_stated=True)
        reports = list(self._reports(tables, solutions))
        if RECURSIVE in self._files and any(x.is_circular for x in tables.layers.values()):
            reports += [_in_some_way(x) for x in reports if x.head.predicate == "violation"]
        # If all shapes are deactivated, no rule can fire. They are still a profile's checks.
        self.queries.rules += _fitted([*rules, *reports], tables) if tables.rows else rules

    def _tables(self, shapes: Mapping[str, Shape], tested: Iterable[str] = ()) -> Tables:
        tables = Tables(shapes, tested, has_semantics=RECURSIVE in self._files)
        for term in sorted(property_cycles(tables.used)) if RECURSIVE in self._files else ():
            self.queries.graph.refuse(
                term,
                "it leads back to itself through sh:property alone, so no result could say that a "
                "node lacks it. Under --semantics, put sh:node in that cycle.",
            )
        return tables

    def helper(self, targets: tuple[tuple[str, str], ...], inner: Iterable[str]) -> Shape:
        """A new shape with these targets, which demands all these shapes."""
        term = f"_:helper{next(self._numbers)}"
        own = (Constraint(next(self._numbers), term, "node", (x,), (x,)) for x in inner)
        return Shape(term, "shapes", targets=targets, constraints=tuple(own), is_helper=True)

    def decide(self, helpers: Collection[Shape], *, is_stated: bool) -> tuple[str, str]:
        """Predicates of a shape and a node: that it is a focus node, and that it fails.

        The second is complete for the focus nodes of the helpers, and the shapes that those demand.
        """
        own = {x.term: x for x in helpers}
        tables = self._tables(own | self._without_targets, tested=own)
        rules = _fitted(self._rules(tables, is_stated=is_stated)[0], tables)
        outputs = f"{PREFIX}focus", f"{PREFIX}fails_{tables.top}"
        needed = reachable(dependency_graph(rules), (*outputs, "violation"))
        suffix = self.queries.names.fresh("inner")
        names = {x: f"{x}_{suffix}" for x in needed if x.startswith((PREFIX, TABLE))}
        names = {x: y for x, y in names.items() if not x.startswith(f"{PREFIX}{_GIVEN}")}
        kept = (
            x
            for x in rules
            if x.head.predicate in needed or x.head.predicate.startswith(f"{PREFIX}{_GIVEN}")
        )
        self.queries.rules += [rename_predicates(rule, names) for rule in kept]
        return names[outputs[0]], names[outputs[1]]

    def expressions(self, given: str, origin: Origin) -> Expressions:
        return Expressions(self.queries, self._failing, given, replace(origin, name=None))

    def _failing(self, shape: str, nodes: str) -> Callable[[Term], Atom]:
        if shape in self._filters:
            self.queries.graph.refuse(
                shape, "it leads back to itself through sh:filterShape, which is not supported."
            )
        helper = self.helper(((_GIVEN, nodes),), [shape])
        self._filters.append(shape)
        _, fails = self.decide([helper], is_stated=False)
        self._filters.pop()
        name = self.readably(fails, "fails_filter_shape", [shape])
        return lambda node: Atom(name, (node, *self.named(shape)))

    def named(self, shape: str) -> tuple[Rdf, Rdf]:
        """A shape as a proof shows it, and then as itself: two shapes can look alike."""
        return text(spelt_out(self.shapes, shape)), Rdf(shape)

    def readably(self, fails: str, wanted: str, shapes: Iterable[str]) -> str:
        """A predicate for a node and each of these shapes, `named`, that it fails."""
        origin = Origin("shapes", 1, None, "A node fails a shape.", is_built_in=True)
        name, table = map(self.queries.names.fresh, (wanted, "named_shape"))
        row = Variable("Name"), Variable("Shape")
        body = Atom(table, row), Atom(fails, (row[1], _NODE))
        self.queries.rules.append(Rule(Atom(name, (_NODE, *row)), body, origin))
        origin = replace(origin, is_row=True)
        self.queries.rules += (Rule(Atom(table, self.named(x)), (), origin) for x in shapes)
        return name

    def _rules(self, tables: Tables, *, is_stated: bool) -> tuple[list[Rule], dict[int, Atom]]:
        """The general rules and those for queries; and for each SELECT, the atom of a solution."""
        rules = list(_layered(self._files, tables.top))
        if self._is_alone:
            rules = [rename_predicates(rule, {"checked": EVERYTHING.predicate}) for rule in rules]
        rules = list(map(_on_rdf_only, rules)) if self._is_generalised else rules
        solutions: dict[int, Atom] = {}
        for shape in tables.used.values():
            rules += self._focus(shape)
            for constraint in (x for x in shape.constraints if x.query):
                rules += self._faults(shape, constraint, solutions, is_stated=is_stated)
        return rules, solutions

    def _focus(self, shape: Shape) -> Iterator[Rule]:
        for kind, value in shape.targets:
            for name in (
                [value] if kind == _GIVEN else self._target(value) if kind == "target" else ()
            ):
                head = Atom(f"{PREFIX}focus", (Rdf(shape.term), _NODE))
                yield Rule(head, (Atom(name, (_NODE,)),), Origin(shape.file, 1, None, "A target."))

    def _target(self, node: str) -> list[str]:
        """Predicates for the nodes of a SPARQL target, or of a target of a declared type."""
        queries, graph = self.queries, self.queries.graph
        if node not in self._targets:
            holders = [node] if graph.values(node, "select") else graph.objects(node, TYPE)
            found = self._targets[node] = []
            for holder in (x for x in holders if graph.values(x, "select")):
                for arguments in arguments_at(graph, node, parameters_of(graph, holder)):
                    written = queries.read(holder, "select", None, _constants(arguments.items()))
                    if THIS not in (select := written.query.select).projected:
                        written.source.refuse("the query of a target must select ?this.")
                    found.append(queries.rows(written, _only_this(select)))
        return self._targets[node]

    def _faults(
        self, shape: Shape, constraint: Constraint, solutions: dict[int, Atom], *, is_stated: bool
    ) -> Iterator[Rule]:
        """The rules for a constraint that is a query or a node expression."""
        queries, number, own = self.queries, Number(constraint.number), Rdf(shape.term)
        origin, given = queries.origin(shape.term), queries.names.fresh(f"{PREFIX}{_GIVEN}")
        values, pair = (
            _constants(constraint.arguments),
            Atom(f"{PREFIX}value", (own, _NODE, _VALUE)),
        )
        if constraint.kind == "expression":
            yield Rule(Atom(given, (_VALUE,)), (pair,), origin)
            holds = substitute(
                self.expressions(given, origin).is_true(constraint.query), {FOCUS: _VALUE}
            )
        elif constraint.kind == "component" and not queries.graph.values(
            constraint.query, "select"
        ):
            yield Rule(Atom(given, (_NODE, _VALUE)), (pair,), origin)
            rows = Relation(given, (THIS, Var("value")), is_stated)
            check_constraint(written := queries.read(constraint.query, "ask", rows, values, shape))
            holds = Atom(queries.holds(written), (_NODE, _VALUE))
        else:
            yield Rule(Atom(given, (_NODE,)), (Atom(f"{PREFIX}applies", (own, _NODE)),), origin)
            rows = Relation(given, (THIS,), is_stated)
            check_constraint(
                written := queries.read(constraint.query, "select", rows, values, shape)
            )
            select = written.query.select
            names = self.shapes.variables[constraint.number] = tuple(
                x.name for x in select.projected if x != THIS
            )
            row = (_NODE, *columns(len(names) + (not select.distinct)))
            solution = solutions[constraint.number] = Atom(queries.rows(written, select), row)
            yield Rule(Atom(f"{PREFIX}fault", (number, _NODE, _NODE, _NODE)), (solution,), origin)
            return
        yield Rule(
            Atom(f"{PREFIX}fault", (number, _NODE, _VALUE, _VALUE)), (pair, Not(holds)), origin
        )

    def _reports(self, tables: Tables, solutions: Mapping[int, Atom]) -> Iterator[Rule]:
        """A check for each name under which results are reported, and one for each SELECT."""
        names: dict[tuple[str, str], str] = {}
        for constraint in self.shapes.constraints:
            if constraint.kind == "property" or constraint.shape not in tables.used:
                continue
            head = "violation" if tables.used[constraint.shape].level == "violation" else "warning"
            if solution := solutions.get(constraint.number):
                size = 1 + len(self.shapes.variables[constraint.number])
                values = (
                    call("coalesce", x, Rdf(UNBOUND_MARK)) for x in solution.arguments[1:size]
                )
                more = (*values, *solution.arguments[size:])
                yield _report(constraint, head, Number(constraint.number), solution, *more)
                continue
            if (key := (constraint.rule, head)) not in names:
                names[key] = f"{head}_{constraint.kind}{len(names) if constraint.declared else ''}"
                yield _report(
                    constraint, head, _CONSTRAINT, Atom(TABLE + names[key], (_CONSTRAINT,))
                )
            tables.add((names[key], constraint.number))


def _constants(arguments: Iterable[tuple[str, str]]) -> dict[str, Rdf]:
    return {name: Rdf(value) for name, value in arguments}


def _only_this(select: Select) -> Select:
    """The distinct values of ?this. A slice is taken first, of the solutions as they are."""
    where = Group((select, Filter(Call("bound", (THIS,)))))
    return Select(where, (THIS,), distinct=True)


def _fitted(rules: Sequence[Rule], tables: Tables) -> list[Rule]:
    origin = Origin("shapes", 1, None, "The shapes, as tables.", is_row=True)
    rows = (Rule(Atom(name, row), (), origin) for name, own in tables.rows.items() for row in own)
    return [*map(_in_order, specialised(rules, tables.rows)), *rows]


def _in_order(rule: Rule) -> Rule:
    """The rules of rules/shacl/ begin with a table, whose sizes would mislead the planner."""
    keeps_order = rule.head.predicate.startswith(PREFIX)
    return replace(rule, origin=replace(rule.origin, keeps_order=keeps_order))


def _layered(files: Files, top: int) -> Iterator[Rule]:
    common = [*files["nodes.lp"], *files["components.lp"]]
    results, repeated = (
        files["results.lp"],
        [*files["nested.lp"], *files.get(RECURSIVE, files["circular.lp"])],
    )
    shared = _own_names([*common, *results], "")

    def layer(number: int) -> dict[str, str]:
        tables = {x.predicate for rule in repeated for x in atoms(rule.body)} - {
            "sh_tested",
            "sh_stands_alone",
        }
        own = {name: f"{name}_{number}" for name in tables if name.startswith("sh_")}
        below = {"failed": f"{PREFIX}fails_{number - 1}"}
        return shared | own | below | _own_names(repeated, f"_{number}")

    yield from (rename_predicates(rule, shared) for rule in common)
    for number in range(1, top + 1):
        yield from (rename_predicates(rule, layer(number)) for rule in repeated)
    for rule in results:
        reads_layers = any(atom.predicate == "nested_fault" for atom in positive(rule.body))
        for number in range(1, top + 1) if reads_layers else [0]:
            yield rename_predicates(rule, layer(number))


def _on_rdf_only(rule: Rule) -> Rule:
    triples = (atom for atom in positive(rule.body) if atom.predicate in _GRAPHS)
    return with_body(rule, (*rule.body, *(Not(Atom("literal", x.arguments[:1])) for x in triples)))


def _own_names(rules: Iterable[Rule], suffix: str) -> dict[str, str]:
    heads = {rule.head.predicate for rule in rules} - {"violation", "warning"}
    return {name: f"{PREFIX}{name}{suffix}" for name in heads}


def _report(constraint: Constraint, head: str, number: Term, condition: Atom, *more: Term) -> Rule:
    """A check for the results of one component. `rulesets.shacl.results` reads its details."""
    details = Compound("", (number, _VALUE, _OTHER, _OUTER, _FROM, *more))
    result = Atom(f"{PREFIX}result", (number, _NODE, _VALUE, _OTHER, _OUTER, _FROM))
    origin = Origin("shapes", 1, constraint.rule, f"The results of {constraint.rule}.")
    name = Rdf(ntriples.literal(constraint.rule))
    return Rule(Atom(head, (name, _NODE, details)), (result, condition), origin)


def _in_some_way(report: Rule) -> Rule:
    """A node may fail a shape in every model, and yet no one result be in them all."""
    shape = Variable("Shape")
    head = Atom("violation", (Rdf(ntriples.literal(NEVER_CONFORMS)), _FROM, Compound("", (shape,))))
    return substitute_rule(replace(report, head=head), {_OUTER: shape})
