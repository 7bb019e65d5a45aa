"""Generated shapes on generated data: against pySHACL, and against the semantics of recursion."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from coins_asp.errors import ProfileError
from coins_asp.rulesets.shacl.rule_set import ShapeSet
from reporting import report
from shaping import PREFIX, run
from support import EX, HEADER

NODES = [f":n{n}" for n in range(4)]
PROPERTIES = (":p", ":q")
LITERALS = ("1", "5", "2.5", '"a"', '"abc"', '"x"@en', '"y"@en', '"z"@nl-be')


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, slow))]


def path(rng, depth=0):
    """No inverse of a sequence, which pySHACL does not turn round."""
    if depth > 1 or rng.random() < 0.6:
        return rng.choice(PROPERTIES)
    one, other = path(rng, depth + 1), path(rng, depth + 1)
    repeated = rng.choice(("zeroOrMore", "oneOrMore", "zeroOrOne"))
    return rng.choice(
        (
            f"( {one} {other} )",
            f"[ sh:alternativePath ( {one} {other} ) ]",
            f"[ sh:inversePath {rng.choice(PROPERTIES)} ]",
            f"[ sh:{repeated}Path {one} ]",
        )
    )


def plain_constraints(rng, has_path):
    term = rng.choice((*NODES, *LITERALS))
    yield from (f"sh:class :{rng.choice('AB')}", f"sh:hasValue {term}", f"sh:in ( {term} :n0 )")
    yield f"sh:datatype xsd:{rng.choice(('integer', 'string'))}"
    yield f"sh:nodeKind sh:{rng.choice(('IRI', 'Literal', 'BlankNodeOrIRI'))}"
    yield f"sh:{rng.choice(('min', 'max'))}{rng.choice(('In', 'Ex'))}clusive 5"
    yield from ('sh:pattern "A" ; sh:flags "i"', 'sh:languageIn ( "nl" )', "sh:maxLength 1")
    yield f"sh:{rng.choice(('equals', 'disjoint'))} :q"
    if has_path:
        yield from (f"sh:{x}Count {rng.randrange(3)}" for x in ("min", "max", "min", "max"))
        yield "sh:uniqueLang true"
    else:
        yield "sh:closed true ; sh:ignoredProperties ( rdf:type )"


def shapes_without_recursion(rng):
    """Even shapes are node shapes. Each refers to later ones only."""
    for number in range(8):
        has_path, later = number % 2, range(number + 1, 8)
        own = rng.sample(list(plain_constraints(rng, has_path)), rng.randrange(2) + (number > 5))
        some = [f":s{n}" for n in rng.sample(later, min(2, len(later)))]
        nested = [f"sh:{x} ( {' '.join(some)} )" for x in ("and", "or", "xone") if some]
        nested += [f"sh:not {x}" for x in some]
        nested += [f"sh:node :s{n}" for n in later if n % 2 == 0]
        nested += [f"sh:property :s{n}" for n in later if n % 2 and not has_path]
        if has_path and some:
            bound = rng.choice(("Min", "Max"))
            nested += [f"sh:qualifiedValueShape {some[0]} ; sh:qualified{bound}Count 1"] * 2
        own += rng.sample(nested, min(2, len(nested)))
        own = list({x.split()[0]: x for x in own}.values())
        own += [f"sh:path {path(rng)}"] * has_path
        targets = ("sh:targetClass :A", "sh:targetSubjectsOf :p", "sh:targetObjectsOf :q")
        own += [rng.choice(targets)] * (number < 2 or rng.random() < 0.2)
        yield f":s{number} a sh:{'Property' if has_path else 'Node'}Shape ; {' ; '.join(own)} ."


def generated_data(rng):
    edges = (f"{x} {p} {y} ." for x, p, y in product(NODES, PROPERTIES, (*NODES, *LITERALS)))
    data = [edge for edge in edges if rng.random() < 0.15]
    data += [":B rdfs:subClassOf :A .", *(f"{x} a :{rng.choice('ABC')} ." for x in NODES)]
    return " ".join(data)


@pytest.mark.parametrize("seed", seeds(10, 150))
def test_the_results_are_those_of_pyshacl(seed):
    pyshacl = pytest.importorskip("pyshacl", reason="needs the extra dev")
    from rdflib import SH, Graph

    rng = Random(seed)
    shapes = "\n".join(shapes_without_recursion(rng))
    data = generated_data(rng)

    result, _, profile = run(shapes, data)
    ours = Graph().parse(data=report("shacl", result, profile=profile))
    graphs = (Graph().parse(data=HEADER + PREFIX + x) for x in (data, shapes))
    theirs = pyshacl.validate(next(graphs), shacl_graph=next(graphs), max_validation_depth=99)[1]

    def rows(graph):
        columns = (SH.focusNode, SH.sourceShape, SH.sourceConstraintComponent, SH.value)
        found = graph.objects(None, SH.result)
        return Counter(tuple(graph.value(x, column) for column in columns) for x in found)

    assert rows(ours) == rows(theirs)


SHAPES = range(3)
GROWING = ("node", "and", "or", "qualifiedMinCount")
KINDS = (*GROWING, "not", "xone", "qualifiedMaxCount")


def holds(constraint, node, edges, conforming):
    kind, link, inner = constraint
    values = [y for x, p, y in edges if (x, p) == (node, link)]
    counts = [sum((shape, value) in conforming for shape in inner) for value in values]
    if kind.startswith("qualified"):
        return sum(counts) >= 1 if kind == "qualifiedMinCount" else sum(counts) <= 1
    allowed = {"or": (1, 2), "xone": (1,), "not": (0,)}.get(kind, (len(inner),))
    return all(count in allowed for count in counts)


def written(constraint):
    kind, link, inner = constraint
    names = " ".join(f":s{shape}" for shape in inner)
    if kind.startswith("qualified"):
        return f"sh:property [ sh:path {link} ; sh:qualifiedValueShape {names} ; sh:{kind} 1 ]"
    return f"sh:property [ sh:path {link} ; sh:{kind} {f'( {names} )' if inner[1:] else names} ]"


@pytest.mark.parametrize("seed", seeds(24, 180))
def test_recursion_gives_a_consistent_assignment(seed):
    """It is the greatest if no shape is negated, and the only one if the data has no circle."""
    rng = Random(seed)
    only_grows, has_no_circle = seed % 3 == 0, seed % 3 == 1

    def constraint():
        kind = rng.choice(GROWING if only_grows else KINDS)
        return kind, rng.choice(PROPERTIES), rng.sample(SHAPES, 1 + (kind in ("and", "or", "xone")))

    shapes = [[constraint() for _ in range(rng.randint(1, 2))] for _ in SHAPES]
    edges = [x for x in product(NODES, PROPERTIES, NODES) if rng.random() < 0.35]
    edges = [edge for edge in edges if edge[0] < edge[2] or not has_no_circle]
    cases = list(product(SHAPES, NODES))
    typed = {case for case in cases if rng.random() < 0.85}
    text = " ".join(
        f":s{n} sh:targetClass :All ; sh:class :C{n} ; {' ; '.join(map(written, own))} ."
        for n, own in enumerate(shapes)
    )
    data = [" ".join(edge) for edge in edges] + [f"{node} a :All" for node in NODES]
    data += [f"{node} a :C{shape}" for shape, node in sorted(typed)]

    def follows(conforming):
        return {(s, x) for s, x in typed if all(holds(c, x, edges, conforming) for c in shapes[s])}

    try:
        result, _, profile = run(text, " . ".join(data) + " .")
    except ProfileError as error:
        problem = str(error)
    else:
        problem = ""
    if problem:
        assert "depends on the opposite" in problem
        assert not only_grows
        assert not has_no_circle
        return
    found = (
        profile.rule_set(ShapeSet).shapes.by_term[finding.values[0]] for finding in result.findings
    )
    failing = {
        (int((shape.owner or shape.term)[-2]), ":" + finding.focus[len(EX) + 1 : -1])
        for shape, finding in zip(found, result.findings, strict=True)
    }
    ours = set(cases) - failing
    assert follows(ours) == ours
    greatest = set(cases)
    while only_grows and follows(greatest) != greatest:
        greatest = follows(greatest)
    assert ours == greatest or not only_grows
