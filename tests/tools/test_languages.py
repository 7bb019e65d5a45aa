"""Every way of stating rules gets proofs and repairs, alone and together with the others."""

import gzip

import pytest
from rdflib import RDF, BNode, Graph, Namespace

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.service import tasks
from coins_asp.service.records import Order, Upload
from coins_asp.tools.explain.jobs import prove_findings
from coins_asp.validation import jobs
from repair_support import lines, repair, repaired
from support import EX, HEADER, PROLOGUE, ROOT, load_profile, sources

SH = f"{HEADER} @prefix sh: <http://www.w3.org/ns/shacl#> . "
FAMILY = ROOT / "examples" / "family"

NO_B = "shapes", "no-b.ttl", SH + ":S sh:targetSubjectsOf :p ; sh:not [ sh:class :B ] ."
INFERRING = {
    "asp": (
        "rule_files",
        "a.lp",
        f'prefix("ex", "{EX}").\n'
        'triple(model, X, "rdf:type", "ex:B") :- triple(model, X, "ex:q", _).',
    ),
    "sparql": ("rule_files", "a.ru", PROLOGUE + "INSERT { ?x a :B } WHERE { ?x :q ?y }"),
    "n3": ("rule_files", "a.n3", HEADER + "{ ?x :q ?y } => { ?x a :B } ."),
    "jena": ("rule_files", "a.rules", f"[b: (?x <{EX}q> ?y) -> (?x rdf:type <{EX}B>)]"),
    "shapes": (
        "shapes",
        "a.ttl",
        SH
        + """:R sh:targetSubjectsOf :q ;
        sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdf:type ;
                  sh:object :B ] .""",
    ),
}


def profile_of(folder, *files):
    options = {}
    for option, name, content in files:
        (folder / name).write_text(content)
        options.setdefault(option, []).append(folder / name)
    return load_profile("none", **options)


def stated_in_proofs(model, profile):
    result, dataset = jobs.validate(Clock(), "test", sources("", model), profile)
    proofs = prove_findings(Clock(), dataset, profile, result.findings)
    return {line.text for x in proofs for _, line in x.tree.walk() if line.kind == "stated"}


@pytest.mark.parametrize("language", INFERRING)
def test_what_one_language_infers_and_a_shape_forbids_is_traced_to_its_cause(tmp_path, language):
    profile, model = profile_of(tmp_path, INFERRING[language], NO_B), ":x :p 1, 2 ; :q 3 ."
    assert ":x has :q 3" in stated_in_proofs(model, profile)
    outcome = repair("", model, profile)
    assert (lines(*outcome.suggestions), outcome.conforms) == (["- :x :q 3"], True)


def test_a_rule_that_gives_a_default_is_followed_through_a_change(tmp_path):
    shapes = """:S sh:targetNode :x ;
        sh:property [ sh:path :d ; sh:minCount 1 ; sh:maxInclusive 5 ] ;
        sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :d ; sh:object 0 ;
                  sh:condition [ sh:path :d ; sh:maxCount 0 ] ] ."""
    outcome = repair("", ":x :d 9 .", profile_of(tmp_path, ("shapes", "a.ttl", SH + shapes)))
    assert (lines(*outcome.suggestions), outcome.conforms) == (["- :x :d 9"], True)


def test_a_computed_value_is_not_steered_with_another_individual_s_number():
    folder = ROOT / "examples" / "decks"
    profile = load_profile("none", shapes=[folder / "shapes.ttl"])
    outcome, _ = repaired(Sources(folder / "decks.ttl"), profile)
    assert lines(*outcome.suggestions) == ["? :South :inspector ?"]


def test_constraints_are_repaired_from_python():
    options = {"constraints": FAMILY / "constraints.ttl", "alternatives": 0}
    found = coins_asp.repair(FAMILY / "family.ttl", complete=True, **options)
    assert (found.conforms, found.complete, found.supply) == (False, True, [])
    assert found.to_dict()["groups"][0]["violations"]
    assert "A smallest repair" in str(found)
    assert found.remove or found.add
    assert set(found.add) <= set(found.model)
    assert set(found.remove).isdisjoint(found.model)
    assert coins_asp.solve(found.model, constraints=options["constraints"]).conforms


def test_a_repair_from_python_has_the_caller_s_blank_node():
    ex, node, model = Namespace(EX), BNode(), Graph()
    model.add((node, RDF.type, ex.A))
    shape = SH + ":S sh:targetClass :A ; sh:class :B ; sh:property [ sh:path :p ; sh:minCount 1 ] ."
    found = coins_asp.repair(model, shapes=Graph().parse(data=shape), alternatives=0)
    assert (found.add, found.supply) == ([(node, RDF.type, ex.B)], [(node, ex.p, None)])
    assert len(model) == 1
    with pytest.raises(ValueError, match="time_limit must be positive"):
        coins_asp.repair(model, time_limit=0)


CSTR = f"{HEADER} @prefix cstr: <http://www.webkb.org/kb/it/CSTR#> . "
CHECKS = {
    "a.lp": (
        "rules",
        f'prefix("ex", "{EX}").\nviolation("needs-q", X, ()) :- triple(model, X, "ex:p", _), '
        'not triple(model, X, "ex:q", _).',
    ),
    "a.rq": ("rules", PROLOGUE + "SELECT ?this { ?this :p [] FILTER NOT EXISTS { ?this :q [] } }"),
    "a.rules": (
        "rules",
        f"[needs-q: (?v rb:validation on()) (?x <{EX}p> ?y) noValue(?x <{EX}q>)"
        " -> (?x rb:violation error('No q', 'It has p and no q'))]",
    ),
    "shapes.ttl": (
        "shapes",
        SH + ":S sh:targetSubjectsOf :p ; sh:property [ sh:path :q ; sh:minCount 1 ] .",
    ),
    "constraints.ttl": (
        "constraints",
        CSTR
        + """:NeedsQ a cstr:Prescriptive_constraint ;
        cstr:condition_class [ owl:onProperty :p ; owl:minCardinality 1 ] ;
        cstr:conclusion_class [ owl:onProperty :q ; owl:minCardinality 1 ] .""",
    ),
}


@pytest.mark.parametrize("file", CHECKS)
class TestOneCheckInEachLanguage:
    """Each says that what has :p needs :q, which :x lacks."""

    @pytest.fixture(autouse=True)
    def _files(self, desk, file):
        self.option, text = CHECKS[file]
        self.given = "--profile=none", f"--{self.option}", file
        (desk / file).write_text(text)
        (desk / "data.ttl").write_text(HEADER + ":x :p 1 . :y :p 2 ; :q 3 .")

    def test_explain(self, desk):
        assert desk("explain", "data.ttl", "--focus=:x", *self.given) == 1
        assert ":x has :p 1" in desk.out
        assert desk("explain", "data.ttl", "--focus=:y", *self.given) == 0

    def test_repair(self, desk):
        assert desk("repair", "data.ttl", "--complete", "-o", "mended.ttl", *self.given) == 1
        assert desk("solve", "mended.ttl", *self.given) == 0

    def test_compare(self, desk, file):
        sides = "none", f"none --{self.option} {file}"
        assert desk("compare", *sides, "data.ttl", "--format=json") == 1
        assert (f"{EX}x>" in desk.out, f"{EX}y>" in desk.out) == (True, False)

    def test_compare_without_an_input(self, desk, file):
        sides = "none", f"none --{self.option} {file}"
        assert desk("compare", *sides, "--triples=2") == 1, desk.err

    def test_the_service(self, desk, file):
        uploads = [Upload("profile", file, file), Upload("file", "data.ttl", "data.ttl")]
        tasks.try_profile(Clock(), desk.folder, file, None)
        order = Order("own", None, "en", ["html"], uploads)
        outcome = tasks.validate(Clock(), desk.folder, order, ())
        assert (outcome.conforms, outcome.violations) == (False, 1)
        assert b"stated in data.ttl" in gzip.decompress(outcome.reports["html"])

    def test_python(self, file):
        options = {self.option: file}
        report = coins_asp.solve("data.ttl", "none", **options)
        (violation,) = report.violations
        assert ":x has :p 1" in str(report.explain(violation))
        mended = coins_asp.repair("data.ttl", "none", complete=True, **options).model
        assert coins_asp.solve(mended, "none", **options).conforms
        assert not coins_asp.compare("none", f"none --{self.option} {file}", "data.ttl").equal
