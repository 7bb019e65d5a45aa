"""Every proof passes an independent checker, and the prover finds what the engine finds."""

import copy
import json
from collections import Counter
from random import Random

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.tools.explain.jobs import Explainer
from coins_asp.tools.explain.json import as_json
from coins_asp.tools.tabling.tables import Tables
from coins_asp.tools.verify.graphs import generate
from coins_asp.validation import jobs
from proof_checker import Checker, RejectedError
from support import BRIDGE, ROOT, SHARED, load_profile, profile_named, sources

CONTAINERS = sorted(x.name for x in (SHARED / "coins" / "containers").glob("*.ccr")) or ["absent"]
OFFICIAL = ["lite-1.01.xml", "lite-0.9.1.profile", "lite-eq-0.9.profile"]
PROFILES = {
    "lite": lambda: profile_named("lite"),
    "lite-1.01": lambda: profile_named("lite-1.01"),
    "full": lambda: profile_named("full"),
    "strict": lambda: profile_named("strict"),
    "awkward": lambda: profile_named("lite", (), (), (ROOT / "tests" / "awkward.lp",)),
    "rdfs": lambda: load_profile("lite-1.01", entail="rdfs"),
    "owl2rl": lambda: load_profile("lite", entail="owl2rl"),
}


def as_derived(finding):
    """Without the library that a review of the whole run blames, which comes from no rule."""
    return finding._replace(related=tuple(x for x in finding.related if x[0] != "absent"))


def replay(given, profile, triples=0):
    """Proves all findings, and so many triples that follow and that do not. Returns the proofs."""
    result, dataset = jobs.validate(Clock(), "test", given, profile)
    explainer = Explainer(Clock(), dataset, profile)
    proofs = explainer.of_findings(result.findings)
    assert [proof.subject for proof in proofs] == list(result.findings)
    for focus in {x.focus for x in result.findings}:
        found = explainer.about(focus)
        assert found == [as_derived(x) for x in result.findings if x.focus == focus]
    if triples:
        closure, random = jobs.infer_from(Clock(), dataset, profile, True).triples, Random(0)
        some = random.sample(closure, min(triples, len(closure)))
        mixed = [(s, p, random.choice(closure)[2]) for s, p, _ in some[: triples // 2]]
        proofs += (more := explainer.of_triples(some + mixed))
        assert [proof.holds for proof in more] == [x in closure for x in some + mixed]
    written = json.loads(json.dumps([as_json(proof) for proof in proofs]))
    Checker(dataset, profile).check(written)
    return written


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_violation_of_the_real_containers_is_proved(coins, container):
    replay(Sources(coins / "containers" / container), profile_named("lite"))


@pytest.mark.slow
@pytest.mark.parametrize("container", [x for x in CONTAINERS if not x.startswith("starterskit")])
@pytest.mark.parametrize("profile", ["lite-eq", "lite-1.01", *OFFICIAL])
def test_they_are_proved_under_other_profiles_too(coins, container, profile):
    name = coins / "profiles" / profile if profile in OFFICIAL else profile
    replay(Sources(coins / "containers" / container), profile_named(name), triples=6)


@pytest.mark.parametrize("profile", [x for x in PROFILES if x not in ("rdfs", "owl2rl")])
def test_proofs_on_a_generated_graph(profile):
    assert replay(sources(*generate(f"proofs {profile}")), PROFILES[profile](), triples=6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("profile", PROFILES)
def test_proofs_on_more_generated_graphs(profile, seed):
    assert replay(sources(*generate(f"proofs {profile} {seed}")), PROFILES[profile](), triples=10)


@pytest.fixture(scope="module")
def north_deck():
    """A checker, and a proof with a rule, an absence, a count and a value that is not counted."""
    profile = profile_named("lite")
    result, dataset = jobs.validate(Clock(), "test", Sources(BRIDGE / "faulty"), profile)
    findings = [x for x in result.findings if x.focus.endswith("deck-north>")]
    (proof,) = Explainer(Clock(), dataset, profile).of_findings(findings)
    return Checker(dataset, profile), as_json(proof)


def first(proof, kind, text=""):
    return next(x for x in proof["steps"] if x["kind"] == kind and text in json.dumps(x))


def rewrite(proof, old, new):
    """Throughout, so that the steps still fit each other."""
    assert old in json.dumps(proof)
    proof.update(json.loads(json.dumps(proof).replace(old, new)))


def leaf(line):
    return leaf(line["children"][0]) if "children" in line else line


TAMPERING = {
    "a triple in another file": lambda x: first(x, "stated", "bridge.ttl").update(file="a.ttl"),
    "a triple that is not stated": lambda x: rewrite(x, "otl#Deck>", "otl#Span>"),
    "another individual": lambda x: rewrite(x, "#deck-north>", "#deck-south>"),
    "a rule that the profile lacks": lambda x: rewrite(x, "Count < Bound", "Count <= Bound"),
    "a rule under another name": lambda x: first(x, "rule", "cax-sco")["rule"].update(name="a"),
    "a wrong binding": lambda x: first(x, "rule", "cax-sco")["bindings"].update(Schema="model"),
    "a dropped premise": lambda x: first(x, "rule", "cax-sco")["premises"].pop(),
    "swapped premises": lambda x: first(x, "rule", "cax-sco")["premises"].reverse(),
    "a circle": lambda x: first(x, "rule", "cax-sco")["premises"].append(len(x["steps"]) - 1),
    "an inference called given": lambda x: first(x, "rule", "cax-sco").update(kind="given"),
    "an inference called stated": lambda x: first(x, "rule", "cax-sco").update(kind="stated"),
    "a false absence": lambda x: first(x, "absent", "not triple").update(
        claim=f"not {first(x, 'rule', 'cax-sco')['claim']}"
    ),
    "a wrong count": lambda x: first(x, "total")["bindings"].update(value="1"),
    "a value without a reason": lambda x: first(x, "skipped")["premises"].pop(),
    "another conclusion": lambda x: x["finding"].update(rule="COINS-maxCar"),
    "no conclusion": lambda x: x["steps"].pop(),
    "a tree that says more": lambda x: leaf(x["tree"])["triple"].reverse(),
}


@pytest.mark.parametrize("tampering", TAMPERING)
def test_a_tampered_proof_is_rejected(north_deck, tampering):
    checker, proof = north_deck
    checker.check([proof])
    TAMPERING[tampering](tampered := copy.deepcopy(proof))
    with pytest.raises(RejectedError):
        checker.check([tampered])


def test_under_equality_a_proof_does_not_ask_of_every_term_apart(monkeypatch):
    """Without call subsumption, over 25,000 goals for triples are evaluated."""
    goals, fill = Counter(), Tables._fill
    monkeypatch.setattr(Tables, "_fill", lambda x, y: goals.update([y.predicate]) or fill(x, y))
    assert len(replay(Sources(BRIDGE / "faulty"), PROFILES["owl2rl"]())) == 4
    assert goals["triple"] < 5_000
