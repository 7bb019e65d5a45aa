"""Class expressions in a closed world, against an evaluator that shares no code with the rules."""

import json
from random import Random

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.tools.explain.jobs import prove_findings
from coins_asp.tools.explain.json import as_json
from coins_asp.tools.translate import translate
from constraint_support import by_individual, by_relation, check, failing, on, run, some
from proof_checker import Checker
from support import graph, short
from test_translate import violations_of

NODES = {f":n{number}" for number in range(7)}


class World:
    def __init__(self, seed):
        self.random = random = Random(seed)
        nodes = sorted(NODES)
        self.types = {name: set(random.sample(nodes, 3)) for name in (":A", ":B", ":C")}
        self.pairs = {
            name: {(a, b) for a in nodes for b in nodes if random.random() < 0.25}
            for name in (":p", ":q")
        }
        lines = [f"{x} a owl:Thing ." for x in nodes] + [":C rdfs:subClassOf :A ."]
        lines += (f"{x} a {name} ." for name, own in self.types.items() for x in own)
        lines += (f"{a} {name} {b} ." for name, own in self.pairs.items() for a, b in own)
        self.types[":A"] |= self.types[":C"]
        self.types |= {"owl:Thing": NODES, "owl:Nothing": set()}
        self.lines = sorted(lines)

    def expression(self, depth):
        """In Turtle, with its members. Some get a name, which the data defines."""
        text, members = self._built(depth)
        if text[0] == "[" and self.random.random() < 0.15:
            self.lines.append(f"{(name := f':D{len(self.lines)}')} owl:equivalentClass {text} .")
            return name, members
        return text, members

    def _built(self, depth):
        random = self.random
        kinds = ["class", "class", "oneOf"] if not depth else ["list", "not", "on", "on"]
        match random.choice(kinds):
            case "class":
                return (name := random.choice([*self.types, ":A", ":B", ":C"])), self.types[name]
            case "oneOf":
                listed = random.sample(sorted(NODES), 2)
                return f"[ owl:oneOf ( {' '.join(listed)} ) ]", set(listed)
            case "not":
                text, members = self.expression(depth - 1)
                return f"[ owl:complementOf {text} ]", NODES - members
            case "list":
                (a, first), (b, second) = (self.expression(random.randrange(depth)) for _ in "ab")
                word, members = random.choice(
                    [("union", first | second), ("intersection", first & second)]
                )
                return f"[ owl:{word}Of ( {a} {b} ) ]", members
        name, (text, members), n = (
            random.choice([":p", ":q"]),
            self.expression(depth - 1),
            random.randrange(3),
        )
        pairs = self.pairs[name]
        if random.random() < 0.3:
            name, pairs = f"[ owl:inverseOf {name} ]", {(b, a) for a, b in pairs}
        qualified = f"{n} ; owl:onClass {text}"
        demand, holds = random.choice(
            [
                (f"someValuesFrom {text}", lambda x, values: values & members),
                (f"allValuesFrom {text}", lambda x, values: values <= members),
                ("hasValue :n1", lambda x, values: ":n1" in values),
                ("hasSelf true", lambda x, values: x in values),
                (f"cardinality {n}", lambda x, values: len(values) == n),
                (
                    f"minQualifiedCardinality {qualified}",
                    lambda x, values: len(values & members) >= n,
                ),
                (
                    f"maxQualifiedCardinality {qualified}",
                    lambda x, values: len(values & members) <= n,
                ),
                (f"qualifiedCardinality {qualified}", lambda x, values: len(values & members) == n),
            ]
        )
        return on(name, demand), {x for x in NODES if holds(x, {b for a, b in pairs if a == x})}


def generated(seed):
    """Constraints, data, and by constraint what it applies to and what violates it."""
    world, constraints, expected = World(seed), "", {}
    for number in range(6):
        (condition, applying), (conclusion, meeting) = (
            world.expression(number % 3),
            world.expression(3),
        )
        kind = world.random.choice(["descriptive", "prescriptive"])
        constraints += by_individual(kind, condition, conclusion).replace("[]", f":c{number}", 1)
        expected[f":c{number}"] = len(applying), applying - meeting
    return constraints, " ".join(world.lines), expected


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(x, marks=pytest.mark.slow) for x in range(quick, slow))]


@pytest.mark.parametrize("seed", seeds(4, 40))
def test_generated_constraints(seed):
    constraints, data, expected = generated(seed)
    result = check(constraints, data, entail="lite" if seed % 4 == 3 else None)
    assert expected == {
        name: (share.denominator, {short(x.focus) for x in result.findings if x.rule == name})
        for name, share in result.completeness.rules.items()
    }


@pytest.mark.parametrize("seed", seeds(2, 8))
def test_their_proofs_pass_the_checker_and_stock_clingo_agrees(seed):
    constraints, data, _ = generated(seed)
    result, dataset, profile = run(constraints, data, entail="lite" if seed % 2 else None)
    proofs = prove_findings(Clock(), dataset, profile, result.findings)
    assert len(proofs) == len(result.findings) > 0
    Checker(dataset, profile.specialised_to(dataset)).check(
        json.loads(json.dumps(list(map(as_json, proofs))))
    )
    program = translate(Clock(), profile, Sources(graph(data, "model")), False)
    assert violations_of(program) == result.counts


def restricted(base, facets):
    return f"[ owl:onDatatype xsd:{base} ; owl:withRestrictions ( {facets} ) ]"


@pytest.mark.parametrize(
    ("data_range", "good", "bad"),
    [
        ("xsd:nonNegativeInteger", '5, "7"^^xsd:byte', '-1, "5", "x"^^xsd:nonNegativeInteger, :v'),
        ("xsd:string", '"a"', '"a"@nl, 1'),
        ("rdfs:Literal", '"a"@nl, 1', ":v"),
        (
            restricted("integer", "[ xsd:minExclusive 12 ] [ xsd:maxInclusive 19 ]"),
            "13, 19",
            "12, 20, 13.5",
        ),
        (restricted("integer", "[ xsd:minInclusive 1 ] [ xsd:maxExclusive 2 ]"), "1", "0, 2"),
        (restricted("string", '[ xsd:pattern "a+" ] [ xsd:maxLength 2 ]'), '"aa"', '"ab", "aaa"'),
        (restricted("string", "[ xsd:length 2 ] [ xsd:minLength 1 ]"), '"ab"', '"a", :v'),
        (
            '[ owl:onDatatype rdf:PlainLiteral ; owl:withRestrictions ( [ rdf:langRange "nl" ] ) ]',
            '"a"@nl-be',
            '"a"@en',
        ),
        ("[ owl:datatypeComplementOf xsd:integer ]", '"a"', "1"),
        ("[ owl:oneOf ( 1 2 ) ]", "2", "3"),
        (":unit", '"m"^^:unit', '"m"'),
    ],
)
def test_data_ranges(data_range, good, bad):
    values = bad.split(", ")
    data = f":good a :A ; :p {good} . " + " ".join(
        f":bad{n} a :A ; :p {x} ." for n, x in enumerate(values)
    )
    constraint = by_relation("prescriptive", ":A", on(":p", f"allValuesFrom {data_range}"))
    assert failing(constraint, data).split() == [f":bad{n}" for n in range(len(values))]


def test_equal_values_count_as_one_under_an_inference_with_equality():
    data = ":x a :A ; :p :a , :b . :a owl:sameAs :b ."
    for conclusion in (on(":p", "maxCardinality 1"), on(":p", "allValuesFrom [ owl:oneOf (:a) ]")):
        constraint = by_relation("prescriptive", ":A", conclusion)
        assert failing(constraint, data) == ":x"
        assert failing(constraint, data, entail="full") == ""


def test_a_recursive_definition_has_the_least_members_that_fit_it():
    noble = f":Noble owl:equivalentClass [ owl:unionOf ( :King {some(':parent', ':Noble')} ) ] ."
    data = """:k a :King . :a :parent :k . :b a :Heir ; :parent :a .
        :c a :Heir ; :parent :d . :d :parent :c ."""
    assert failing(noble + by_relation("prescriptive", ":Heir", ":Noble"), data) == ":c"


def test_a_definition_in_the_data_that_cannot_be_used_is_pointed_out():
    data = f":Happy owl:equivalentClass {on(':child', 'allValuesFrom :Happy')} . :a a :Happy ."
    result = check(by_relation("descriptive", ":Happy", ":Rich"), data + ":b a :Person .")
    assert [short(x.focus) for x in result.findings] == [":a"]
    assert [x.check for x in result.container] == ["unused-definition"]


def test_a_class_is_no_named_individual():
    constraint = by_relation("prescriptive", "owl:NamedIndividual", some(":name", "xsd:string"))
    assert failing(constraint, ":A a owl:Class . :a a :A , :B . [] a :A .") == ":a"


def test_a_proof_says_what_each_option_of_a_union_lacks():
    options = some(":nick", "owl:Thing"), on(":name", "minCardinality 2"), some(":parent", ":King")
    constraint = by_relation("prescriptive", ":A", f"[ owl:unionOf ( {' '.join(options)} ) ]")
    data = ':a a :A ; :name "Ada" ; :parent :rex . :rex a :Dog .'
    result, dataset, profile = run(constraint, data, entail="lite")
    (proof,) = prove_findings(Clock(), dataset, profile, result.findings)
    assert {line.text for line in proof.tree.children} >= {
        ":a has no :nick",
        "1 is not at least 2",
        ":a has :parent :rex",
        ":Dog is not a subclass of :King",
    }
