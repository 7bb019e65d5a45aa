"""Each rule of RDFS and OWL 2 RL alone: a case in which it fires, and one in which it must not."""

import pytest

import test_checks
import test_inference_rules
from coins_asp.engine.signature import VERDICTS
from regimes import answer_under
from support import infer, messages, profile_named, rows, triples, validate
from test_inference_rules import CASES as COINS
from test_inference_rules import SUB, SUBP, restriction

SAME = "owl:sameAs"


def case(stated, inferred, *spoil):
    return test_inference_rules.Case("", stated, inferred, spoil)


def clash(stated, found, *mend):
    return test_checks.Case("", stated, found, mend)


def spoilt(rule, *spoil):
    """The COINS rule stops at literals and blank nodes. This one needs another near miss."""
    return COINS[rule]._replace(spoil=spoil)


def extensional(vocabulary, side, kind):
    stated = f"{vocabulary} {SUBP} :p . :p rdfs:{side} :A ."
    return case(stated, f"{kind} {SUB} :A .", f":p rdfs:{side}", f":q rdfs:{side}")


def at_most(number, qualifier=""):
    if qualifier:
        bound = restriction(":R", ":p", "maxQualifiedCardinality", number)
        return f"{bound} :R owl:onClass {qualifier} . :x a :R ; "
    return f"{restriction(':R', ':p', 'maxCardinality', number)} :x a :R ; "


DOMAIN = case(":p rdfs:domain :A . :x :p :y .", ":x a :A .", ":x :p", ":x :q")
RANGE = case(":p rdfs:range :A . :x :p :y .", ":y a :A .", ":x :p", ":x :q")
MERGED = f":a {SAME} :a, :b . :b {SAME} :a, :b ."

RDFS = {
    "rdfD3": case(":x :p 1 . :y :q 1.0 .", ":x :p 1.0 . :y :q 1 .", "1.0", "1e0"),
    "rdfs2": DOMAIN,
    "rdfs3": RANGE,
    "rdfs5": COINS["scm-spo"],
    "rdfs6": case(":p a rdf:Property .", f":p {SUBP} :p .", "rdf:Property", "rdfs:Class"),
    "rdfs7": spoilt("prp-spo1", ":p 1", ":q 1"),
    "rdfs8": case(":A a rdfs:Class .", f":A {SUB} rdfs:Resource .", "rdfs:", "owl:"),
    "rdfs9": COINS["cax-sco"],
    "rdfs10": case(":A a rdfs:Class .", f":A {SUB} :A .", "rdfs:", "owl:"),
    "rdfs11": COINS["scm-sco"],
    "rdfs12": case(
        ":p a rdfs:ContainerMembershipProperty .", f":p {SUBP} rdfs:member .", "Membership", ""
    ),
    "rdfs13": case(":D a rdfs:Datatype .", f":D {SUB} rdfs:Literal .", "Datatype", "Class"),
    "ext1": COINS["scm-dom1"],
    "ext2": COINS["scm-rng1"],
    "ext3": COINS["scm-dom2"],
    "ext4": COINS["scm-rng2"],
    "ext5": extensional("rdf:type", "domain", "rdfs:Resource"),
    "ext6": extensional(SUB, "domain", "rdfs:Class"),
    "ext7": extensional(SUBP, "domain", "rdf:Property"),
    "ext8": extensional(SUB, "range", "rdfs:Class"),
    "ext9": extensional(SUBP, "range", "rdf:Property"),
}
OWL = {
    **{rule: each for rule, each in COINS.items() if rule != "avf-typing"},
    "eq-sym": spoilt("eq-sym", SAME, ":p"),
    "eq-rep-s": spoilt("eq-rep-s", SAME, ":q"),
    "eq-rep-p": spoilt("eq-rep-p", ":p 1", ":r 1"),
    "prp-spo1": RDFS["rdfs7"],
    "prp-inv1": spoilt("prp-inv1", ":x :p", ":x :q"),
    "prp-inv2": spoilt("prp-inv2", ":x :q", ":x :p"),
    "prp-symp": spoilt("prp-symp", "Symmetric", "Asymmetric"),
    "scm-uni": spoilt("scm-uni", "unionOf", "oneOf"),
    "cls-oo": spoilt("cls-oo", "oneOf", "unionOf"),
    "prp-dom": DOMAIN,
    "prp-rng": RANGE,
    "prp-fp": case(":p a owl:FunctionalProperty . :x :p :a, :b .", MERGED, ":x :p", ":x :q"),
    "prp-ifp": case(
        ":p a owl:InverseFunctionalProperty . :a :p 1 . :b :p 1 .", MERGED, ":p 1", ":q 1"
    ),
    "cls-int2": case(":I owl:intersectionOf (:A :B) . :x a :I .", ":x a :A, :B .", "a :I", "a :A"),
    "cls-avf": case(
        restriction(":R", ":p", "allValuesFrom", ":A") + ":x a :R ; :p :y .",
        ":y a :A .",
        *("allV", "someV"),
    ),
    "cls-maxc2": case(at_most(1) + ":p :a, :b .", MERGED, "1", "2"),
    "cls-maxqc3": case(
        at_most(1, ":A") + ":p :a, :b, :c . :a a :A . :b a :A .", MERGED, "a :A", "a :B"
    ),
    "cls-maxqc4": case(at_most(1, "owl:Thing") + ":p :a, :b .", MERGED, "owl:Thing", ":A"),
}
CASES = {"rdfs": RDFS, "owl2rl": OWL}

ASKED = {
    "rdfs": {
        "rdf-axioms": (":x rdf:_2 1 .", "rdf:_2 a rdf:Property", "rdf:_02 a rdf:Property"),
        "rdfs-axioms": ("", "rdf:rest rdfs:range rdf:List", "rdf:first rdfs:range rdf:List"),
        "rdfD1": (":x :p 200 .", ":x :p [ a xsd:short ]", ":x :p [ a xsd:byte ]"),
        "rdfD2": (":x :p :y .", ":p a rdf:Property", ":y a rdf:Property"),
        "rdfs1": ("", "xsd:date a rdfs:Datatype", "xsd:QName a rdfs:Datatype"),
        "rdfs4a": (":x :p :y .", ":x a rdfs:Resource", ":y a rdfs:Resource"),
        "rdfs4b": (":x :p :y .", ":y a rdfs:Resource", ":x a rdfs:Resource"),
    },
    "owl2rl": {
        "eq-ref": (":x :p :y .", f":x {SAME} :x . :p {SAME} :p . :y {SAME} :y", f":x {SAME} :y"),
        "prp-ap": ("", "rdfs:label a owl:AnnotationProperty", "rdf:type a owl:AnnotationProperty"),
        "cls-thing": ("", "owl:Thing a owl:Class", "owl:Nothing a owl:Class"),
        "cls-nothing1": ("", "owl:Nothing a owl:Class", "owl:Thing a owl:Class"),
        "dt-type1": ("", "xsd:byte a rdfs:Datatype", "xsd:QName a rdfs:Datatype"),
        "dt-type2": (":x :p 2.0 .", ":x :p [ a xsd:int, rdfs:Literal ]", ":x :p [ a xsd:float ]"),
        "dt-eq": (":x :p 1, 01, 2 .", f":x :p [ {SAME} 01 ]", f":x :p [ {SAME} 2 ]"),
    },
}
"""Rules that fire on any graph, or about literals: data, what follows, and what does not."""

DISJOINT = "owl:propertyDisjointWith"
DENIAL = "[] owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:target"
LITERALS = {
    "dt-ill-formed": clash(':x :p "a"^^xsd:integer .', [":x :p a xsd:integer"], '"a"', '"1"'),
    "dt-not-type": clash(":p rdfs:range xsd:byte . :x :p 200 .", ["200 xsd:byte"], "200", "20"),
}
CLASHES = {
    "rdfs": {
        **LITERALS,
        "dt-disjoint": clash(f"xsd:int {SUB} xsd:float .", ["xsd:int xsd:float"], "float", "long"),
    },
    "owl2rl": {
        **LITERALS,
        "dt-diff": clash(":p a owl:FunctionalProperty . :x :p 1, 2 .", ["1 2"], "2", "1.0"),
        "eq-diff1": clash(f":a {SAME} :b ; owl:differentFrom :b .", [":a :b"], "m :b", "m :c"),
        "eq-diff2": clash(
            f"[] a owl:AllDifferent ; owl:members (:a :b :c) . :a {SAME} :c .",
            [":a :c"],
            *("As :c", "As :d"),
        ),
        "eq-diff3": clash(
            "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :a) .", [":a :a"], ":a)", ":c)"
        ),
        "prp-irp": clash(":p a owl:IrreflexiveProperty . :x :p :x .", [":x :p"], "p :x", "p :y"),
        "prp-asyp": clash(
            ":p a owl:AsymmetricProperty . :x :p :y . :y :p :x .", [":x :p :y"], "p :x", "p :z"
        ),
        "prp-pdw": clash(f":p {DISJOINT} :q . :x :p 1 ; :q 1 .", [":x :p :q 1"], "q 1", "q 2"),
        "prp-adp": clash(
            "[] a owl:AllDisjointProperties ; owl:members (:p :q) . :x :p 1 ; :q 1 .",
            [":x :p :q 1"],
            *("q 1", "q 2"),
        ),
        "prp-npa1": clash(DENIAL + "Individual :y . :x :p :y .", [":x :p :y"], "p :y", "p :z"),
        "prp-npa2": clash(DENIAL + "Value 1 . :x :p 1 .", [":x :p 1"], "p 1", "p 2"),
        "cls-nothing2": clash(":x a owl:Nothing .", [":x"], "Nothing", "Thing"),
        "cls-com": clash(":B owl:complementOf :A . :x a :A, :B .", [":x :A :B"], ", :B", ""),
        "cls-maxc1": clash(at_most(0) + ":p :y .", [":x :p :y"], "0", "1"),
        "cls-maxqc1": clash(at_most(0, ":A") + ":p :y . :y a :A .", [":x :p :A :y"], "a :A", "a 1"),
        "cls-maxqc2": clash(at_most(0, "owl:Thing") + ":p :y .", [":x :p :y"], "owl:Thing", ":A"),
        "cax-dw": clash(":A owl:disjointWith :B . :x a :A, :B .", [":x :A :B"], ", :B", ""),
        "cax-adc": clash(
            "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :x a :A, :C .",
            [":x :A :C"],
            *(", :C", ", :D"),
        ),
    },
}


def each(table):
    return pytest.mark.parametrize(("regime", "rule"), [(x, y) for x in table for y in table[x]])


def alone(regime, rule):
    others = tuple(name for name in profile_named(regime).manifest.rules if name != rule)
    return profile_named(regime, (rule,), others)


@each(CASES)
def test_an_inference_rule_fires_and_does_not(regime, rule):
    given, profile = CASES[regime][rule], alone(regime, rule)
    assert infer(given.library, given.model, profile) == triples(given.inferred)
    library, model = (text.replace(*given.spoil) for text in (given.library, given.model))
    assert infer(library, model, profile) == set()


@each(ASKED)
def test_a_rule_for_any_graph_gives_one_triple_and_not_another(regime, rule):
    data, follows, does_not = ASKED[regime][rule]
    assert answer_under(alone(regime, rule), f"ASK {{ {follows} }}", data) is True
    assert answer_under(alone(regime, rule), f"ASK {{ {does_not} }}", data) is False


@each(CLASHES)
def test_a_clash_is_found_and_is_not(regime, rule):
    given, profile = CLASHES[regime][rule], profile_named(regime)
    result = validate("", given.model, profile)
    assert rows(result, rule) == given.rows
    sentence = profile.named_rules()[rule].origin.sentence
    assert not any(text.startswith(sentence[:-1]) for text in messages(result, rule, profile))
    assert validate("", given.model.replace(*given.mend), profile).findings == []


@pytest.mark.parametrize("regime", CASES)
def test_every_rule_has_a_case_and_a_sentence(regime):
    extensions = tuple(f"ext{n}" for n in range(1, 10) if regime == "rdfs")
    profile = profile_named(regime, extensions)
    named = profile.named_rules()
    assert list(named) == [*profile.manifest.rules, *extensions]
    assert all(rule.origin.sentence.endswith(".") for rule in named.values())
    assert {x for x in named if named[x].head.predicate in VERDICTS} == set(CLASHES[regime])
    assert set(named) - {"eq-count"} == {*CASES[regime], *ASKED[regime], *CLASHES[regime]}


def test_owl_2_rl_has_the_78_rules_of_the_tables():
    assert len(set(profile_named("owl2rl").named_rules()) - {"eq-count", "dt-ill-formed"}) == 78
