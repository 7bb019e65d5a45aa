"""Repair on generated cases, against brute force, and on the real containers."""

import itertools

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.rdf.parsed import Parsed
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from repair_support import TYPE, generated, repaired, size, smallest_by_brute_force
from support import SHARED, load_profile, profile_named, sources

CONTAINERS = sorted(path.name for path in (SHARED / "coins" / "containers").glob("*.ccr"))


def slow(cases):
    return [pytest.param(*case, marks=pytest.mark.slow) for case in cases]


def violations(given, triples, profile):
    changed = Sources(Parsed("model", sorted(triples), {}), given.schemas)
    findings = jobs.validate(Clock(), "test", changed, profile)[0].findings
    return [finding for finding in findings if finding.severity == "violation"]


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        *itertools.product(["lite"], range(8)),
        *slow(itertools.product(["lite"], range(8, 60))),
        *slow(itertools.product(["lite-1.01", "lite-eq", "full"], range(100, 120))),
    ],
)
def test_a_complete_repair_is_as_small_as_brute_force_finds(name, seed):
    case, profile = generated(seed), profile_named(name)
    outcome, model = repaired(given := sources(*case), profile, may_supply=False)
    assert outcome.is_smallest
    assert not violations(given, model, profile)
    assert size(set(given.model.triples), model) == smallest_by_brute_force(*case, profile)


@pytest.mark.parametrize("seed", [7, 11, 16, *slow(zip(range(200, 240)))])
def test_with_the_values_supplied_only_those_values_can_be_at_fault(seed):
    outcome, model = repaired(given := sources(*generated(seed)))
    supplied = set()
    for supply in (x for suggestion in outcome.suggestions for x in suggestion.supply):
        for _ in range(supply.times):
            supplied.add(value := f"<urn:supplied:{len(supplied)}>")
            model.add((supply.subject, supply.predicate, value))
            model.update((value, TYPE, each) for each in supply.types)
    assert outcome.is_complete == (not supplied)
    assert all(supplied & set(x.terms) for x in violations(given, model, profile_named("lite")))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(300, 310))
def test_the_official_profile_gives_repairs_of_the_size_that_its_twin_gives(coins, seed):
    given = sources(*generated(seed))
    profiles = "lite-1.01", load_profile(coins / "profiles" / "lite-1.01.xml")
    ours, theirs = (repaired(given, profile, may_supply=False)[1] for profile in profiles)
    assert size(set(given.model.triples), ours) == size(set(given.model.triples), theirs)


QUICK = [("VC_datatypeCheck.ccr", "lite", True), ("VC_CardinalityCheck.ccr", "lite", False)]
REAL = itertools.product(CONTAINERS, ["lite", "lite-1.01"], [True, False])


@pytest.mark.parametrize(
    ("name", "profile", "may_supply"), [*QUICK, *slow(x for x in REAL if x not in QUICK)]
)
def test_a_complete_repair_of_a_real_container_conforms(coins, name, profile, may_supply):
    given = Sources(coins / "containers" / name)
    outcome, model = repaired(given, profile, may_supply=may_supply)
    assert outcome.is_smallest
    assert outcome.is_complete == (not any(x.supply for x in outcome.suggestions))
    assert outcome.is_complete or may_supply

    dataset = jobs.read(Clock(), given, profile_named(profile)).dataset
    library = [
        Parsed(x.name, [tuple(map(dataset.terms.text, triple)) for triple in x.triples()], {})
        for x in dataset.library
    ]
    schemas = Sources(given.model, (Parsed("none", [], {}), *library))
    left = violations(schemas, model, profile_named(profile))
    assert len(left) == outcome.remaining + len(outcome.library_faults)
