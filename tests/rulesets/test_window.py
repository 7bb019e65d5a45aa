"""The Window of Authorization: levels, warnings, and a returned container against the sent one."""

import json
from itertools import pairwise

import pytest

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.errors import InputError
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from support import HEADER, cli, profile_named, validate_path, write_zip

PREFIXES = f"{HEADER}@prefix woa: <http://www.coinsweb.nl/COINSWOA.rdf#> .\n"
CORE = """<http://www.coinsweb.nl/cbim-2.0.rdf> a owl:Ontology .
    :height rdfs:subPropertyOf :size . :size rdfs:subPropertyOf cbim:hasProperties ."""


def contains(*chain):
    pairs = pairwise(chain)
    return "".join(f":{a}{b} cbim:hasAssembly :{a} ; cbim:hasPart :{b} .\n" for a, b in pairs)


def named(names, name="old"):
    return "".join(f':{x} cbim:name "{name}" .\n' for x in names)


@pytest.fixture
def container(tmp_path):
    def write(name, model, window, library=CORE):
        header = ":m a owl:Ontology ; owl:imports <http://www.coinsweb.nl/cbim-2.0.rdf> ."
        files = {"bim/m.ttl": header + model, "bim/repository/core.ttl": library}
        files |= {} if window is None else {"woa/woa.ttl": window}
        return write_zip(tmp_path / name, {path: PREFIXES + x for path, x in files.items()})

    return write


def short(term):
    return (
        term.split('"')[1] if term[0] == '"' else term.replace("#", "/").split("/")[-1].strip(">")
    )


def rows(result):
    return [" ".join((x.rule.removeprefix("WOA-"), *map(short, x.terms))) for x in result.findings]


def against(sent, returned):
    return jobs.validate(Clock(), "test", Sources(returned, sent=sent), profile_named("none"))[0]


@pytest.fixture
def changes(container):
    def find(window, old, new, new_window=None):
        returned = container("returned.ccr", new, window if new_window is None else new_window)
        result = against(container("sent.ccr", old, window), returned)
        found = zip(rows(result), result.findings, strict=True)
        return [row for row, finding in found if finding.severity == "violation"]

    return find


LEVELS = {
    "no depth is the object alone": (":a a woa:ReadAccess .", contains(*"abc"), "aR"),
    "one step": (":a a woa:ReadAccess ; woa:layerdepth 1 .", contains(*"abc"), "aR bR"),
    "never upwards": (":b a woa:NoAccess ; woa:layerdepth 9 .", contains(*"abc"), "bN cN"),
    "negative depth": (":a a woa:ReadAccess ; woa:layerdepth -1 .", contains(*"ab"), "aR"),
    "depth as text": (':a a woa:ReadAccess ; woa:layerdepth "1" .', contains(*"abc"), "aR bR"),
    "the nearest wins": (
        ":a a woa:NoAccess ; woa:layerdepth 3 . :b a woa:WriteAccess ; woa:layerdepth 1 .",
        contains(*"abcd"),
        "aN dN",
    ),
    "a tie goes to the strictest": (
        ":a a woa:WriteAccess ; woa:layerdepth 1 . :b a woa:ReadAccess ; woa:layerdepth 1 .",
        contains(*"ac") + contains(*"bc"),
        "bR cR",
    ),
    "the shortest way counts": (
        ":a a woa:WriteAccess ; woa:layerdepth 5 . :e a woa:ReadAccess ; woa:layerdepth 5 .",
        contains(*"abcd") + contains(*"ad") + contains(*"ecd"),
        "cR eR",
    ),
    "two levels": (":a a woa:ReadAccess, woa:NoAccess, woa:WriteAccess .", "", "aN"),
    "a circle": (
        ":a a woa:ReadAccess ; woa:layerdepth 99999999999 .",
        contains(*"abca"),
        "aR bR cR",
    ),
    "stated from the other side": (
        ":a a woa:ReadAccess ; woa:layerdepth 1 .",
        ":a cbim:hasContainsRelation :r . :b cbim:partOf :r .",
        "aR bR",
    ),
    "property nodes": (
        ":a a woa:ReadAccess .",
        ":a :height :b ; :near :e . :c cbim:propertyBelongsTo :b ."
        ":a :x :d . :d cbim:objectValue :e .",
        "aR bR cR dR",
    ),
    "a property node's own mark": (
        ":a a woa:ReadAccess . :b a woa:WriteAccess .",
        ":a :height :b .",
        "aR",
    ),
}


@pytest.mark.parametrize("case", LEVELS)
def test_levels(changes, case):
    window, structure, expected = LEVELS[case]
    found = changes(window, structure + named("abcde"), structure + named("abcde", "new"))
    levels = {"R": "ReadAccess", "N": "NoAccess"}
    assert found == [f"changed {x} name old new {levels[level]}" for x, level in expected.split()]


WARNINGS = {
    ":a a woa:ReadAccess ; woa:layerdepth 0 .": [],
    ":z a woa:WriteAccess ; woa:layerdepth 0 .": ["unknown-target z"],
    ":z a woa:NoAccess ; woa:layerdepth 0 .": [],
    ":a a woa:ReadAccess, woa:WriteAccess ; woa:layerdepth 0 .": [
        "two-levels a WriteAccess ReadAccess"
    ],
    ":a a woa:ReadAccess .": ["missing-depth a"],
    ":a a woa:ReadAccess ; woa:layerdepth -2 .": ["bad-depth a -2"],
    ':a a woa:ReadAccess ; woa:layerdepth "deep", 1.5 .': ["bad-depth a 1.5", "bad-depth a deep"],
    ":a woa:layerdepth 1 .": ["depth-without-level a"],
    ":a a woa:NoAccess ; woa:layerdepth 1 .": ["shipped a", "shipped b"],
}


@pytest.mark.parametrize("window", WARNINGS)
def test_warnings_on_one_container(container, window):
    result = validate_path(container("c.ccr", contains(*"abc") + named("abc"), window), "none")
    assert rows(result) == WARNINGS[window]
    assert result.conforms


READ = ":a a woa:ReadAccess ; woa:layerdepth 1 ."
CHANGES = {
    "nothing": (":a :p 1 . :b :p 1 .", ":b :p 2 . :a :p 1 . :new :p :a .", []),
    "addition": (":a :p 1 .", ":a :p 1, 2 .", ["added a p 2 ReadAccess"]),
    "removal": (":a :p 1 ; :q 1 .", ":a :q 1 .", ["removed a p 1 ReadAccess"]),
    "two for one": (
        ":a :p 1 .",
        ":a :p 2, 3 .",
        ["added a p 2 ReadAccess", "added a p 3 ReadAccess", "removed a p 1 ReadAccess"],
    ),
    "a property's value": (
        ":a :height :h . :h cbim:datatypeValue 1 .",
        ":a :height :h . :h cbim:datatypeValue 2 .",
        ["changed h datatypeValue 1 2 ReadAccess"],
    ),
    "a property attached from its side": (
        ":a :p 1 .",
        ":a :p 1 . :h cbim:propertyBelongsTo :a .",
        ["added a hasProperties h ReadAccess"],
    ),
    "a link stated from the other side": (
        ":a cbim:hasProperties :h .",
        ":h cbim:propertyBelongsTo :a .",
        [],
    ),
    "a part taken out of reach first": (
        contains(*"ab") + ":b :p 1 .",
        ":b :p 2 .",
        ["changed b p 1 2 ReadAccess"],
    ),
    "blank nodes in another order": (
        ":b :p [] . :a :p [ cbim:datatypeValue 1 ], [ cbim:datatypeValue 2 ], (1 1 1) .",
        ":a :p (1 1 1), [ cbim:datatypeValue 2 ], [ cbim:datatypeValue 1 ] .",
        [],
    ),
}


@pytest.mark.parametrize("case", CHANGES)
def test_changes(changes, case):
    old, new, expected = CHANGES[case]
    assert changes(READ, old, new) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (":a :p [ :q [ :r 1 ] ] .", ":a :p [ :q [ :r 2 ] ] ."),
        (":a :p [ :q 1 ], [ :q 1 ] .", ":a :p [ :q 1 ] ."),
        (f":a :p ({'0 ' * 150}1) .", f":a :p ({'0 ' * 150}2) ."),
    ],
    ids=["deep", "one of two alike", "at the end of a long list"],
)
def test_a_change_inside_a_blank_node_is_seen(changes, old, new):
    assert changes(READ, old, new)


def test_only_the_window_that_was_sent_counts_and_it_may_not_change(changes):
    wider = ":a a woa:WriteAccess ; woa:layerdepth 1 ."
    assert changes(READ, ":a :p 1 .", ":a :p 2 .", wider) == [
        "changed a p 1 2 ReadAccess",
        "window-added a type WriteAccess",
        "window-removed a type ReadAccess",
    ]


def test_a_window_that_was_taken_out_is_a_change(container):
    result = against(
        container("sent.ccr", ":a :p 1 .", READ), container("b.ccr", ":a :p 1 .", None)
    )
    assert result.counts == {"WOA-window-removed": 2}


def test_only_the_library_that_was_sent_says_what_a_property_node_is(container):
    sent = container("sent.ccr", ":a :height :h . :h :unit :m .", READ)
    returned = container("back.ccr", ":a :height :h .", READ, CORE.replace(":size .", ":other ."))
    assert rows(against(sent, returned)) == ["removed h unit m ReadAccess"]


def test_a_sent_container_without_a_window_is_pointed_out(container):
    result = against(container("sent.ccr", ":a :p 1 .", None), container("back.ccr", "", None))
    assert [x.check for x in result.container] == ["no-window"]
    assert result.conforms


def test_a_broken_window_is_a_warning_but_gives_no_verdict_on_changes(container):
    good, broken = container("good.ccr", ":a :p 1 .", READ), container("broken.ccr", "", ":a a")
    assert [x.check for x in validate_path(broken, "none").container] == ["window-not-read"]
    with pytest.raises(InputError, match=r"the sent container .*broken\.ccr: woa/woa\.ttl"):
        against(broken, good)
    with pytest.raises(InputError, match=r"^woa/woa\.ttl"):
        against(good, broken)


def test_both_must_be_containers(container, tmp_path):
    good, plain = container("good.ccr", "", READ), tmp_path / "model.ttl"
    plain.write_text(PREFIXES + ":a :p 1 .")
    for sent, returned in ((good, plain), (plain, good)):
        with pytest.raises(InputError, match="container"):
            jobs.validate(Clock(), "test", Sources(returned, sent=sent), profile_named("lite"))


def test_the_command_and_python(container, tmp_path):
    sent = container("sent.ccr", ':a cbim:name "Deck" ; :p 1 .', READ)
    returned = container("back.ccr", ':a cbim:name "Deck" ; :p 2 .', READ)
    done = cli("solve", returned, "--sent", sent, "--profile", "none", "--format", "json")
    (violation,) = json.loads(done.stdout)["results"][0]["violations"]
    assert done.returncode == 1
    assert list(violation["bindings"]) == ["property", "old", "new", "level"]
    assert violation["message"] == (
        "No value may be changed on an object that was sent with woa:ReadAccess: "
        ':a "Deck" has :p 2 in place of 1'
    )
    assert coins_asp.solve(returned, "none", sent=sent).counts == {"WOA-changed": 1}
    assert cli("solve", returned, "--sent", tmp_path / "missing.ccr").returncode == 2


def test_the_official_example(coins):
    path = coins / "odd" / "WOAVoorbeeld.ccr"
    found = {x.rule: short(x.focus) for x in validate_path(path, "none").findings}
    assert found["WOA-depth-without-level"] == "_BB537node1a1hg7ekvx21"
    assert found["WOA-missing-depth"] == "_BB846node1a1hg7ekvx13"
    assert against(path, path).counts == {}
