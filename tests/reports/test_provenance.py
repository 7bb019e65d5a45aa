from hashlib import sha256

import pytest

import coins_asp
from coins_asp.version import VERSION
from receiving import OTL, delivery, write
from support import files_of, write_zip


def digest(path):
    return sha256(path.read_bytes()).hexdigest()


@pytest.fixture
def given(desk):
    write_zip(desk / "in.ccr", files_of(delivery(desk / "in", "", None)))
    # Large enough for the cache.
    write(desk / "shelf/otl.ttl", f"{OTL}\n#{'x' * 30_000}")
    (desk / "own.lp").write_text("unused(1).")
    return "in.ccr", "--library", "shelf", "--rules", "own.lp", "--judge", "model"


def test_a_report_says_what_judged_which_bytes(desk, given):
    record = desk.result(*given)["provenance"]
    assert (record["version"], record["sha256"]) == (VERSION, digest(desk / "in.ccr"))
    assert record["options"] == {"profile": "lite", "rules": ["own.lp"], "judge": "model"}
    assert [(x["source"], x["sha256"]) for x in (*record["libraries"], *record["files"])] == [
        ("input", digest(desk / "in/bim/repository/core.ttl")),
        ("library", digest(desk / "shelf/otl.ttl")),
        ("rules", digest(desk / "own.lp")),
    ]
    report = coins_asp.solve("in.ccr", library="shelf", rules="own.lp", judge="model")
    assert report.provenance == record


@pytest.mark.parametrize("form", ["html", "shacl"])
def test_the_other_formats_say_so_too(desk, given, form):
    desk("solve", *given, "--format", form)
    for fact in (VERSION, "--judge model", digest(desk / "in.ccr"), digest(desk / "shelf/otl.ttl")):
        assert fact in desk.out


def test_a_folder_has_the_hash_of_its_listing(desk, given):
    files = sorted(files_of(desk / "in").items())
    listing = "".join(f"{sha256(content).hexdigest()}  {name}\n" for name, content in files)
    assert desk.result("in")["provenance"]["sha256"] == sha256(listing.encode()).hexdigest()
