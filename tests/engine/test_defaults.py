"""Rules that infer from an absence, where only the inference beside them leaves no strata."""

import pytest

from coins_asp.errors import ProfileError
from n3_support import N3_HEADER
from support import EX, cli, infer, load_profile, short

BIRDS = """:Penguin rdfs:subClassOf :Bird, :Flightless . :Flier rdfs:subClassOf :Mobile .
    :a a :Bird . :b a :Penguin . :c a :Bird ; owl:sameAs :b ."""
FLIES = "{ ?x a :Bird . [] log:notIncludes { ?x a :Flightless } } => { ?x a :Flier } ."


def profile_of(folder, text, name="own.n3", entail="owl2rl"):
    (path := folder / name).write_text(N3_HEADER * name.endswith("n3") + text)
    return load_profile("none", rule_files=[path], entail=entail)


def members(found, name):
    return {short(s) for s, p, o in found if p.endswith("#type>") and o == f"<{EX}{name}>"}


def test_an_absence_is_judged_after_the_regime_which_then_sees_the_conclusion(tmp_path):
    # The first rule fires on the first turn, and must be taken back.
    rules = "{ ?x a :Bird . [] log:notIncludes { ?x a :Mobile } } => { ?x a :Grounded } ." + FLIES
    found = infer("", BIRDS, profile_of(tmp_path, rules))
    assert (members(found, "Mobile"), members(found, "Grounded")) == ({":a"}, {":b", ":c"})


CLASSES = ":A rdfs:subClassOf :A1 . :A1 rdfs:subClassOf :A2 . :B rdfs:subClassOf :B1 . "
CLASSES += ":B1 rdfs:subClassOf :B2 . "


def unless(absent, concluded, given=":T"):
    return (
        f"{{ ?x a {given} . [] log:notIncludes {{ ?x a {absent} }} }} => {{ ?x a {concluded} }} .\n"
    )


def test_it_holds_for_jena_beside_subclasses(tmp_path):
    rule = f"[(?x rdf:type <{EX}T>) noValue(?x rdf:type <{EX}B2>) -> (?x rdf:type <{EX}A>)]"
    profile = profile_of(tmp_path, rule, "own.rules", "subclass")
    assert members(infer("", CLASSES + ":a a :T . :b a :T, :B .", profile), "A2") == {":a"}


def test_conclusions_that_hold_each_other_up_fall_with_their_start(tmp_path):
    rules = unless(":Z", ":B") + unless(":B2", ":A")
    rules += "{ ?y a :A2 ; :to ?x . [] log:notIncludes { ?x a :Z } } => { ?x a :A } ."
    data = CLASSES + ":a a :T ; :to :a . :b a :T, :Z ; :to :c . :c :to :c ."
    found = infer("", data, profile_of(tmp_path, rules, entail="subclass"))
    assert members(found, "A") == {":b", ":c"}


def test_a_count_is_that_of_the_final_model(tmp_path):
    rules = unless(":B2", ":A") + (
        "{ (?x { ?x a :A2 } ?all) log:collectAllIn [] . ?all list:length ?n } => { :z :n ?n } ."
    )
    found = infer(
        "", CLASSES + ":a a :T . :b a :T, :B .", profile_of(tmp_path, rules, entail="subclass")
    )
    assert [short(o) for _, p, o in found if p == f"<{EX}n>"] == ["1"]


@pytest.mark.parametrize(
    "rules", [unless(":A2", ":A"), unless(":A2", ":B") + unless(":B2", ":A")], ids=["none", "two"]
)
def test_without_exactly_one_model_they_are_refused(tmp_path, rules):
    with pytest.raises(ProfileError, match=r"not stratified.*--semantics"):
        infer("", CLASSES + ":a a :T .", profile_of(tmp_path, rules, entail="subclass"))


def test_a_proof_goes_through_the_rule(tmp_path):
    (data := tmp_path / "data.ttl").write_text(N3_HEADER + CLASSES + ":a a :T . :b a :T, :B .")
    (rules := tmp_path / "own.n3").write_text(
        N3_HEADER + unless(":B2", ":A") + "{ ?x a :A2 } => false ."
    )
    options = "--profile", "none", "--entail", "subclass", "--rules", rules
    proof = cli("explain", data, *options, "--focus", ":a").stdout
    assert ":a is of type :A  (inferred by own-1)" in proof
    assert ":a is not of type :B2" in proof
