"""SHACL beyond Core: rules, targets, components, functions and node expressions."""

import re

import clingo
import pytest

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.engine import reasoner
from coins_asp.errors import ProfileError
from coins_asp.runtime.clock import Clock
from coins_asp.tools.translate import translate
from coins_asp.validation import jobs
from coins_translator.ntriples import plain_text
from reporting import report
from shaping import PREFIX, results, run, with_shapes
from support import HEADER, graph, short

FAMILY = """
:a a :C ; :child :x, :y, :z ; :friend :y, :w .
:b a :C .
:x :age 30 ; :name "Xan" . :y :age 4 ; :name "Yo" . :z :age 12 ; :name "Zed" .
"""
FUNCTIONS = """
:plus a sh:SPARQLFunction ; sh:select "SELECT ($a + COALESCE($b, 100) AS ?r) {}" ;
    sh:parameter [ sh:path :b ; sh:optional true ], [ sh:path :a ] .
:less a sh:SPARQLFunction ; sh:ask "ASK { FILTER($z < $a) }" ;
    sh:parameter [ sh:path :a ; sh:order 2 ], [ sh:path :z ; sh:order 1 ] .
:children a sh:SPARQLFunction ; sh:parameter [ sh:path :of ] ;
    sh:select "SELECT (COUNT(*) AS ?n) { $of :child ?c }" .
:eldest a sh:SPARQLFunction ; sh:parameter [ sh:path :of ] ;
    sh:select "SELECT ?c { $of :child ?c . ?c :age ?n } ORDER BY DESC(?n)" .
:twice a sh:SPARQLFunction ; sh:parameter [ sh:path :n ] ;
    sh:select "SELECT ?r { BIND(:plus($n, $n) AS ?r) }" .
"""


def triples(shapes, data, **options):
    sources = Sources(graph(data, "data"))
    return jobs.infer(
        Clock(), sources, with_shapes(shapes, **options), include_stated=False
    ).triples


def inferred(shapes, data, **options):
    def spelt(term):
        return plain_text(term) if term.endswith("#boolean>") else short(term)

    return sorted(" ".join(map(spelt, triple)) for triple in triples(shapes, data, **options))


def outcomes(cases, rule):
    """What the rule for each case gives to the property IS. They all run in one program."""
    rules = (rule(case).replace(" IS ", f" :is{n} ") for n, case in enumerate(cases))
    shapes = " ".join(f"[] sh:targetClass :C ; sh:rule {x} ." for x in rules)
    found = [x.split(" ", 2) for x in inferred(FUNCTIONS + shapes, FAMILY, shape_rules="once")]
    return {
        case: ", ".join(f"{s} {o}" for s, p, o in found if p == f":is{n}")
        for n, case in enumerate(cases)
    }


def construct(query, more=""):
    return f'[ a sh:SPARQLRule ; sh:construct """CONSTRUCT {query}""" ; {more} ]'


CHILDREN, AGES = "[ sh:path :child ]", "[ sh:path ( :child :age ) ]"
BY_AGE = f"[ sh:orderBy [ sh:path :age ] ; sh:nodes {CHILDREN} ]"
BOTH = f"( {CHILDREN} [ sh:path :friend ] )"
EXPRESSIONS = {
    "sh:this": ":a :a, :b :b",
    f"[ sh:path :age ; sh:nodes {CHILDREN} ]": ":a 12, :a 30, :a 4",
    "[ sh:path [ sh:zeroOrOnePath :friend ] ]": ":a :a, :a :w, :a :y, :b :b",
    f"[ sh:intersection {BOTH} ]": ":a :y",
    f"[ sh:count [ sh:union {BOTH} ] ]": ":a 5, :b 0",
    f"[ sh:count [ sh:distinct [ sh:union {BOTH} ] ] ]": ":a 4, :b 0",
    f"[ sh:nodes {CHILDREN} ; sh:minus [ sh:path :friend ] ]": ":a :x, :a :z",
    f"[ sh:nodes {CHILDREN} ; sh:filterShape [ sh:path :age ; sh:in ( 12 30 ) ] ]": ":a :x, :a :z",
    f"[ sh:nodes [ :twice ( {AGES} ) ] ; sh:filterShape [ sh:maxInclusive 24 ] ]": ":a 24, :a 8",
    f"[ sh:if [ sh:exists {CHILDREN} ] ; sh:then :yes ; sh:else sh:this ]": ":a :yes, :b :b",
    f"[ sh:sum {AGES} ]": ":a 46, :b 0",
    f"[ sh:sum {CHILDREN} ]": ":b 0",
    f"[ sh:union ( [ sh:min {AGES} ] [ sh:max {AGES} ] ) ]": ":a 30, :a 4",
    f"[ sh:limit 1 ; sh:nodes [ sh:offset 1 ; sh:nodes {BY_AGE} ] ]": ":a :z",
    f"[ sh:limit 1 ; sh:nodes {BY_AGE[:-1]} ; sh:desc true ] ]": ":a :x",
    f"[ sh:groupConcat [ sh:path :name ; sh:nodes {BY_AGE} ] ; sh:separator '+' ]": (
        ':a "Yo+Zed+Xan", :b ""'
    ),
    "[ sh:ask 'ASK { $this :child ?c }' ]": ":a true, :b false",
    f"[ sh:select 'SELECT ?n {{ $this :age ?n FILTER(?n > 5) }}' ; sh:nodes {CHILDREN} ]": (
        ":a 12, :a 30"
    ),
    "[ sh:limit 1 ; sh:nodes [ sh:select 'SELECT ?n { $this :child/:age ?n } ORDER BY ?n' ] ]": (
        ":a 4"
    ),
    f"[ :plus ( 1 {AGES} ) ]": ":a 13, :a 31, :a 5, :b 101",
    f"[ :plus ( {AGES} ) ]": ":a 104, :a 112, :a 130",
    "[ :less ( [ :children ( sh:this ) ] 2 ) ]": ":a false, :b true",
    "[ :eldest ( sh:this ) ]": ":a :x",
}


def test_node_expressions():
    rule = "[ a sh:TripleRule ; sh:subject sh:this ; sh:predicate IS ; sh:object {} ]".format
    assert outcomes(EXPRESSIONS, rule) == EXPRESSIONS


PATTERNS = {
    "BIND(:twice(:children($this)) AS ?v)": ":a 6, :b 0",
    "BIND(COALESCE(:eldest($this), :none) AS ?v)": ":a :x, :b :none",
    "BIND(COALESCE(:less(?nothing, 1), :error) AS ?v)": ":a :error, :b :error",
    "$this :child ?v FILTER NOT EXISTS { ?v :age ?n FILTER(:less(?n, 13)) }": ":a :x",
    "{ SELECT $this (SUM(:twice(?n)) AS ?v) { $this :child/:age ?n } GROUP BY $this }": ":a 92",
    "{ SELECT (COUNT(?c) AS ?v) { $this :child ?c } }": ":a 3, :b 0",
    "{ SELECT (COUNT(?c) AS ?v) { ?c :age ?n } }": ":a 3, :b 3",
    "{ SELECT $this ?v { ?v :age ?n FILTER(BOUND($this)) } ORDER BY ?n LIMIT 1 }": ":a :y, :b :y",
    "$this :child ?v MINUS { $this :friend ?v }": ":a :x, :a :z",
    "$this :friend ?v MINUS { ?other :age ?n }": ":a :w, :a :y",
    "VALUES ?v { :x :w } $this :friend ?v": ":a :w",
    "GRAPH $shapesGraph { $currentShape sh:targetClass ?v }": ":a :C, :b :C",
}


def test_queries_of_rules():
    assert outcomes(PATTERNS, lambda x: construct(f"{{ $this IS ?v }} WHERE {{ {x} }}")) == PATTERNS


ONWARD = construct("{ $this :to ?c } WHERE { $this :to/:to ?c }")


def test_rules_repeat_unless_they_are_to_run_once():
    shapes, data = (
        f":S sh:targetNode :a ; sh:rule {ONWARD} .",
        ":a :to :b . :b :to :c . :c :to :d .",
    )
    assert inferred(shapes, data) == [":a :to :c", ":a :to :d"]
    assert inferred(shapes, data, shape_rules="once") == [":a :to :c"]
    assert inferred(shapes, data, without_rules=["sh:rule"]) == []


@pytest.mark.parametrize(
    ("of_shape", "of_rule", "sees"),
    [("0", "0", False), ("0", "0.5", True), ("1", "-1", True), ("-1", "5", False)],
)
def test_a_rule_sees_only_the_earlier_steps(of_shape, of_rule, sees):
    first = construct("{ $this :p 1 } {}")
    second = construct("{ $this :q 1 } { FILTER NOT EXISTS { $this :p 1 } }", f"sh:order {of_rule}")
    shapes = f"""
        :S sh:targetNode :a ; sh:rule {first} .
        :T sh:targetNode :a ; sh:order {of_shape} ; sh:rule {second} ."""
    assert inferred(shapes, ":a a :C .") == [":a :p 1", *[":a :q 1"] * (not sees)]


def test_conditions_values_and_what_is_deactivated():
    shapes = """
        :S sh:targetClass :C ;
            sh:property [ sh:path :size ; sh:values [ sh:count [ sh:path :child ] ] ] ;
            sh:rule [ sh:subject sh:this ; sh:predicate :is ; sh:object :big ;
                      sh:condition :Parent, [ sh:not [ sh:path :size ; sh:maxInclusive 2 ] ] ] ,
                    [ sh:subject sh:this ; sh:predicate :is ; sh:object 0 ; sh:deactivated true ] ,
                    [ sh:subject [ sh:path :size ] ; sh:predicate :is ; sh:object :literal ] ,
                    [ sh:subject sh:this ; sh:predicate [ sh:path :size ] ; sh:object :literal ] .
        :Parent sh:property [ sh:path :child ; sh:minCount 1 ] ."""
    assert inferred(shapes, FAMILY) == [":a :is :big", ":a :size 3", ":b :size 0"]


def test_many_rules_that_give_constants():
    rule = "[ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :tag ; sh:object {} ]".format
    shapes = " ".join(f":C{n} a sh:NodeShape, owl:Class ; sh:rule {rule(n)} ." for n in range(30))
    assert inferred(shapes, ":a a :C3 . :C3 rdfs:subClassOf :C7 .") == [":a :tag 3", ":a :tag 7"]


def test_rules_and_entailment_feed_each_other():
    rule = "[ sh:subject sh:this ; sh:predicate :q ; sh:object :b ]"
    shapes = f":S sh:targetClass :C ; sh:rule {rule} . :T sh:targetClass :D ; sh:class :E ."
    data = ":a :p 1 . :p rdfs:domain :C . :q rdfs:range :D ."
    assert results(shapes, data, entail="rdfs") == ["class :b :b"]


def test_new_nodes_are_made_once_for_each_rule_and_solution():
    blank, named = (
        construct("{ $this :p [] } {}"),
        construct("{ $this :p ?u } { BIND(UUID() AS ?u) }"),
    )
    found = triples(f":S sh:targetClass :C ; sh:rule {blank}, {blank}, {named} .", FAMILY)
    assert len({value for *_, value in found}) == len(found) == 6
    assert sum(bool(re.fullmatch(r"<urn:uuid:[0-9a-f-]{36}>", x)) for *_, x in found) == 2


def test_rules_that_never_end(monkeypatch):
    monkeypatch.setattr(reasoner, "MOST_INVENTING", 3)
    rule = construct("{ $this :n ?m } { $this :n ?n BIND(?n + 1 AS ?m) }")
    with pytest.raises(ProfileError, match=r"may never end.*--shape-rules once"):
        inferred(f":S sh:targetNode :a ; sh:rule {rule} .", ":a :n 1 .")


def test_a_target_type_with_an_optional_and_a_missing_parameter():
    shapes = """
        :Older a sh:SPARQLTargetType ;
            sh:parameter [ sh:path :link ], [ sh:path :than ; sh:optional true ] ;
            sh:select "SELECT ?this { ?this $link ?n FILTER(?n > COALESCE($than, 20)) }" .
        :S sh:target [ a :Older ; :link :age ] ; sh:class :D .
        :T sh:target [ a :Older ; :link :age ; :than 5 ] ; sh:in () .
        :U sh:target [ a :Older ; :than 5 ] ; sh:nodeKind sh:Literal ."""
    assert results(shapes, FAMILY) == ["class :x :x", "in :x :x", "in :z :z"]


COMPONENT = """
:Most a sh:ConstraintComponent ; sh:parameter [ sh:path :most ] ; sh:message "Over {$most}" ;
    sh:validator [ sh:ask "ASK { FILTER($value <= $most) }" ] .
:Few a sh:ConstraintComponent ; sh:parameter [ sh:path :few ] ;
    sh:propertyValidator [
        sh:message "{?n} values, not under {$few}" ;
        sh:resultAnnotation [ sh:annotationProperty :n ],
            [ sh:annotationProperty :by ; sh:annotationValue :me ] ;
        sh:select '''SELECT $this (COUNT(?v) AS ?n) { $this $PATH ?v }
            GROUP BY $this HAVING(COUNT(?v) >= $few)''' ] .
"""


def test_own_components_in_reports():
    shapes = f"{COMPONENT} :S sh:targetClass :C ; sh:path ( :child :age ) ; :most 20, 10 ; :few 2 ."
    result, _, profile = run(shapes, FAMILY)
    text, turtle = (report(x, result, profile=profile) for x in ("text", "shacl"))
    assert result.counts == {":few": 1, ":most": 3}
    assert all(x in text for x in ("Over 20", "Over 10", "3 values, not under 2"))
    assert re.search(r'/n> "3"\S+ ;\s+\S+/by> \S+/me>', turtle)


def test_own_components_and_expressions_within_other_shapes():
    shapes = f"""{COMPONENT} {FUNCTIONS}
        :S sh:targetSubjectsOf :age ; sh:not [ sh:path :age ; :most 10 ] .
        :T sh:targetSubjectsOf :age ;
            sh:node [ sh:property [ sh:path :age ; sh:expression [ :less ( sh:this 20 ) ] ] ] .
        :U sh:targetClass :C ; sh:expression [ sh:exists [ sh:filterShape :Parent ] ] .
        :Parent sh:path :child ; sh:minCount 1 ."""
    assert results(shapes, FAMILY) == ["expression :b :b", "node :x :x", "not :y :y"]


def test_limit_counts_for_each_focus_node():
    query = "SELECT $this ?value { $this :p ?value } ORDER BY ?value LIMIT 1"
    shapes = f":S sh:targetSubjectsOf :p ; sh:sparql [ sh:select '{query}' ] ."
    assert results(shapes, ":a :p 2, 1 . :b :p 4, 3 .") == ["sparql :a 1", "sparql :b 3"]


def test_the_translation_runs_in_plain_clingo():
    rule = construct("{ $this :n ?m } { $this :n ?n BIND(?n + 1 AS ?m) }", "sh:condition :Low")
    profile = with_shapes(f"""
        :S sh:targetSubjectsOf :n ; sh:rule {rule} ; sh:property [ sh:path :n ; sh:maxCount 2 ] .
        :Low sh:path :n ; sh:maxExclusive 3 .""")
    control = clingo.Control(["--warn=none"])
    control.add(translate(Clock(), profile, Sources(graph(":a :n 1 . :b :n 2 .", "data")), False))
    control.ground()
    (violation,) = control.symbolic_atoms.by_signature("violation", 3)
    assert violation.is_fact
    assert violation.symbol.arguments[1].string.endswith("/a>")


def test_from_python_with_a_proof(tmp_path):
    rule = "[ sh:subject sh:this ; sh:predicate rdf:type ; sh:object :Parent ; sh:condition :Has ]"
    (data := tmp_path / "data.ttl").write_text(HEADER + FAMILY + "<a:m> owl:imports <a:absent> .")
    (shapes := tmp_path / "shapes.ttl").write_text(
        f"""{HEADER} {PREFIX} :S sh:targetClass :C ; sh:rule {rule} .
        :Has sh:path :child ; sh:minCount 1 . :T sh:targetClass :Parent ; sh:class :Adult ."""
    )
    found = coins_asp.solve(data, shapes=shapes, shape_rules="once")
    (violation,) = found.violations
    proof = str(found.explain(violation))
    assert "inferred by sh:rule: A rule of :S" in proof
    assert ':a conforms to the shape ":Has"' in proof
    assert len(found.inferred) == 1
    with pytest.raises(ValueError, match="shape_rules"):
        coins_asp.solve(data, shapes=shapes, shape_rules="twice")
