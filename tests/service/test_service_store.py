"""The stored format is a promise."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from coins_asp.errors import CoinsError
from coins_asp.service import database, store
from service_support import refusal, result_of, serving
from support import HEADER

FORMAT_1 = Path(__file__).with_name("service_store_1.sql").read_text()
DONE, FAILED, RUNNING = (letter * 32 for letter in "abc")


def written(folder, script):
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "service.sqlite")) as connection:
        connection.executescript(script)
    return folder / "service.sqlite"


def test_a_store_in_format_1_opens(tmp_path):
    with closing(sqlite3.connect(written(tmp_path / "data", FORMAT_1))) as connection:
        (rules,) = connection.execute("SELECT content FROM profiles").fetchone()
    model = f"{HEADER} :model owl:imports :library . :arch a :Arch ."
    (uploads := tmp_path / "data" / "uploads" / RUNNING).mkdir(parents=True)
    (uploads / "spans.lp").write_bytes(rules)
    (uploads / "_0.ttl").write_text(model)

    with serving(tmp_path, "--keep-days", 36500) as server:
        job = server.job(DONE)
        assert (job["input"], job["conforms"], job["warnings"]) == ("bridge.ccr", True, 2)
        assert job["finished"].startswith("2026-09-21T14:13:22")
        assert server.report(DONE, format="text").text == "bridge.ccr: conforms"
        assert refusal(server.report(FAILED)) == (422, "bridge.ccr: this is not a zip file.")
        for answer in (server.report(RUNNING), server.validate(model, "a.ttl", profile="spans")):
            assert result_of(answer)["counts"] == {"no-length": 1}


NEWER = database.FORMAT_VERSION + 1


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (f"{FORMAT_1} PRAGMA user_version = {NEWER};", f"a newer coins-asp .* in format {NEWER}"),
        ("CREATE TABLE jobs (id);", "not a database of coins-asp"),
        (None, "not a database"),
    ],
    ids=["newer", "another program's", "no SQLite"],
)
def test_a_store_that_cannot_be_read_is_refused_and_left_alone(tmp_path, script, cause):
    path = written(tmp_path, script or "")
    if script is None:
        path.write_text("This is some text.\n" * 100)
    (upload := tmp_path / "uploads" / DONE).mkdir(parents=True)
    before = path.read_bytes()
    with pytest.raises(CoinsError, match=cause), store.opened(tmp_path):
        pass
    assert path.read_bytes() == before
    assert upload.exists()


def test_only_the_uploads_of_no_waiting_job_are_tidied_away(tmp_path):
    written(tmp_path, FORMAT_1)
    for name in (DONE, RUNNING, "d" * 32, "holiday"):
        (tmp_path / "uploads" / name).mkdir(parents=True)
    with store.opened(tmp_path) as opened:
        opened.remove_jobs_finished_before(1790000003)
        assert [bool(opened.job(job)) for job in (DONE, FAILED, RUNNING)] == [False, True, True]
        assert opened.report(DONE, "text") is None
    assert {path.name for path in (tmp_path / "uploads").iterdir()} == {RUNNING, "holiday"}
