"""`translate`: stock clingo, given the program alone, finds what `solve` finds."""

import subprocess
import sys
from collections import Counter

import clingo
import pytest

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.tools.translate import translate
from coins_asp.tools.verify.graphs import generate
from support import (
    BRIDGE,
    cli,
    load_profile,
    profile_named,
    sources,
    validate,
    validate_path,
    xml_profile,
)


def violations_of(program):
    control = clingo.Control(["--models=0"], logger=lambda _, message: pytest.fail(message))
    control.add(program)
    control.ground()
    with control.solve(yield_=True) as answers:
        (only,) = [answer.symbols(shown=True) for answer in answers]
    return Counter(x.arguments[0].string.strip("'") for x in only if x.name == "violation")


@pytest.mark.parametrize("planned", [False, True])
@pytest.mark.parametrize("as_sparql", [False, True])
@pytest.mark.parametrize("name", ["lite", "lite-eq", "lite-1.01"])
def test_stock_clingo_agrees_on_a_generated_graph(tmp_path, name, as_sparql, planned):
    profile = profile_named(name)
    if as_sparql:
        assert cli("translate", name, "--format=xml", "-o", tmp_path / "twin.xml").returncode == 0
        profile = load_profile(tmp_path / "twin.xml")
    library, model = generate(name)
    program = translate(Clock(), profile, sources(library, model), planned)
    assert violations_of(program) == validate(library, model, name).counts != {}


def test_functions_aggregates_and_slices_need_no_python(tmp_path):
    queries = {
        "longest": "SELECT ?this { ?this ?p ?v FILTER (isNumeric(?v)) } ORDER BY DESC(?v) LIMIT 2",
        "names": "SELECT ?p (GROUP_CONCAT(?v) AS ?all) (MIN(?v) AS ?m) { ?s ?p ?v } GROUP BY ?p",
        "nodes": 'SELECT (BNODE() AS ?this) { ?s cbim:name ?n FILTER REGEX(?n, "deck") }',
    }
    profile = load_profile(xml_profile(tmp_path, queries))
    program = translate(Clock(), profile, Sources(BRIDGE / "faulty"), False)
    assert violations_of(program) == validate_path(BRIDGE / "faulty", profile).counts
    assert violations_of(program).keys() == queries.keys()


def test_the_clingo_command_shows_readable_terms(tmp_path):
    cli("translate", BRIDGE / "client.xml", "--with", BRIDGE / "faulty", "-o", tmp_path / "p.lp")
    done = subprocess.run([sys.executable, "-m", "clingo", tmp_path / "p.lp"], capture_output=True)
    assert b'violation("total-length","<http://example.org/bridge#bridge>",' in done.stdout


@pytest.mark.parametrize("planned", [False, True])
def test_each_rule_stands_under_the_name_of_its_query(planned):
    program = coins_asp.translate(BRIDGE / "client.xml", planned=planned)
    assert "\n% inverse: A property's inverse leads back.\n" in program
    assert program.index("% total-length:") < program.index('violation("total-length"')


def test_an_official_profile_with_rounds(coins):
    path, profile = (
        coins / "containers/VC_COINS.ccr",
        profile_named(coins / "profiles/lite-eq-0.9.profile"),
    )
    program = translate(Clock(), profile, Sources(path), False)
    assert violations_of(program) == validate_path(path, profile).counts
