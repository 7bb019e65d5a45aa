"""The translation of property paths into joins and transitive closures."""

from ..language import Atom, Comparison, Literal, Number, Rdf, Term, Variable
from .bodies import MOST_BODIES, Body, Rules, Scope, identity
from .syntax import Path

Ways = list[tuple[Literal, ...]]


def ways(start: Term, path: Path | Term, end: Term, scope: Scope, rules: Rules) -> Ways:
    """The alternative bodies that lead from start to end, with as many solutions as SPARQL has."""
    if not isinstance(path, Path):
        return [(scope.triple(start, path, end),)]
    match path.operator:
        case "^":
            return ways(end, path.parts[0], start, scope, rules)
        case "|":
            return [way for part in path.parts for way in ways(start, part, end, scope, rules)]
        case "/":
            return _sequence(start, path, end, scope, rules)
        case "!":
            return _excluding(start, path, end, scope, rules)

    a, b = map(rules.variable, ("start", "end"))
    name = rules.define("step", [((a, b), way) for way in ways(a, path.parts[0], b, scope, rules)])
    if path.operator != "?":
        name = rules.closure(name)
    steps = Atom(name, (start, end))
    if path.operator == "+" and not may_be_empty(path):
        return [(steps,)]
    # A path of no steps leads from a constant to itself, even if the graph lacks it.
    in_graph = [] if isinstance(start, Rdf) or isinstance(end, Rdf) else [rules.node(scope, start)]
    return [(Comparison(end, "=", start), *in_graph), (steps, Comparison(start, "!=", end))]


def _sequence(start: Term, path: Path, end: Term, scope: Scope, rules: Rules) -> Ways:
    found: Ways = [()]
    here = start
    for position, part in enumerate(path.parts, 1):
        there = end if position == len(path.parts) else rules.variable("via")
        found = [(*a, *b) for b in ways(here, part, there, scope, rules) for a in found]
        if len(found) > MOST_BODIES:
            ends = [term for term in (start, there) if isinstance(term, Variable)]
            cases = [
                ([*ends, identity(n, Body(way)) if scope.bag else Number(0)], way)
                for n, way in enumerate(found)
            ]
            found = [(Atom(rules.define("path", cases), (*ends, rules.variable("way"))),)]
        here = there
    return found


def _excluding(start: Term, path: Path, end: Term, scope: Scope, rules: Rules) -> Ways:
    forward = [part for part in path.parts if isinstance(part, Rdf)]
    backward = [x for part in path.parts if isinstance(part, Path) for x in part.parts]
    found: Ways = []
    for excluded, subject, value in ((forward, start, end), (backward, end, start)):
        if excluded or (excluded is forward and not backward):
            predicate = rules.variable("predicate")
            tests = (Comparison(predicate, "!=", x) for x in excluded if isinstance(x, Rdf))
            found.append((scope.triple(subject, predicate, value), *tests))
    return found


def may_be_empty(path: Path | Rdf) -> bool:
    if isinstance(path, Rdf) or path.operator == "!":
        return False
    parts = map(may_be_empty, path.parts)
    return path.operator in "*?" or (all(parts) if path.operator == "/" else any(parts))
