"""SHACL beyond the W3C suite: recursion, sh:sparql, other rules beside it, and its reports."""

import json
from dataclasses import replace

import clingo
import pytest
from rdflib import RDF, SH, BNode, Graph, Literal, Namespace, URIRef

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.errors import ProfileError
from coins_asp.messages import topic
from coins_asp.reports import formats
from coins_asp.runtime.clock import Clock
from coins_asp.tools import translate as program
from coins_translator.shacl.vocabulary import REPEATABLE, SINGLE
from reporting import report
from shaping import PREFIX, results, run, with_shapes
from support import (
    BRIDGE,
    EX,
    HEADER,
    ROOT,
    cli,
    graph,
    rows,
    validate,
    validate_path,
    xml_profile,
)

PEOPLE = ROOT / "examples" / "people"
NAMED = ":S sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount 1 ] ."


def on_values(constraint, *values):
    """Those that break it."""
    shapes = f":S sh:targetObjectsOf :p ; {constraint} ."
    result, *_ = run(shapes, f":x :p {', '.join(values)} .")
    broken = {finding.focus for finding in result.findings}
    return [x for x in values if graph(f":x :p {x} .", "data").triples[0][2] in broken]


@pytest.mark.parametrize(
    ("constraint", "good", "bad"),
    [
        (
            "sh:minInclusive 1",
            ["1.0", "1e0", '"+01"^^xsd:byte'],
            ['"1"', '"NaN"^^xsd:double', ":a"],
        ),
        ("sh:maxExclusive 3000000000", ["2999999999"], ["3000000000"]),
        ('sh:minInclusive "2020"^^xsd:gYear', ['"2021"^^xsd:gYear'], ['"2019"^^xsd:gYear', "2021"]),
        (
            'sh:maxInclusive "12:00:00"^^xsd:time',
            ['"09:30:00"^^xsd:time'],
            ['"12:00:01"^^xsd:time'],
        ),
        (
            'sh:maxInclusive "P1M"^^xsd:duration',
            ['"P27D"^^xsd:duration', '"P1M"^^xsd:yearMonthDuration'],
            ['"P30D"^^xsd:duration', '"P1Y"^^xsd:duration'],
        ),
        ("sh:datatype xsd:date", ['"2024-02-29"^^xsd:date'], ['"2023-02-29"^^xsd:date', '"x"']),
        ("sh:datatype rdf:langString", ['"a"@nl'], ['"a"']),
        ("sh:maxLength 2", ['"\\n\\""', '"é😀"'], ['"abc"', ":a", "_:b"]),
        ('sh:pattern "^a\\tb$"', ['"a\\tb"'], ['"a\\tb\\n"', '"a b"']),
        ('sh:pattern "^\\\\p{Lu}[\\\\p{Ll} ]+$"', ['"Één a"'], ['"één"']),
        ('sh:languageIn ( "*" )', ['"a"@nl'], ['"a"', ":a"]),
        ("sh:in ( )", [], ["1"]),
        ("sh:or ( )", [], ["1"]),
        ("sh:xone ( )", [], ["1"]),
        ("sh:and ( )", ["1"], []),
    ],
)
def test_values(constraint, good, bad):
    assert on_values(constraint, *good, *bad) == bad


def test_the_inverse_of_a_sequence_is_walked_from_its_end():
    shapes = ":S sh:targetNode :z ; sh:path [ sh:inversePath ( :p :q ) ] ; sh:in ( ) ."
    assert results(shapes, ":x :p :y . :y :q :z . :a :q :b . :b :p :z .") == ["in :z :x"]


def test_a_qualified_count_says_how_many_qualify():
    shapes = ":S sh:targetNode :a ; sh:path :p ; sh:qualifiedMinCount 2 ; "
    shapes += "sh:qualifiedValueShape [ sh:class :C ] ."
    assert results(shapes, ":a :p :b, :c . :b a :C .") == ["qualifiedMinCount :a 1"]


def test_a_property_that_many_shapes_have():
    shapes = " ".join(
        f":S{n} sh:targetClass :C{n} ; sh:property [ sh:path :p ; sh:maxCount {n} ] ."
        for n in range(12)
    )
    data = ":x a :C1, :C2 ; :p 1, 2 . :y a :C0 . :z :p 1 ."
    assert results(shapes, data) == ["maxCount :x 2"]


def test_more_shapes_make_no_more_rules():
    def rules(count):
        shapes = (NAMED.replace(":S", f":S{n}").replace(":name", f":p{n}") for n in range(count))
        return sum(bool(rule.body) for rule in with_shapes(" ".join(shapes)).rules)

    assert rules(200) == rules(1)


def test_an_owl_class_is_its_own_target():
    shapes = ":Person a owl:Class, sh:NodeShape ; sh:nodeKind sh:BlankNode ."
    assert results(shapes, ":x a :Person .") == ["nodeKind :x :x"]


class TestRecursion:
    KNOWS = NAMED + ":S sh:property [ sh:path :knows ; sh:node :S ] ."

    def test_nodes_in_a_circle_conform(self):
        data = ':a a :Person ; :name "a" ; :knows :b . :b :name "b" ; :knows :a .'
        assert results(self.KNOWS, data) == []

    def test_a_fault_at_any_depth_is_found(self):
        chain = "".join(f':n{n} :name "x" ; :knows :n{n + 1} . ' for n in range(3000))
        assert results(self.KNOWS, chain + ":n0 a :Person .") == ["node :n0 :n1"]

    @pytest.mark.parametrize(("length", "expected"), [(100, []), (101, ["not :n0 :n1"])])
    def test_negation_alternates_along_a_chain(self, length, expected):
        shapes = ":Even sh:targetNode :n0 ; sh:property [ sh:path :next ; sh:not :Even ] ."
        assert (
            results(shapes, "".join(f":n{n} :next :n{n + 1} . " for n in range(length))) == expected
        )

    def test_a_paradox_has_no_verdict(self):
        with pytest.raises(ProfileError, match=r"no verdict on .*: through sh:not of :Liar"):
            run(":Liar sh:targetNode :x ; sh:not :Liar .", ":x :p 1 .")

    def test_property_shapes_in_a_circle_report_each_way_in_once(self):
        shapes = ":S sh:targetNode :a ; sh:path :p ; sh:property :S ; sh:class :C ."
        assert results(shapes, ":a :p :b . :b :p :a . :b a :C .") == ["class :b :a"]


def sparql(query, more=""):
    return f':S sh:targetClass :C ; {more} sh:sparql [ sh:select """{query}""" ] .'


class TestSparql:
    DATA = ":a a :C ; :p 1, 7 . :b a :C . :c :p 9 ."

    @pytest.mark.parametrize(
        ("query", "expected"),
        [
            ("SELECT $this ?value { $this :p ?value FILTER(?value > 5) }", [":a 7"]),
            ("SELECT $this { FILTER NOT EXISTS { $this :p ?v } }", [":b :b"]),
            ("SELECT $this { { FILTER($this = :b) } UNION { FILTER(false) } }", [":b :b"]),
            ("SELECT $this { { SELECT $this { FILTER($this = :a) } } }", [":a :a"]),
            ("SELECT * { BIND($this AS ?value) FILTER(bound($this)) }", [":a :a", ":b :b"]),
            ("SELECT $this { $this :p ?v }", [":a :a", ":a :a"]),
            ("SELECT DISTINCT $this { $this :p ?v }", [":a :a"]),
            ("SELECT $this ?v { OPTIONAL { $this :p ?v FILTER(?v < 5) } }", [":a :a 1", ":b :b"]),
            ("SELECT $this ($currentShape AS ?value) { $this :p 1 }", [":a :S"]),
            (
                "SELECT $this (COUNT(?v) AS ?value) { OPTIONAL { $this :p ?v } } GROUP BY $this",
                [":a 2", ":b 0"],
            ),
            ("SELECT $this (SUM(?v) AS ?value) { $this :p ?v } GROUP BY $this", [":a 8"]),
        ],
    )
    def test_this_is_pre_bound(self, query, expected):
        assert results(sparql(query), self.DATA) == [f"sparql {row}" for row in expected]

    def test_path(self):
        shapes = sparql("SELECT $this ?value { $this $PATH ?value }", "sh:path ( :q :p ) ;")
        assert results(shapes, ":a a :C ; :q :c . :c :p 9 .") == ["sparql :a 9"]

    def test_declared_prefixes_and_those_that_they_import(self):
        shapes = f"""
            :S sh:targetNode :a ;
                sh:sparql [ sh:prefixes :o ; sh:select "SELECT * {{ $this e:p 1 }}" ] .
            :o owl:imports :i .
            :i sh:declare [ sh:prefix "e" ; sh:namespace "{EX}"^^xsd:anyURI ] ."""
        assert results(shapes, self.DATA) == ["sparql :a :a"]

    def test_within_another_shape(self):
        shapes = (
            ':S sh:targetClass :C ; sh:not [ sh:sparql [ sh:select "SELECT * { $this :p 1 }" ] ].'
        )
        assert results(shapes, self.DATA) == ["not :b :b"]

    def test_deactivated(self):
        shapes = ':S sh:targetClass :C ; sh:sparql [ sh:select "nonsense" ; sh:deactivated true ] .'
        assert results(shapes, self.DATA) == []

    def test_the_result(self):
        shapes = """:S sh:targetClass :C ; sh:severity sh:Warning ; sh:sparql :Q .
            :Q sh:message "{$this} has {?value}, not {?other}"@en ;
               sh:select "SELECT $this ?value (:p AS ?path) { $this :p ?value FILTER(?value > 5) }".
        """
        result, _, profile = run(shapes, self.DATA)
        written = Graph().parse(data=report("shacl", result, profile=profile))
        found = dict(written.predicate_objects(next(written.objects(None, SH.result))))
        assert found[SH.resultMessage] == Literal(":a has 7, not {?other}", lang="en")
        assert found[SH.sourceConstraint] == URIRef(f"{EX}Q")
        assert found[SH.sourceConstraintComponent] == SH.SPARQLConstraintComponent
        assert (found[SH.resultPath], found[SH.value]) == (URIRef(f"{EX}p"), Literal(7))
        assert found[SH.resultSeverity] == SH.Warning

    def test_a_failure_is_no_verdict(self):
        with pytest.raises(ProfileError, match="the sh:sparql of :S reports a failure"):
            run(sparql("SELECT $this (true AS ?failure) { }"), self.DATA)


class TestBesideOtherRules:
    def test_entailment_finds_focus_nodes_and_values(self):
        data = ":born rdfs:domain :Person . :nick rdfs:subPropertyOf :name . :a :born 1 . "
        data += ':b a :Person ; :nick "b" .'
        assert results(NAMED, data) == ["minCount :b 0"]
        assert results(NAMED, data, entail="rdfs") == ["minCount :a 0"]

    @pytest.mark.parametrize("regime", ["rdfs", "owl2rl"])
    def test_a_literal_is_no_instance_of_a_range(self, regime):
        shapes = ":S sh:targetObjectsOf :p ; sh:class :C ."
        assert results(shapes, ":p rdfs:range :C . :a :p 1, :b .", entail=regime) == ["class 1 1"]

    @pytest.mark.parametrize("regime", ["rdfs", "owl2rl"])
    def test_entailment_does_not_respell_values(self, regime):
        shapes = ":S sh:targetNode :a ; sh:path :p ; sh:maxCount 1 ; sh:datatype xsd:integer ."
        assert results(shapes, ":a :p 1 . :b :p 1.0 .", entail=regime) == []

    def test_own_rules_infer_for_shapes_and_keep_their_predicates(self, tmp_path):
        (rules := tmp_path / "own.lp").write_text(
            f'prefix("e", "{EX}").\n'
            'shacl_value(X) :- stated(model, X, "e:born", _).\n'
            'triple(model, X, "rdf:type", "e:Person") :- shacl_value(X).\n'
        )
        assert results(NAMED, ":a :born 1 .", rule_files=[rules]) == ["minCount :a 0"]

    def test_the_library_is_part_of_the_data(self):
        library = ":Child rdfs:subClassOf :Person . :code a :Person ."
        result = validate(library, ":a a :Child .", with_shapes(NAMED))
        found = [(x.focus, x.source) for x in result.findings]
        assert found == [(f"<{EX}a>", "model"), (f"<{EX}code>", "library")]

    @pytest.mark.parametrize(
        ("profile", "entail", "foci"),
        [
            ("lite", None, "a"),
            ("lite", "rdfs", "a"),
            ("lite-1.01", None, "ac"),
            ("file", None, "a"),
        ],
    )
    def test_targets_reach_as_far_as_the_profile(self, profile, entail, foci, tmp_path):
        if profile == "file":
            profile = xml_profile(tmp_path, {"check": "SELECT * { ?x :absent ?y }"})
        library = ":Child rdfs:subClassOf :Person . :c a :Person ."
        result = validate(library, ":a a :Child .", with_shapes(NAMED, profile, entail=entail))
        assert rows(result, "sh:minCount") == [f":{x} [] :name 0" for x in foci]

    def test_a_coins_profile(self):
        shapes = "[] sh:targetClass <http://example.org/otl#Span> ; sh:nodeKind sh:BlankNode ."
        counts = validate_path(BRIDGE / "faulty", with_shapes(shapes, "lite")).counts
        assert counts.pop("sh:nodeKind") > 0
        assert counts == validate_path(BRIDGE / "faulty").counts

    def test_a_component_can_be_switched_off(self):
        assert results(NAMED, ":a a :Person .", without_rules=["sh:minCount"]) == []

    @pytest.mark.parametrize("planned", [False, True])
    def test_stock_clingo_runs_the_translation(self, planned):
        profile = with_shapes(NAMED + ':S sh:not [ sh:pattern "b$" ] .')
        sources = Sources(graph(':a a :Person . :b a :Person ; :name "b" .', "data"))
        control = clingo.Control()
        control.add(program.translate(Clock(), profile, sources, planned))
        control.ground([("base", [])])
        with control.solve(yield_=True) as models:
            (atoms,) = [model.symbols(shown=True) for model in models]
        found = sorted((x.arguments[0].string, x.arguments[1].string) for x in atoms)
        assert found == [("'sh:minCount'", f"<{EX}a>"), ("'sh:not'", f"<{EX}b>")]


class TestReports:
    def test_idle_shapes_are_named(self):
        shapes = NAMED + ":T sh:targetClass :Robot ; sh:node :Part . :Part sh:class :C . "
        shapes += ":Forgotten sh:class :C . :Off sh:deactivated true ; sh:targetClass :Robot ."
        result, *_ = run(shapes, ':a a :Person ; :name "a" .')
        ((check, message),) = [(x.check, x.message) for x in result.container]
        assert (result.conforms, result.findings, check) == (True, [], "no-focus-node")
        assert message.endswith("checked nothing: :Forgotten (no target), :T.")

    @pytest.mark.parametrize(
        ("severity", "level", "conforms"),
        [("sh:Warning", "warning", True), ("sh:Info", "info", True), (":Own", "violation", False)],
    )
    def test_severities(self, severity, level, conforms):
        shapes = f":S sh:targetNode :a ; sh:class :C ; sh:severity {severity} ."
        result, _, profile = run(shapes, ":a :p 1 .")
        assert ([x.severity for x in result.findings], result.conforms) == ([level], conforms)
        assert "sh:conforms false" in report("shacl", result, profile=profile)

    def test_json(self):
        result, _, profile = run(NAMED, ":a a :Person .")
        (found,) = json.loads(report("json", result, profile=profile))["results"][0]["violations"]
        assert found["rule"] == "sh:minCount"
        assert list(found["bindings"]) == ["shape", "path", "count"]
        assert found["message"] == "Needs at least 1 :name: :a has 0"

    @pytest.mark.parametrize(("language", "expected"), [("en", "Wrong {0}"), ("nl", "Fout")])
    def test_the_message_in_the_language_asked_for(self, language, expected):
        shapes = (
            ':S sh:targetNode :a ; sh:class :C ; sh:message "Fout"@nl, "Wrong {0}"@en, "X"@de .'
        )
        result, _, profile = run(shapes, ":a :p 1 .")
        written = json.loads(report("json", result, profile=replace(profile, language=language)))
        assert written["results"][0]["violations"][0]["message"] == expected

    @pytest.mark.parametrize("form", formats.NAMES)
    def test_every_format(self, form):
        result, _, profile = run(NAMED, ":a a :Person .")
        assert "Needs at least 1 :name" in report(form, result, profile=profile)

    def test_every_component_has_words_in_both_languages(self):
        english, dutch = topic("shapes", "en"), topic("shapes", "nl")
        assert english["demands"].keys() == {*SINGLE, *REPEATABLE, "component"}
        assert dutch["demands"].keys() == english["demands"].keys()


def test_the_command_takes_no_profile_with_shapes():
    arguments = ("solve", "people.ttl", "--shapes", "shapes.ttl")
    plain, entailed = cli(*arguments, cwd=PEOPLE), cli(*arguments, "--entail=rdfs", cwd=PEOPLE)
    assert (plain.returncode, plain.stdout) == (0, "people.ttl: conforms to shapes.ttl\n")
    assert entailed.returncode == 1
    assert "Must conform to at least one of :FullName, :Nickname" in entailed.stdout


def test_python_gives_back_the_blank_nodes_of_both_graphs():
    shapes, data, node = Graph().parse(data=HEADER + PREFIX + NAMED), Graph(), BNode()
    data.add((node, RDF.type, Namespace(EX).Person))

    (violation,) = coins_asp.solve(data, shapes=shapes).violations

    assert violation.focus == node
    assert violation.bindings["shape"] == next(shapes.subjects(SH.path))
