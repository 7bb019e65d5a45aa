"""Past a limit comes a quick refusal, and up to it a result."""

import bz2
import struct
import subprocess
import sys
import zlib

import pytest

from coins_asp import LimitError, ProfileError
from coins_asp.rdf import limits
from coins_translator import ntriples
from coins_translator.nesting import MOST_LEVELS
from support import EX, HEADER, PROLOGUE, answer, load_profile, parse, rows, spawned, validate

MB = 1024**2
DEEP = 50_000
REFUSALS = """
import resource, sys
from pathlib import Path
from coins_asp import CoinsError
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.sources import Sources
from coins_asp.rulesets.loading import ProfileSpec, load_profile

resource.setrlimit(resource.RLIMIT_AS, (1024**3, 1024**3))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in map(Path, sys.argv[1:]):
    try:
        if path.suffix in (".lp", ".rq", ".rules", ".xml"):
            load_profile(ProfileSpec(path))
        else:
            read_delivery(Sources(path), lambda _: None)
        print("accepted", flush=True)
    except CoinsError as error:
        print(str(error).splitlines()[0], flush=True)
"""


def rdfxml(body, declarations=""):
    root = f'<rdf:RDF xmlns:rdf="{ntriples.RDF}" xmlns="{EX}">'
    return f"<!DOCTYPE rdf:RDF [{declarations}]>{root}{body}</rdf:RDF>"


def entities(levels, width, first="text"):
    more = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * width}">' for n in range(levels - 1))
    return rdfxml(f"<A><p>&e{levels - 1};</p></A>", f'<!ENTITY e0 "{first}">{more}')


def nested(opening, middle, closing, levels):
    return opening * levels + middle + closing * levels


def zip_of(packed, size, method=8, name=b"bim/model.rdf", copies=1, announced=None):
    """With headers that say whatever we like."""
    fields = struct.pack("<5H3L2H", 20, 0, method, 0, 0, 0, len(packed), size, len(name), 0)
    local = b"PK\x03\x04" + fields + name + packed
    listed = (b"PK\x01\x02\x14\x00" + fields + bytes(14) + name) * copies
    counts = struct.pack(
        "<Q2H2L4Q", 44, 45, 45, 0, 0, *[announced or copies] * 2, len(listed), len(local)
    )
    locator = b"PK\x06\x07" + struct.pack("<LQL", 0, len(local + listed), 1)
    end = b"PK\x05\x06" + struct.pack("<4H2LH", 0, 0, copies, copies, len(listed), len(local), 0)
    return local + listed + b"PK\x06\x06" + counts + locator + end


def spaces(megabytes):
    packer = zlib.compressobj(wbits=-15)
    return (packer.compress(b" " * MB) + packer.flush(zlib.Z_FULL_FLUSH)) * megabytes + b"\x03\x00"


def bzip2_spaces(megabytes):
    packer = bz2.BZ2Compressor()
    return b"".join((*(packer.compress(b" " * MB) for _ in range(megabytes)), packer.flush()))


def finding(term):
    return f'violation("v", X, ({term},)) :- checked(X, "<{EX}p>", _).'


PAST_A_LIMIT = {
    "large.ccr": (lambda: zip_of(spaces(3000), 3000 * MB), "limit of 2 GB"),
    "dense.ccr": (lambda: zip_of(spaces(1500), 1500 * MB), "300 times its packed size"),
    "lying.ccr": (lambda: zip_of(spaces(1500), 1000), "damaged"),
    "overlapping.ccr": (lambda: zip_of(spaces(1000), 1000 * MB, 8, b"doc/a", 99), "limit of 64 GB"),
    "crowded.ccr": (lambda: zip_of(b"", 0, 0, announced=10**7), "limit of 500,000"),
    "laughs.rdf": (lambda: entities(12, 10), "expand too far"),
    "silent.rdf": (lambda: entities(12, 10, ""), "expand too far"),
    "wide.rdf": (lambda: entities(2, 90, "x" * 5 * MB), "expand too far"),
    "chain.rdf": (lambda: entities(101, 1), "limit is 100 levels"),
    "long-chain.rdf": (lambda: entities(DEEP, 1), "limit of 1,000"),
    "deep.rdf": (lambda: rdfxml(nested("<A><p>", "", "</p></A>", DEEP)), "limit is 10,000 levels"),
    "deep.jsonld": (lambda: nested('{"@graph":', "{}", "}", DEEP), "limit is 1,000 levels"),
    "deep.ttl": (lambda: HEADER + nested("<< :a :p ", "1", " >>", DEEP), "limit is 1,000 levels"),
    "lines.ttl": (lambda: "\n" * 10**6 + "a:" * 10**6, "not RDF"),
    "sum.rq": (lambda: f"ASK {{ FILTER(1{' + 1' * 380}) }}", "limit is 350 levels"),
    "groups.rq": (lambda: "ASK " + nested("{", "", "}", 5_000), "limit is 350 levels"),
    "path.rq": (lambda: f"ASK {{ ?s {nested('(', 'a', ')*', 5_000)} ?o }}", "limit is 350 levels"),
    "exists.rq": (
        lambda: f"SELECT ({' || '.join(f'EXISTS {{ ?s a {n} }}' for n in range(30))} AS ?x) {{}}",
        "more than 12 EXISTS",
    ),
    "sum.lp": (lambda: finding("1" + "+1" * DEEP), "limit is 350 levels"),
    "terms.lp": (lambda: finding(nested("f(", "1", ")", DEEP)), "limit is 350 levels"),
    "signs.lp": (lambda: finding("-" * DEEP + "1"), "limit is 350 levels"),
    "pools.lp": (lambda: finding(",".join(["(1;2)"] * 40)), "limit of 100,000"),
    "constants.lp": (
        lambda: "".join(f"#const a{n + 1} = (a{n}, a{n})." for n in range(40)) + finding("a40"),
        "limit of 1,000",
    ),
    "number.lp": (lambda: finding(2**32 + 1), "at most 2,147,483,647"),
    "escape.lp": (lambda: finding('"é\\t"'), "its escapes are"),
    "deep.rules": (lambda: nested("[-> ", "", "]", 5_000), "limit is 350 levels"),
    "deep.xml": (lambda: nested("<profile>", "", "</profile>", DEEP), "holds no queries"),
}
capped = pytest.mark.skipif(sys.platform != "linux", reason="needs caps on memory and time")


def refusals(folder, contents):
    for name, content in contents.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    command = [sys.executable, "-c", REFUSALS, *contents]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    return dict(zip(contents, done.stdout.splitlines(), strict=False))


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    contents = {name: make() for name, (make, _) in PAST_A_LIMIT.items()}
    return refusals(tmp_path_factory.mktemp("limits"), contents)


@capped
@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_refusal_within_a_gigabyte_and_half_a_minute_for_all(messages, name):
    assert PAST_A_LIMIT[name][1] in messages[name]


@capped
@pytest.mark.slow
def test_bzip2_that_holds_more_than_its_header_says(tmp_path):
    found = refusals(tmp_path, {"a.ccr": zip_of(bzip2_spaces(1100), 10**6, 12)})
    assert "damaged" in found["a.ccr"]


@pytest.mark.parametrize(
    ("make", "most"),
    [
        (lambda n: entities(n, 1), limits.MOST_ENTITY_NESTING),
        (lambda n: nested('{"@id": "a", "urn:p":', "1", "}", n), limits.MOST_JSON_NESTING),
        (lambda n: rdfxml(nested("<A><p>", "", "</p></A>", n)), (limits.MOST_XML_NESTING - 1) // 2),
    ],
)
def test_rdf_is_read_up_to_the_limit(make, most):
    assert parse(make(most).encode())
    with pytest.raises(LimitError):
        parse(make(most + 1).encode())


@pytest.mark.parametrize(
    "text", [f'{HEADER} :a :p "%s" .', '{"@id": "a", "urn:p": "%s"}', rdfxml("<A><p>%s</p></A>")]
)
def test_brackets_in_a_literal_are_no_nesting(text):
    value = "[{<<" * 20_000
    written = f"<![CDATA[{value}]]>" if "DOCTYPE" in text else value
    assert f'"{value}"' in {x for *_, x in parse((text % written).encode())}


def test_turtle_nests_without_a_limit():
    assert len(parse(f"{HEADER} {nested('[ :p ', '1', ']', 20_000)} .".encode())) == 20_000


@pytest.mark.parametrize(
    ("parts", "joiner", "expected"),
    [
        ([f"?o = {n}" for n in range(1000)], "||", ["7"]),
        ([f"?o != {n}" for n in range(1000)], "&&", ["1000"]),
        ([f"(?o = 7 || ?o = {n})" for n in range(40)], "&&", ["7"]),
    ],
)
def test_long_chains_of_and_and_or_are_no_nesting(parts, joiner, expected):
    query = f"SELECT DISTINCT ?o {{ ?s :p ?o FILTER({joiner.join(parts)}) }}"
    assert [ntriples.plain_text(x) for (x,) in answer(query, ":a :p 7, 1000 .").rows] == expected


def test_a_long_path_of_alternatives_is_quick_where_duplicates_do_not_count():
    assert answer(f"ASK {{ ?s {'/'.join(['(:p|^:p)'] * 30)} ?o }}", ":a :p :a .") is True


ROOM = MOST_LEVELS - 3
AT_THE_LIMIT = {
    "sum.rq": f"SELECT ?x {{ ?x :p ?o FILTER(?o{' + 1' * ROOM} = {ROOM + 1}) }}",
    "calls.rq": f"SELECT ?x {{ ?x :p ?o FILTER({nested('ABS(', '?o', ')', ROOM)} = 1) }}",
    "groups.rq": f"SELECT ?x {nested('{', '?x :p 1', '}', ROOM)}",
    "selects.rq": f"SELECT ?x {nested('{ SELECT ?x ', '{ ?x :p 1 }', '}', ROOM)}",
    "sum.lp": finding("1" + "+1" * ROOM),
    "terms.lp": finding(nested("f(", "1", ")", ROOM)),
}


@pytest.mark.parametrize(
    "command",
    [
        ["solve"],
        pytest.param(["explain", "--focus", f"{EX}a"], marks=pytest.mark.slow),
        pytest.param(["repair"], marks=pytest.mark.slow),
    ],
    ids=lambda command: command[0],
)
def test_rules_run_up_to_the_limit(tmp_path, command):
    (tmp_path / "a.ttl").write_text(f"{HEADER} :a :p 1 .")
    for name, text in AT_THE_LIMIT.items():
        (tmp_path / name).write_text(PROLOGUE * name.endswith(".rq") + text)
    files = (f"--rules={name}" for name in AT_THE_LIMIT)
    done = spawned(*command, "a.ttl", "--profile=none", *files, cwd=tmp_path)
    assert done.stderr == ""
    assert all(name in done.stdout for name in ("sum", "calls", "groups", "selects"))


def test_a_term_that_rules_nest_too_deeply_is_refused(tmp_path):
    (tmp_path / "a.ttl").write_text(f"{HEADER} :a :p 1 .")
    (tmp_path / "a.lp").write_text(
        'n(a, 0). n(f(X), N + 1) :- n(X, N), N < 12000. violation("v", X, ()) :- n(X, 12000).'
    )
    done = spawned("solve", "a.ttl", "--profile=a.lp", cwd=tmp_path)
    assert done.returncode == 2
    assert "nested too deeply" in done.stderr


def test_constants_hold_throughout_their_file(tmp_path):
    (tmp_path / "a.lp").write_text(f"#const a = b. #const b = 1999999999. {finding('a')}")
    assert rows(validate("", ":a :p 1 .", load_profile(tmp_path / "a.lp")), "v") == [
        ":a 1999999999"
    ]
    (tmp_path / "a.lp").write_text(f"#const a = b. #const b = f(a). {finding('a')}")
    with pytest.raises(ProfileError, match="#const a is defined by itself"):
        load_profile(tmp_path / "a.lp")


def test_a_bound_may_be_any_number_of_32_bits(tmp_path):
    (tmp_path / "a.lp").write_text(f"{finding(1)[:-1]}, -2147483648 < 0, 0 < 2147483647.")
    assert rows(validate("", ":a :p 1 .", load_profile(tmp_path / "a.lp")), "v") == [":a 1"]
