"""The command, as a user runs it."""

import json
import os
import subprocess

import pytest

from support import BRIDGE, COMMAND, HEADER, ROOT, cli, files_of, parse, spawned, write_zip

VALID, FAULTY = BRIDGE / "valid", BRIDGE / "faulty"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "endless.lp"
    path.write_text(
        '% counting: Never ends.\nn(0).\nn(N + 1) :- n(N).\n\nviolation("v", N, ()) :- n(N).'
    )
    return path


def test_a_valid_delivery():
    done = spawned("solve", "examples/bridge/valid", "--no-cache", cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "examples/bridge/valid: conforms to COINS 2.0 Lite\n"


def test_the_readme_shows_the_real_report_of_the_faulty_delivery():
    done = spawned("solve", "examples/bridge/faulty", cwd=ROOT)
    assert done.returncode == 1
    assert f"```\n{done.stdout}```" in (ROOT / "README.md").read_text()


def test_the_json_report():
    report = json.loads(cli("solve", FAULTY, "--format", "json").stdout)
    (result,) = report.pop("results")
    assert report == {"format_version": 1, "profile": {"name": "lite", "version": "0.96"}}
    assert list(result.pop("seconds")) == ["read", "translate", "ground", "decode"]
    assert result.pop("provenance")["models"] == ["bim/bridge.ttl"]
    assert result["container"][0].pop("fingerprint")
    assert result.pop("container")[0] == {
        "check": "missing-document",
        "severity": "violation",
        "path": "doc/inspection.pdf",
        "message": "The model refers to this document from :report, but it is missing.",
    }
    assert result.pop("violations")[-1] == {
        "rule": "COINS-minCar",
        "severity": "violation",
        "source": "model",
        "focus": "<http://example.org/bridge#deck-south>",
        "bindings": {
            "property": "<http://example.org/otl#span>",
            "bound": '"1"^^<http://www.w3.org/2001/XMLSchema#integer>',
            "count": '"0"^^<http://www.w3.org/2001/XMLSchema#integer>',
        },
        "message": 'Every otl:Deck needs at least 1 otl:span: :deck-south "South deck" has 0',
    }
    counts = {"COINS-DTVC": 1, "COINS-minCar": 2}
    assert result == {"input": str(FAULTY), "conforms": False, "error": None, "counts": counts}


@pytest.mark.processes
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_input_does_not_stop_a_batch(tmp_path, jobs):
    (tmp_path / "a.ccr").write_text("not a zip")
    write_zip(tmp_path / "b.ccr", files_of(FAULTY))
    done = cli("solve", tmp_path, "missing.ttl", VALID, "--format=json", "--jobs", jobs)
    results = json.loads(done.stdout)["results"]
    assert done.returncode == 2
    assert [result["conforms"] for result in results] == [None, False, None, True]
    assert done.stderr.splitlines() == [f"coins-asp: {results[i]['error']}" for i in (0, 2)]
    assert results[0]["error"].startswith(f"{tmp_path / 'a.ccr'}: this is not a zip")


def test_a_batch_in_text_ends_with_a_tally():
    done = cli("solve", BRIDGE)
    assert done.returncode == 1
    assert done.stdout.endswith("2 inputs: 1 conforming, 1 not conforming\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.ccr"], "missing.ccr: No such file"),
        (["cut.rdf"], "cut.rdf:2: the XML is not well-formed"),
        (["empty"], "holds no .ccr"),
        ([VALID, "--profile=light"], "unknown profile light"),
        ([VALID, "--without-rule=x"], "unknown rule x"),
        ([VALID, "--schema=missing.ttl"], "missing.ttl"),
        ([VALID, "--library=missing"], "missing"),
        ([VALID, "--rules=missing.lp"], "missing.lp"),
        ([VALID, "--rules=endless.lp", "--timeout=1"], "time limit of 1 s was reached"),
        (
            [VALID, "--rules=endless.lp", "--max-memory=120M"],
            "120 MB was reached while applying counting",
        ),
    ],
)
@pytest.mark.usefixtures("endless")
def test_no_verdict_is_one_message_and_leaves_the_output_alone(tmp_path, arguments, message):
    (tmp_path / "cut.rdf").write_text('<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="urn:x">')
    (tmp_path / "empty").mkdir()
    (tmp_path / "out.txt").write_text("before")
    before = files_of(tmp_path)
    done = cli("solve", *arguments, "--output=out.txt", cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr
    assert files_of(tmp_path) == before


@pytest.mark.parametrize(
    "option", ["--max-memory=lots", "--timeout=0", "--format=pdf", "--nonsense"]
)
def test_wrong_usage(option):
    assert cli("solve", VALID, option).returncode == 2


def test_output_goes_to_a_file_but_never_over_an_input(tmp_path):
    container = write_zip(tmp_path / "a.ccr", files_of(VALID))
    assert cli("solve", container, "--output", tmp_path / "out.txt").stdout == ""
    assert "conforms" in (tmp_path / "out.txt").read_text()
    before = container.read_bytes()
    assert cli("solve", container, "--output", container).returncode == 2
    assert container.read_bytes() == before


def test_many_violations_are_grouped_and_the_model_comes_first(tmp_path):
    demands = (
        f"[ a owl:Restriction; owl:onProperty :p{n}; owl:minCardinality 1 ]" for n in range(40)
    )
    (tmp_path / "library.ttl").write_text(
        f"{HEADER} :unit a :A . :A rdfs:subClassOf {', '.join(demands)} ."
    )
    (tmp_path / "model.ttl").write_text(HEADER + "".join(f":x{n} a :A ." for n in range(50)))
    report = cli(
        "solve", "model.ttl", "--schema=library.ttl", "--profile=lite-1.01", cwd=tmp_path
    ).stdout
    assert "(2,000 violations in the model, 40 violations in the library)" in report
    assert "... and 30 more causes under COINS-minCar  (1,500 cases)" in report
    assert report.index("== Model ==") < report.index("== Library ==")
    assert len(report.splitlines()) < 110


def test_text_from_the_data_cannot_steer_the_terminal(tmp_path):
    (tmp_path / "a.ttl").write_text(HEADER + r':x a :A ; rdfs:label "red\u001b[31m\nline" .')
    assert r':x "red\x1b[31m\nline"' in cli("solve", tmp_path / "a.ttl").stdout


def test_every_run_gives_the_same(tmp_path):
    (tmp_path / "a.ttl").write_text(HEADER + "[] a :A, owl:Class ; rdfs:subClassOf [ a :B ], :C .")

    def run(seed):
        done = spawned(
            "solve", tmp_path / "a.ttl", "--format=json", env={**os.environ, "PYTHONHASHSEED": seed}
        )
        return json.loads(done.stdout)["results"][0]["violations"]

    assert run("1") == run("2") != []


def test_stats_give_time_and_atoms_by_phase_and_by_rule():
    lines = cli("solve", FAULTY, "--stats").stderr.splitlines()[1:]
    rows = [line.split(maxsplit=2) for line in lines]
    atoms = {name: int(count.replace(",", "")) for _, count, name in rows}
    assert all(float(seconds) >= 0 for seconds, _, _ in rows)
    assert atoms.keys() >= {"read", "translate", "ground", "decode"}
    assert atoms["applying COINS-minCar"] > 0
    made = (count for name, count in atoms.items() if name.startswith(("applying", "loading")))
    assert atoms["ground"] == sum(made) > atoms["decode"] > 0


@pytest.mark.parametrize("syntax", ["ntriples", "turtle"])
def test_infer(tmp_path, syntax):
    (tmp_path / "a.ttl").write_text(
        HEADER + ':p rdfs:subPropertyOf :q . :x :p 01, "ja"^^xsd:boolean .'
    )
    inferred = parse((HEADER + ':x :q 01, "ja"^^xsd:boolean .').encode())

    def written(*more):
        return parse(cli("infer", tmp_path / "a.ttl", "--format", syntax, *more).stdout.encode())

    assert written() == inferred
    assert written("--all") == inferred | parse((tmp_path / "a.ttl").read_bytes())


def test_profiles(tmp_path):
    listed = cli("profiles").stdout
    assert all(f"{name}: COINS" in listed for name in ("lite", "lite-eq", "full", "lite-1.01"))
    assert (
        "A functional property has at most one value." in cli("profiles", "--profile=lite").stdout
    )
    (tmp_path / "a.ttl").write_text(HEADER + ":A owl:equivalentClass :B .")
    fits = cli("profiles", tmp_path / "a.ttl").stdout
    assert "lite: does not fit: uses owl:equivalentClass\n" in fits
    assert "lite-eq: fits\n" in fits


@posix_only
def test_a_terminal_shows_progress(endless):
    ours, theirs = os.openpty()
    arguments = ["solve", "valid", "--rules", endless, "--max-memory=200M"]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "120"}
    shown = b""
    with subprocess.Popen([*COMMAND, *arguments], stderr=theirs, cwd=BRIDGE, env=environment):
        os.close(theirs)
        while b"memory limit" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert b"valid: applying counting" in shown
