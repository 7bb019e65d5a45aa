"""The public suites in ../shared/suites: RDF semantics, OWL 2 RL, and Table 3 of Validatrr."""

import csv
from collections import Counter

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.ntriples import RDF, plain_text
from regimes import answer_under
from support import SHARED, parse, profile_named, validate_path
from test_w3c_sparql import MANIFEST, file_of, index, triples_in

SUITES = SHARED / "suites"
pytestmark = pytest.mark.skipif(not SUITES.is_dir(), reason="../shared/suites is not there")

RDF_FAILURES = {
    "datatypes-non-well-formed-literal-1": "it needs xsd:integer not to be recognised",
}
_NOT_SAME = "no rule concludes owl:differentFrom or owl:AllDifferent"
_NEW_CLASS = "the conclusion has a class expression that the premise lacks, and no rule makes one"
_DATATYPES = "no rule relates one datatype to another"
OWL_FAILURES = {
    "chain2trans1": "no rule concludes that a property is transitive",
    "New-Feature-ReflexiveProperty-001": "no rule reads owl:ReflexiveProperty",
    "DisjointClasses-001": _NEW_CLASS,
    "DisjointClasses-003": _NEW_CLASS,
    "New-Feature-ObjectQCR-002": _NEW_CLASS,
    "WebOnt-I5.26-010": _NEW_CLASS,
    "WebOnt-I5.5-005": _NEW_CLASS,
    "New-Feature-DisjointDataProperties-002": _NOT_SAME,
    "New-Feature-DisjointObjectProperties-001": _NOT_SAME,
    "New-Feature-DisjointObjectProperties-002": _NOT_SAME,
    "owl2-rl-rules-fp-differentFrom": _NOT_SAME,
    "owl2-rl-rules-ifp-differentFrom": _NOT_SAME,
    "WebOnt-differentFrom-001": _NOT_SAME,
    "WebOnt-I5.8-006": _DATATYPES,
    "WebOnt-I5.8-008": _DATATYPES,
    "WebOnt-I5.8-009": _DATATYPES,
}


def listed(name, failures, *arguments):
    reason = failures.get(name)
    marks = [pytest.mark.xfail(reason=reason, raises=AssertionError)] if reason else []
    return pytest.param(*arguments, id=name, marks=marks)


def table(path):
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return list(csv.DictReader(lines, delimiter="\t"))


def is_consistent(regime, premise):
    return jobs.validate(Clock(), "premise", premise, profile_named(regime))[0].conforms


def follows(regime, premise, conclusion):
    """The conclusion is asked as a query, in which a blank node stands for any term."""
    pattern = " . ".join(map(" ".join, sorted(parse(conclusion.read_bytes(), conclusion.name))))
    return answer_under(profile_named(regime), f"ASK {{ {pattern} }}", premise)


def rdf_cases():
    manifest = SUITES / "w3c-rdf-mt" / "manifest.ttl"
    triples = triples_in(manifest) if manifest.exists() else []
    values = index(triples)
    for test in (o for _, p, o in triples if p == f"<{RDF}first>"):
        if kinds := values(test, f"{RDF}type"):
            fields = ("entailmentRegime", "action", "result")
            regime, action, result = (values(test, MANIFEST + x)[0] for x in fields)
            name = plain_text(test).rpartition("#")[2]
            conclusion = file_of(result) if result[0] == "<" else None
            arguments = regime, file_of(action), conclusion, "Positive" in kinds[0]
            yield listed(name, RDF_FAILURES, *arguments)


RDF_CASES = list(rdf_cases())
OWL_CASES = [
    listed(row["id"], OWL_FAILURES, row)
    for row in table(SUITES / "w3c-owl2rl" / "cases.tsv")
    if row["syntax"] == "rdfxml" and "RDF-BASED" in row["semantics"]
]


def test_no_case_is_missed():
    assert (len(RDF_CASES), len(OWL_CASES)) == (48, 84)


@pytest.mark.slow
@pytest.mark.parametrize(("regime", "premise", "conclusion", "is_entailed"), RDF_CASES)
def test_rdf_semantics(regime, premise, conclusion, is_entailed):
    """The tests of RDF entailment run under RDFS, which gives each of them the same answer."""
    ours, given = "none" if regime == '"simple"' else "rdfs", Sources(premise, allows_empty=True)
    found = follows(ours, given, conclusion) if conclusion else not is_consistent(ours, given)
    assert found == is_entailed


@pytest.mark.slow
@pytest.mark.parametrize("case", OWL_CASES)
def test_owl_2_rl(case):
    folder = SUITES / "w3c-owl2rl"
    imports = tuple(folder / x.rpartition("=")[2] for x in case["imports"].split())
    premise = Sources(folder / case["premise"], imports, allows_empty=True)
    assert is_consistent("owl2rl", premise) == (case["kind"] != "inconsistent")
    if case["conclusion"]:
        is_entailed = case["kind"] == "positive-entailment"
        assert follows("owl2rl", premise, folder / case["conclusion"]) == is_entailed


TABLE_3_DIFFERS = {
    ("invfunc_wrong", "none"): 2,
    ("owldisjc_correct", "rdfs"): 0,
    ("rdfsranged_correct", "none"): 1,
    ("rdfsranged_correct", "subclass"): 1,
}
"""Our count, where the paper has another. docs/entailment.md says why."""


def as_the_paper_counts(findings):
    """It has no check on domains or of COINS-DPVL, and counts a range once for each class."""
    counts = Counter()
    for finding in (x for x in findings if x.severity == "violation"):
        missing = sum(role == "missing" for role, _ in finding.related)
        counts[finding.rule] += missing if finding.rule == "COINS-rng" else 1
    return counts.total() - counts["COINS-dom"] - counts["COINS-DPVL"]


@pytest.mark.slow
@pytest.mark.parametrize("entail", ["none", "subclass", "rdfs"])
@pytest.mark.parametrize("row", table(SUITES / "rdfunit-owl/expected.tsv"), ids=lambda x: x["case"])
def test_table_3_of_validatrr(row, entail):
    folder, profile = SUITES / "rdfunit-owl", profile_named("strict", entail=entail)
    result = validate_path(folder / row["file"], profile, [folder / "ontology.ttl"])
    paper = int(row[f"validatrr_{entail}"])
    assert as_the_paper_counts(result.findings) == TABLE_3_DIFFERS.get((row["case"], entail), paper)
