"""A shapes graph as one program: the rules of rules/shacl/ that it needs, and their tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from .. import ntriples
from ..calls import call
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
    positive,
    with_body,
)
from ..rewriting import Names, rename_predicates
from ..sparql.bundles import EVERYTHING
from .graph import ShapesGraph
from .parser import read_shapes
from .queries import translate_query
from .specialising import specialised
from .syntax import UNBOUND_MARK, Constraint, Shapes
from .tables import PREFIX, Tables

_GRAPHS = ("checked", EVERYTHING.predicate)

Files = Callable[[str], Sequence[Rule]]
"""The rules of a file in rules/shacl/."""

_NODE, _VALUE, _OTHER, _OUTER, _FROM, _CONSTRAINT = map(
    Variable, ("Node", "Value", "Other", "Outer", "From", "Constraint")
)


def translate(
    graph: ShapesGraph, files: Files, names: Names, *, is_alone: bool, is_generalised: bool
) -> tuple[Shapes, list[Rule]]:
    """`is_alone`: there is no profile. `is_generalised`: a literal may be inferred as a subject."""
    shapes = read_shapes(graph)
    tables = Tables(shapes)
    rules = list(_layered(files, max((x.number for x in tables.layers.values()), default=0)))
    if is_alone:
        rules = [rename_predicates(rule, {"checked": EVERYTHING.predicate}) for rule in rules]
    rules = list(map(_on_rdf_only, rules)) if is_generalised else rules
    reports: dict[tuple[str, str], Rule] = {}
    for constraint in shapes.constraints:
        shape = shapes.by_term[constraint.shape]
        head = "violation" if shape.level == "violation" else "warning"
        if constraint.kind == "sparql":
            own, solution, variables = translate_query(
                graph, shape, constraint, names, f"{PREFIX}applies"
            )
            shapes.variables[constraint.number] = variables
            rules += (*own, *_of_query(constraint, head, solution, shape.file))
        elif constraint.kind != "property" and shape.term in tables.used:
            table = f"{head}_{constraint.kind}"
            tables.add((table, constraint.number))
            if (constraint.kind, head) not in reports:
                condition = Atom(f"sh_{table}", (_CONSTRAINT,))
                reports[constraint.kind, head] = _report(constraint, head, _CONSTRAINT, condition)
    origin = Origin("shapes", 1, None, "The shapes, as tables.", is_row=True)
    rows = [Rule(Atom(name, row), (), origin) for name, own in tables.rows.items() for row in own]
    # If all shapes are deactivated, none of the rules can fire. They are still a profile's checks.
    rules += reports.values()
    return shapes, [*map(_in_order, specialised(rules, tables.rows) if rows else rules), *rows]


def _in_order(rule: Rule) -> Rule:
    """The rules of rules/shacl/ begin with a table, whose sizes would mislead the planner."""
    keeps_order = rule.head.predicate.startswith(PREFIX)
    return replace(rule, origin=replace(rule.origin, keeps_order=keeps_order))


def _layered(files: Files, top: int) -> Iterator[Rule]:
    common = [*files("nodes.lp"), *files("components.lp")]
    results, repeated = files("results.lp"), [*files("nested.lp"), *files("circular.lp")]
    shared = _own_names([*common, *results], "")

    def layer(number: int) -> dict[str, str]:
        tables = {x.predicate for rule in repeated for x in atoms(rule.body)} - {"sh_tested"}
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
    origin = Origin("shapes", 1, constraint.rule, f"The results of sh:{constraint.component}.")
    name = Rdf(ntriples.literal(constraint.rule))
    return Rule(Atom(head, (name, _NODE, details)), (result, condition), origin)


def _of_query(constraint: Constraint, head: str, solution: Atom, file: str) -> Iterator[Rule]:
    number, (_, *columns, identity) = Number(constraint.number), solution.arguments
    values = (call("coalesce", column, Rdf(UNBOUND_MARK)) for column in columns)
    report = _report(constraint, head, number, solution, *values, identity)
    fault = Atom(f"{PREFIX}fault", (number, _NODE, _NODE, _NODE))
    yield from (report, Rule(fault, (solution,), replace(report.origin, file=file, name=None)))
