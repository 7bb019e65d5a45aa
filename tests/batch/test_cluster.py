"""`--scheduler`, on a real Dask scheduler and workers on loopback."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
from contextlib import closing, contextmanager
from importlib.util import find_spec

import pytest

from batch_support import (
    ENDLESS,
    PATIENCE,
    Cluster,
    counting_under,
    family_of,
    has_ended,
    wait_until,
)
from coins_asp import CoinsError
from coins_asp.batch import Work, parcels, run_batch
from coins_asp.cli.progress import Display
from coins_asp.containers.sources import Sources
from coins_asp.runtime.process import Child
from support import BRIDGE, COMMAND, HEADER, files_of, profile_named, spawned, write_zip

VALID, FAULTY = BRIDGE / "valid", BRIDGE / "faulty"
pytestmark = pytest.mark.skipif(not find_spec("distributed"), reason="needs the extra cluster")
slow = pytest.mark.slow


@pytest.fixture(scope="module")
def steady(tmp_path_factory):
    """Two workers, for the tests that kill none."""
    with closing(Cluster(tmp_path_factory.mktemp("cluster"))) as cluster:
        cluster.workers = cluster.add_workers(2)
        yield cluster


@pytest.fixture
def cluster(tmp_path):
    with closing(Cluster(tmp_path / "cluster")) as cluster:
        yield cluster


@pytest.fixture
def here(tmp_path):
    """Inputs of every kind, whose reports show their file names and their base IRIs."""
    folder = tmp_path / "client"
    shutil.copytree(FAULTY, folder / "unpacked")
    (folder / "unpacked" / "doc" / "empty folder").mkdir()
    (folder / "unpacked" / "stray.txt").write_text("stray")
    write_zip(folder / "valid.ccr", files_of(VALID))
    (folder / "shelf" / "deeper").mkdir(parents=True)
    (folder / "nothing").mkdir()
    files = {
        "broken.ccr": "not a zip",
        "cut.ttl": HEADER + ":x a",
        "één.ttl": HEADER + "<> owl:imports :shelved, :absent . <#x> a :A, :B .",
        "schema.ttl": HEADER + ":A rdfs:subClassOf [ owl:onProperty <#p> ; owl:cardinality 1 ] .",
        "shelf/bad.ttl": HEADER + ":x :y",
        "shelf/deeper/b.ttl": HEADER + ":shelved a owl:Ontology . :B owl:disjointWith :A, <#C> .",
        "shelf/later.ttl": HEADER + ":shelved a owl:Ontology .",
        "labelled.ttl": HEADER + ':x rdfs:label "x" .',
        "endless.lp": ENDLESS,
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    shutil.copy(BRIDGE / "long-spans.lp", folder)
    shutil.copy(BRIDGE / "client.xml", folder)
    return folder


def same_on_both(cluster, folder, *arguments):
    def outcome(*more):
        done = spawned("solve", *arguments, *more, cwd=folder, timeout=PATIENCE)
        return done.returncode, re.sub(r'"seconds": \{.*\}', "", done.stdout), done.stderr

    local = outcome("--jobs=2")
    assert outcome("--scheduler", cluster.address) == local
    return local[1]


@contextmanager
def solving(cluster, folder, *arguments):
    command = [*COMMAND, "solve", *arguments, "--format=json", "--scheduler", cluster.address]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(process):
    output, errors = process.communicate(timeout=PATIENCE)
    assert "Traceback" not in errors
    return json.loads(output)["results"], errors


def counting_worker(workers):
    return wait_until(lambda: next((x for x in workers if counting_under(x)), None))


@slow
def test_pins_a_baseline_and_a_second_report_reach_the_workers(steady, here):
    shutil.copytree(VALID / "bim/repository", here / "own")
    with (here / "own/otl.ttl").open("a") as pin:
        pin.write("<urn:a> <urn:b> <urn:c> .")
    terms = "--pin", "own", "--baseline", "unpacked", "-o", "a.csv", "-o", "-"
    text = same_on_both(steady, here, "valid.ccr", *terms, "--format=csv", "--format=json")
    assert re.search(r'"check": "altered-library".*"state": "known"', text)
    assert (here / "a.csv").read_text().count('"fixed"') == text.count('"state": "fixed"') > 0


def test_reports_are_the_same_as_local_ones(steady, here):
    inputs = ("unpacked", "valid.ccr", "één.ttl", "broken.ccr", "cut.ttl", "missing.ccr", "nothing")
    options = ("--schema=schema.ttl", "--library=shelf", "--rules=long-spans.lp", "--format=json")
    report = same_on_both(steady, here, *inputs, *options)
    assert f"<{(here / 'één.ttl').as_uri()}#x>" in report
    assert f"<{(here / 'schema.ttl').as_uri()}#p>" in report
    assert f"Could not read {os.path.join('shelf', 'bad.ttl')}:1" in report  # noqa: PTH118
    assert "COINS-cax-dw" in report
    assert not steady.has_work()
    wait_until(lambda: not any(map(family_of, steady.workers)))


@slow
def test_a_profile_file_in_text(steady, here):
    report = same_on_both(steady, here, "unpacked", "valid.ccr", "--profile=client.xml")
    assert "unpacked: does not conform" in report


@slow
@pytest.mark.parametrize(
    ("limit", "message"),
    [("--timeout=3", "time limit of 3 s"), ("--max-memory=120M", "memory limit of 120 MB")],
)
def test_limits_hold_on_a_worker(steady, here, limit, message):
    options = ("--rules=endless.lp", limit, "--scheduler", steady.address)
    done = spawned("solve", "labelled.ttl", *options, cwd=here, timeout=PATIENCE)
    assert done.returncode == 2
    assert done.stderr.startswith(f"coins-asp: labelled.ttl: the {message} was reached")


@slow
@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_stopping_the_command_stops_the_work_on_the_workers(steady, here, name):
    with solving(steady, here, "labelled.ttl", "labelled.ttl", "--rules=endless.lp") as process:
        counting_worker(steady.workers)
        process.send_signal(getattr(signal, name))
        errors = process.communicate(timeout=PATIENCE)[1]
    assert errors.strip() == ("coins-asp: interrupted." if name == "SIGINT" else "")
    wait_until(lambda: not steady.has_work())
    assert not any(map(counting_under, steady.workers))


@slow
def test_an_input_too_large_to_send_is_validated_here(steady, here, monkeypatch, capsys):
    monkeypatch.setattr(parcels, "MOST_BYTES", 100)
    work = Work(Sources, profile_named("lite"), "json", Child())
    paths = [here / "valid.ccr", here / "unpacked"]
    with run_batch(work, paths, Display(2), scheduler=steady.address) as reports:
        assert [report.conforms for report in reports] == [True, False]
    assert capsys.readouterr().err.count("It is validated on this machine.") == 2


@slow
@pytest.mark.parametrize("how", ["kill", "terminate"])
def test_a_worker_that_ends_mid_batch_costs_no_report(cluster, here, how):
    workers = cluster.add_workers(2)
    with solving(cluster, here, *["valid.ccr", "unpacked"] * 4, "--no-cache") as process:
        wait_until(cluster.has_work)
        getattr(wait_until(lambda: next(filter(family_of, workers), None)), how)()
        results, errors = finished(process)
    assert [result["conforms"] for result in results] == [True, False] * 4
    assert process.returncode == 1
    assert errors or how == "terminate"
    assert all(line.endswith("was lost. It is tried once more.") for line in errors.splitlines())


@slow
def test_an_input_whose_workers_keep_dying_fails_alone(cluster, here):
    workers = cluster.add_workers(3)
    inputs = ("valid.ccr", "labelled.ttl", "unpacked", "valid.ccr")
    with solving(cluster, here, *inputs, "--rules=endless.lp", "--jobs=1") as process:
        for _ in range(2):
            victim = counting_worker(workers)
            (solver,) = counting_under(victim)
            victim.kill()
            workers.remove(victim)
            wait_until(lambda solver=solver: has_ended(solver))
        results, _ = finished(process)
    assert [result["conforms"] for result in results] == [True, None, False, True]
    assert results[1]["error"] == "labelled.ttl: 2 workers were lost while they were validating it."


@slow
def test_a_worker_that_joins_takes_over_from_the_last_one(cluster, here):
    (first,) = cluster.add_workers(1)
    inputs = ("labelled.ttl", "valid.ccr", "--rules=endless.lp", "--max-memory=250M")
    with solving(cluster, here, *inputs) as process:
        counting_worker([first]).kill()
        wait_until(lambda: not cluster.addresses())
        cluster.add_workers(1)
        results, _ = finished(process)
    assert "memory limit" in results[0]["error"]
    assert results[1]["conforms"]


@slow
def test_losing_the_scheduler_keeps_the_reports_so_far(cluster, here):
    workers = cluster.add_workers(1)
    inputs = ("valid.ccr", "labelled.ttl", "unpacked", "--rules=endless.lp")
    with solving(cluster, here, *inputs) as process:
        counting_worker(workers)
        cluster.scheduler.kill()
        results, _ = finished(process)
    assert [result["conforms"] for result in results] == [True, None, None]
    assert all(x["error"].endswith("connection to the scheduler was lost.") for x in results[1:])


@slow
def test_a_worker_with_another_version_is_refused(cluster, here, tmp_path):
    (other := tmp_path / "other" / "coins_asp-0.0.7.dist-info").mkdir(parents=True)
    (other / "METADATA").write_text("Metadata-Version: 2.1\nName: coins-asp\nVersion: 0.0.7\n")
    cluster.add_workers(1, PYTHONPATH=str(other.parent))
    (address,) = cluster.addresses()
    done = spawned("solve", VALID, FAULTY, "--scheduler", cluster.address)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert f"Worker {address}: it has coins-asp 0.0.7" in done.stderr

    cluster.add_workers(1, **cluster.without_coins_asp)
    cluster.add_workers(1)
    done = spawned("solve", VALID, FAULTY, "--scheduler", cluster.address)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 2)
    assert "is not used: it has no coins-asp" in done.stderr
    assert f"warning: worker {address} is not used: it has coins-asp 0.0.7" in done.stderr


@slow
def test_a_scheduler_without_workers(cluster, monkeypatch):
    monkeypatch.setattr("coins_asp.batch.workers.SECONDS_WITHOUT_WORKER", 1)
    work = Work(Sources, profile_named("lite"), "json", Child())
    batch = run_batch(work, [VALID], Display(1), scheduler=cluster.address)
    with pytest.raises(CoinsError, match="has had no worker to use for 1 s"), batch:
        pass


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler(monkeypatch, listens):
    monkeypatch.setattr("coins_asp.batch.cluster.SECONDS_TO_CONNECT", 1)
    work = Work(Sources, profile_named("lite"), "json", Child())
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        batch = run_batch(work, [VALID], Display(1), scheduler=address)
        with pytest.raises(CoinsError, match=f"{address}: no Dask scheduler answered"), batch:
            pass


@pytest.mark.parametrize("address", ["", "8786", "tcp://"])
def test_what_is_no_address(address):
    work = Work(Sources, profile_named("lite"), "json", Child())
    batch = run_batch(work, [VALID], Display(1), scheduler=address)
    with pytest.raises(CoinsError, match="--scheduler takes an address such as"), batch:
        pass
