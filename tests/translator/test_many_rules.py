"""Thousands of rules: those that are alike are merged, and the rest are planned in linear time."""

import re
import sys
from dataclasses import replace
from random import Random

import pytest

from coins_asp.engine import grounder
from coins_asp.errors import ProfileError
from coins_translator import lp
from coins_translator.passes.parameterise import FEWEST, parameterise
from programs import generate
from referee import AGREED, check
from support import EX, infer, load_profile, rows, short, validate

MANY = FEWEST + 8


def jena(folder, rules):
    (path := folder / "many.rules").write_text(f"@prefix : <{EX}>.\n" + "\n".join(rules))
    return load_profile("none", rule_files=[path])


def with_variants(case):
    """The case with more rules, which differ from its own in their RDF terms alone."""
    random = Random(case.seed)
    terms = re.findall(r'":\w"', " ".join(case.statements))
    rules = [x for x in case.statements * 2 if x[0] != "#" and random.random() < 0.7]
    more = (re.sub(r'":\w"', lambda _: random.choice(terms), rule) for rule in rules)
    return replace(case, statements=(*case.statements, *more))


@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 150), marks=pytest.mark.slow)])
def test_merged_rules_agree_with_stock_clingo(seeds):
    tables = []

    def merge(rules):
        merged = parameterise(rules, 2)
        tables.append(any(x.origin.is_row for x in merged))
        return merged

    outcomes = [check(with_variants(generate(Random(n))), rewrite=merge) for n in seeds]
    assert outcomes.count(AGREED) > 0.8 * len(seeds)
    assert sum(tables) > 0.5 * len(seeds)


def test_a_table_has_a_column_for_each_place_that_varies_on_its_own():
    text = "".join(f'p(X, "a{n}", "b") :- q(X, "a{n}", {n}).' for n in range(3))
    rule, *table = parameterise(lp.read_rules(text, "test.lp").rules, 3)
    assert [len(row.head.arguments) for row in table] == [2, 2, 2]
    assert rule.head.arguments[2].text == '"b"'


def test_few_rules_stay_as_they_are():
    rules = lp.read_rules('p("a") :- q("b"). p("c") :- q("d").', "test.lp").rules
    assert parameterise(rules) is rules


def test_merged_checks_keep_their_names_and_details(tmp_path):
    checks = (
        f"[c{n}: (?x :p{n} ?v) -> (?x rb:violation error('No {n}', '', ?v))]" for n in range(MANY)
    )
    result = validate("", ":a :p3 1 . :b :p7 2 .", jena(tmp_path, checks))
    assert (rows(result, "c3"), rows(result, "c7"), len(result.findings)) == ([":a 1"], [":b 2"], 2)


def levels(count):
    return [f"[(?x :p{n} ?y) noValue(?y :p{n} ?x) -> (?x :p{n + 1} ?y)]" for n in range(count)]


@pytest.mark.parametrize("many_parts", [5, 500])
def test_rules_that_only_their_constants_stratify_run_as_written(tmp_path, monkeypatch, many_parts):
    monkeypatch.setattr(grounder, "_MANY_PARTS", many_parts)
    found = infer("", ":a :p0 :b . :b :p5 :a . :c :p0 :d .", jena(tmp_path, levels(MANY)))
    assert sorted(short(p) for s, p, _ in found if short(s) == ":a") == [
        f":p{n}" for n in range(1, 6)
    ]
    assert len(found) == 5 + MANY


def test_a_cycle_among_merged_rules_is_refused_by_its_own_line(tmp_path):
    rules = [*levels(MANY), "[back: (?x :p9 ?y) noValue(?y :p9 ?x) -> (?x :p8 ?y)]"]
    with pytest.raises(ProfileError, match=r"many.rules:(10|42) .*not stratified"):
        infer("", ":a :p0 :b .", jena(tmp_path, rules))


@pytest.mark.slow
def test_four_times_the_rules_take_four_times_the_calls(tmp_path):
    def calls(count):
        profile, made = jena(tmp_path, levels(count)), [0]

        def tally(*_):
            made[0] += 1

        sys.setprofile(tally)
        try:
            infer("", ":a :p0 :b .", profile)
        finally:
            sys.setprofile(None)
        return made[0]

    assert calls(240) < 4.6 * calls(60)
