"""What repair suggests, case by case."""

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import ProfileError
from coins_asp.tools.repair import groups, rounds, search
from coins_asp.tools.repair.optimiser import Optimiser
from repair_support import lines, repair, repaired
from support import EX, HEADER, graph, load_profile, short, xml_profile

CORE = """
    :A rdfs:subClassOf cbim:Concept . :B rdfs:subClassOf cbim:Concept .
    :C rdfs:subClassOf cbim:Concept . cbim:ExpiredEntity rdfs:subClassOf cbim:Concept .
    :A a owl:Class . :B a owl:Class . :C a owl:Class .
    :p a owl:ObjectProperty . :q a owl:ObjectProperty . :d a owl:DatatypeProperty .
"""


def needs(text, owner=":A", on=":p"):
    return f"{owner} rdfs:subClassOf [ a owl:Restriction ; owl:onProperty {on} ; {text} ] . "


def suggested(library, model, profile="lite", **settings):
    outcome = repair(CORE + library, model, profile, **settings)
    assert outcome.is_smallest
    return lines(*outcome.suggestions)


def own_rules(folder, text, profile="none", name="own.lp"):
    prefix = f'prefix("ex", "{EX}").\n' if name.endswith(".lp") else f"PREFIX : <{EX}>\n"
    (folder / name).write_text(prefix + text)
    return load_profile(profile, rule_files=[folder / name])


QUALIFIED = "owl:minQualifiedCardinality 1 ; owl:onClass "
CASES = {
    "a type is added, and the link is kept": (":p rdfs:range :B .", ":x :p :y .", ["+ :y a :B"]),
    "one class serves two checks": (
        ":p rdfs:domain :A . :q rdfs:domain :B . :C rdfs:subClassOf :A, :B .",
        ":x :p :y ; :q :y .",
        ["+ :x a :C"],
    ),
    "the most general class is taken": (
        ":p rdfs:domain :A . :C rdfs:subClassOf :A .",
        ":x :p :y .",
        ["+ :x a :A"],
    ),
    "a type that would clash is not added": (
        ":p rdfs:range :B . :A owl:disjointWith :B .",
        ":x :p :y . :y a :A .",
        ["- :x :p :y"],
    ),
    "of a union, the member that brings no demands": (
        ":A rdfs:subClassOf [ owl:unionOf (:B :C) ] ." + needs("owl:minCardinality 1", ":B"),
        ":x a :A .",
        ["+ :x a :C"],
    ),
    "surplus values go before the individual does": (
        needs("owl:maxCardinality 0"),
        ":x a :A ; :p :y, :z .",
        ["- :x :p :y", "- :x :p :z"],
    ),
    "one removal serves two checks": (
        ":d a owl:FunctionalProperty ; rdfs:range xsd:string .",
        ':x :d "a", 1 .',
        ["- :x :d 1"],
    ),
    "the stated cause of an inferred value goes": (
        needs("owl:maxCardinality 0") + ":q owl:inverseOf :p .",
        ":x a :A . :y :q :x .",
        ["- :y :q :x"],
    ),
    "a definition does not belong in a model": ("", ":K a owl:Class .", ["- :K a owl:Class"]),
    "missing values are left to a person": (
        needs("owl:cardinality 3"),
        ":x a :A ; :p :y . :z a :B .",
        ["? :x :p ? *2"],
    ),
    "a wrong value is replaced by a person": (
        needs("owl:cardinality 1", on=":d") + ":d rdfs:range xsd:string .",
        ":x a :A ; :d 1 .",
        ["- :x :d 1", "? :x :d ?"],
    ),
    "a value that is there gets the type": (
        needs(QUALIFIED + ":B"),
        ":x a :A ; :p :y .",
        ["+ :y a :B"],
    ),
    "one unknown value serves two bounds": (
        needs(QUALIFIED + ":B") + needs("owl:cardinality 1"),
        ":x a :A .",
        ["? :x :p ? :B"],
    ),
    "but not with disjoint types": (
        needs(QUALIFIED + ":B") + needs(QUALIFIED + ":C") + ":B owl:disjointWith :C .",
        ":x a :A .",
        ["? :x :p ? :B", "? :x :p ? :C"],
    ),
    "an impossible class is taken away": (
        needs("owl:minCardinality 2") + ":p a owl:FunctionalProperty .",
        ":x a :A .",
        ["- :x a :A"],
    ),
    "nothing is said about the library's individuals": (
        ":p rdfs:range :B . :code a :C .",
        ":x :p :code .",
        ["- :x :p :code"],
    ),
    "one type serves many individuals": (
        ":p rdfs:range :B ." + needs("owl:minCardinality 1", ":B", ":q"),
        ":x :p :hub . :y :p :hub . :z :p :hub .",
        ["+ :hub a :B", "? :hub :q ?"],
    ),
}


STRICT = {
    **{name: case for name, case in CASES.items() if "unknown" in name or "disjoint" in name},
    "some value": (needs("owl:someValuesFrom :B"), ":x a :A .", ["? :x :p ? :B"]),
    "a range that is a union": (
        ":p rdfs:range [ owl:unionOf (:B :C) ] . :A owl:disjointWith :B .",
        ":x :p :y . :y a :A .",
        ["+ :y a :C"],
    ),
    "a shared identifier goes where it is not needed": (
        ":d a owl:InverseFunctionalProperty ." + needs("owl:minCardinality 1", on=":d"),
        ":x :d 1 . :y a :A ; :d 1 .",
        ["- :x :d 1"],
    ),
}


@pytest.mark.parametrize(("library", "model", "expected"), CASES.values(), ids=CASES)
def test_suggestion(library, model, expected):
    assert suggested(library, model) == expected


@pytest.mark.parametrize(("library", "model", "expected"), STRICT.values(), ids=STRICT)
def test_suggestion_under_strict(library, model, expected):
    assert suggested(library, model, "strict") == expected


def test_two_values_are_not_called_the_same():
    found = suggested(":p a owl:FunctionalProperty .", ":x :p :u, :v .", "full")
    assert found in (["- :x :p :u"], ["- :x :p :v"])


def test_complete_deletes_where_a_value_is_missing_and_lets_nothing_expire():
    outcome = repair(CORE + needs("owl:minCardinality 1"), ":x a :A .", may_supply=False)
    assert lines(*outcome.suggestions) == ["- :x a :A"]
    assert list(map(short, outcome.suggestions[0].deletes)) == [":x"]
    assert outcome.conforms


def test_a_repair_that_waits_for_values_does_not_conform():
    outcome = repair(CORE + needs("owl:minCardinality 1"), ":x a :A .")
    assert (outcome.is_complete, outcome.conforms, outcome.remaining) == (False, False, 1)


def test_a_value_that_the_library_dictates_is_added_and_a_choice_is_not_made():
    library = needs("owl:hasValue :v") + needs("owl:allValuesFrom [ owl:oneOf (:a :b) ]", on=":q")
    assert suggested(library, ":x a :A .", "lite-1.01") == ["+ :x :p :v", "? :x :q ? :a :b"]


def test_groups_are_apart_unless_a_change_connects_them():
    model = ":x :p :hub . :y :p :hub . :z :p :other ."
    outcome = repair(CORE + ":p rdfs:range :B .", model)
    foci = sorted([short(x.focus) for x in group.findings] for group in outcome.groups)
    assert foci == [[":x", ":y"], [":z"]]


def test_repairs_that_are_only_wrong_together_are_searched_again():
    library = ":p owl:inverseOf :q ." + needs("owl:maxCardinality 1")
    library += needs("owl:minCardinality 1", ":B", ":q")
    model = ":x a :A ; :p :u, :v . :y a :A ; :p :u, :v . :u a :B . :v a :B ."
    outcome = repair(CORE + library, model)
    [group] = outcome.groups
    assert outcome.conforms
    assert sorted(short(value) for _, _, value in group.suggestion.remove) == [":u", ":v"]


def test_the_engine_catches_what_a_search_did_not_watch(monkeypatch):
    monkeypatch.setattr(search, "MOST_NEIGHBOURS", 0)
    library = ":A owl:disjointWith :B, :C . :p rdfs:range :A . :q rdfs:range :B ."
    model = ":x a :A, :B . :u :p :x . :v :q :x . :w :q :x ."
    assert suggested(library, model) == ["- :u :p :x", "- :x a :A"]


def test_alternatives_are_the_next_best():
    model = ":x a :A ; :p :u, :v ."
    [group] = repair(CORE + needs("owl:maxCardinality 1"), model, alternatives=5).groups
    first, second, third = group.suggestion, *group.alternatives
    assert lines(first, second) == ["- :x :p :u", "- :x :p :v"]
    assert lines(third) == ["- :x a :A"]
    assert (second.is_as_small, third.is_as_small) == (True, False)


def test_an_alternative_that_the_engine_rejects_is_not_offered(monkeypatch):
    monkeypatch.setattr(search, "MOST_NEIGHBOURS", 0)
    library = needs("owl:minCardinality 1") + ":q rdfs:range :A ."
    [group] = repair(CORE + library, ":x a :A . :u :q :x .", alternatives=1).groups
    assert ["- :x a :A"] not in map(lines, group.alternatives)


def test_individuals_that_look_alike_are_searched_once(monkeypatch):
    searched = []
    solve = groups.Groups._solve
    monkeypatch.setattr(groups.Groups, "_solve", lambda *x: searched.append(x) or solve(*x))
    model = "".join(f':x{n} :d "a{n}", {n}0 . ' for n in range(1, 9)) + ':y :d "b", "c"@nl .'
    found = suggested(":d rdfs:range xsd:string .", model)
    assert found == [*(f"- :x{n} :d {n}0" for n in range(1, 9)), '- :y :d "c"@nl']
    assert len(searched) == 2


def test_a_repair_by_analogy_is_marked_and_one_that_does_harm_is_searched_again(monkeypatch):
    monkeypatch.setattr(groups, "MANY_ALIKE", 4)
    monkeypatch.setattr(groups, "FIRST_SEARCHES", 2)
    library = CORE + ":A rdfs:subClassOf [ owl:unionOf (:B) ] ."
    library += needs("owl:maxQualifiedCardinality 0 ; owl:onClass :B", ":C", ":q")
    model = "".join(f":x{n} a :A ; :link{n} :y{n} . " for n in range(4)) + ":z a :C ; :q :x3 ."
    outcome = repair(library, model)
    found = {short(x.findings[0].focus): (x.doubt, lines(x.suggestion)) for x in outcome.groups}
    assert found[":x2"] == ("by-analogy", ["+ :x2 a :B"])
    assert found[":x3"] == (None, ["+ :x3 a :B", "- :z :q :x3"])
    assert outcome.conforms


def test_values_that_a_rule_compares_are_not_taken_as_alike(tmp_path):
    rule = 'violation("long", X, (V,)) :- checked(X, "ex:d", V), @compare(V, 40) > 0.'
    model = ":x :d 11, 51 . :y :d 52, 12 . :z :d 53, 54 ."
    found = suggested("", model, own_rules(tmp_path, rule))
    assert found == ["- :x :d 51", "- :y :d 52", "- :z :d 53", "- :z :d 54"]


def test_the_faults_of_a_library_are_told_apart():
    library = CORE + ":p rdfs:range :B . :code :p :other ."
    outcome = repair(library, ":x :p :y .", "lite-1.01")
    assert lines(*outcome.suggestions) == ["+ :y a :B"]
    assert [short(finding.focus) for finding in outcome.library_faults] == [":code"]
    assert (outcome.is_complete, outcome.conforms) == (True, False)


def test_a_file_that_is_its_own_library_keeps_its_axioms():
    text = ":p a owl:ObjectProperty, owl:FunctionalProperty ; rdfs:range :B . :x :p :y, :z ."
    outcome, model = repaired(Sources(graph(text + " :y a :B .", "all")), "lite-1.01")
    assert lines(*outcome.suggestions) == ["- :x :p :z"]
    assert outcome.conforms
    assert len(model) == 5


def test_without_time_nothing_is_claimed():
    outcome = repair(CORE + ":p rdfs:range :B .", ":x :p :y .", time_limit=1e-9)
    [group] = outcome.groups
    assert (group.suggestion, group.doubt, outcome.conforms) == (None, "time-limit", False)


def test_a_search_that_is_cut_short_is_checked_but_not_called_smallest(monkeypatch):
    best = Optimiser.best
    monkeypatch.setattr(Optimiser, "best", lambda *x: best(*x)._replace(is_optimal=False))
    outcome = repair(CORE + ":p rdfs:range :B .", ":x :p :y .")
    assert (outcome.conforms, outcome.is_smallest) == (True, False)


def test_a_group_that_is_too_large_is_repaired_in_parts(monkeypatch):
    monkeypatch.setattr(groups, "MOST_FOCI", 2)
    model = "".join(f":x{n} :p :hub, :y{n} . " for n in range(5))
    outcome = repair(CORE + ":p rdfs:range :B .", model)
    assert [group.doubt for group in outcome.groups] == ["too-large"]
    assert outcome.conforms
    assert len(outcome.suggestions[0].add) == 6


OWN = {
    "sum": (
        'violation("heavy", X, (Sum,)) :- has_type(X, "ex:A"), Sum > 10,'
        ' Sum = #sum { N, V : checked(X, "ex:d", V), integer_value(V, N) }.',
        ":x a :A ; :d 2, 3, 4, 9, -1 .",
        ["- :x :d 9"],
    ),
    "max": (
        'violation("high", X, ()) :- has_type(X, "ex:A"),'
        ' #max { N : checked(X, "ex:d", V), integer_value(V, N) } > 3.',
        ":x a :A ; :d 2, 4, 9 .",
        ["- :x :d 4", "- :x :d 9"],
    ),
    "recursion": (
        'reach(X, Y) :- checked(X, "ex:p", Y). reach(X, Z) :- reach(X, Y), reach(Y, Z).'
        ' violation("cycle", X, ()) :- reach(X, X).',
        ":a :p :b . :b :p :c, :d . :c :p :a . :d :p :a .",
        ["- :a :p :b"],
    ),
    "a triple that the rule names": (
        'violation("back", X, (Y,)) :- checked(X, "ex:p", Y), not checked(Y, "ex:q", X).',
        ":x :p :y .",
        ["+ :y :q :x"],
    ),
    "a choice between constants": (
        'ok(X) :- checked(X, "ex:d", ("new"; "old")).'
        ' violation("state", X, ()) :- has_type(X, "ex:A"), not ok(X).',
        ":x a :A .",
        ['? :x :d ? "new" "old"'],
    ),
    "a test on an unknown value": (
        'ok(X) :- checked(X, "ex:d", V), @compare(V, 40) > 0.'
        ' violation("short", X, ()) :- has_type(X, "ex:A"), not ok(X).',
        ":x a :A ; :d 3 .",
        ["? :x :d ?"],
    ),
    "a missing subject, and a tag as focus": (
        'violation("empty", model, ()) :- not checked(_, "rdf:type", "ex:B").',
        ":x a :A .",
        ["? ? a :B"],
    ),
    "a count against a constant": (
        'violation("few", X, ()) :- has_type(X, "ex:A"),'
        ' #count { V : checked(X, "ex:p", V) } <= 2.',
        ":x a :A ; :p :y .",
        ["? :x :p ? *2"],
    ),
    "inference from an absence": (
        'triple(model, X, "ex:q", "lost") :- has_type(X, "ex:A"), not checked(X, "ex:p", "ex:v").'
        ' violation("lost", X, ()) :- checked(X, "ex:q", _).',
        ":x a :A .",
        ["+ :x :p :v"],
    ),
}


@pytest.mark.parametrize(("rules", "model", "expected"), OWN.values(), ids=OWN)
def test_own_rules(tmp_path, rules, model, expected):
    assert suggested("", model, own_rules(tmp_path, rules)) == expected


def test_own_query(tmp_path):
    query = "SELECT ?this { ?this :d ?v FILTER (STRLEN(?v) > 2) }"
    profile = own_rules(tmp_path, query, name="long.rq")
    assert suggested("", ':x :d "ab", "abc" .', profile) == ['- :x :d "abc"']


def test_what_no_change_mends_is_said(tmp_path):
    profile = own_rules(tmp_path, 'violation("always", model, ()).', "lite")
    outcome = repair(CORE + ":p rdfs:range :B .", ":x :p :y .", profile)
    assert lines(*outcome.suggestions) == ["+ :y a :B"]
    assert [x.rule for group in outcome.groups for x in group.unmended] == ["always"]
    assert not outcome.is_complete


def test_a_rule_over_all_terms_is_refused_by_name(tmp_path):
    profile = own_rules(tmp_path, '% any: No literal.\nviolation("any", model, ()) :- literal(_).')
    with pytest.raises(ProfileError, match=r"own.lp:3 \(any\): repair cannot handle this rule"):
        repair(CORE, ":x :d 1 .", profile)


def test_a_bundle_that_runs_in_rounds_is_unrolled_or_refused_by_name(tmp_path, monkeypatch):
    update = "INSERT { ?x a :B } WHERE { ?x a :A FILTER NOT EXISTS { ?y a :B } }"
    file = xml_profile(tmp_path, {"first-only": update}, {"check": "SELECT ?x { ?x a :B }"})
    profile = load_profile(file)
    assert suggested("", ":x a :A .", profile, may_supply=False) == ["- :x a :A"]
    monkeypatch.setattr(rounds, "MOST_STEPS", 1)
    with pytest.raises(ProfileError, match="repair cannot handle the bundle with first-only"):
        repair(CORE, ":x a :A .", profile)


def test_shapes(tmp_path):
    shape = """
        @prefix sh: <http://www.w3.org/ns/shacl#> .
        :S sh:targetClass :A ;
            sh:property [ sh:path :p ; sh:class :B ], [ sh:path :q ; sh:minCount 1 ] .
    """
    (file := tmp_path / "shapes.ttl").write_text(HEADER + shape)
    profile = load_profile("none", shapes=[file])
    assert suggested("", ":x a :A ; :p :y .", profile) == ["+ :y a :B", "? :x :q ?"]
