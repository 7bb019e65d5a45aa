"""What befalls jobs: limits, deaths and restarts. Each test has servers of its own."""

import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from service_support import (
    ADMIN,
    COUNTING,
    ENDLESS,
    FAULTY,
    MODEL,
    REPOSITORY,
    VALID,
    httpx,
    refusal,
    result_of,
    serving,
    until,
)
from support import BRIDGE


def uploads_in(folder):
    return list((folder / "data" / "uploads").iterdir())


def test_a_kill_loses_nothing_that_was_acknowledged(tmp_path):
    with serving(tmp_path, "--jobs", 1) as server, ThreadPoolExecutor(1) as pool:
        for path in REPOSITORY.iterdir():
            server.add(f"libraries/{path.name}", path.read_bytes()).raise_for_status()
        for name in ("kept", "dropped"):
            server.add(f"profiles/{name}", (BRIDGE / "client.xml").read_bytes()).raise_for_status()
        report = server.report(done := server.submit(FAULTY), format="html").text
        running = server.submit_endless()
        valid, model = server.submit(VALID), server.submit(MODEL, "bridge.ttl")
        own = server.submit(FAULTY, profile="dropped")
        server.delete("api/profiles/dropped", headers=ADMIN).raise_for_status()
        assert [server.job(job)["ahead"] for job in (valid, model, own)] == [0, 1, 2]
        assert server.get(f"api/jobs/{valid}/report").status_code == 409
        never_answered = pool.submit(server.validate, ENDLESS, "a.ttl", profile="counting.lp")
        until(lambda: len(uploads_in(tmp_path)) == 5)
        server.kill()
        assert isinstance(never_answered.exception(), httpx.TransportError)

    with serving(tmp_path, "--jobs", 2) as server:
        assert server.report(done, format="html").text == report
        assert result_of(server.report(valid))["conforms"]
        assert result_of(server.report(model))["counts"] == {"COINS-DTVC": 1, "COINS-minCar": 2}
        assert result_of(server.report(own))["counts"] == {"total-length": 1}
        assert server.job(running)["state"] == "running"
        profiles = server.get("api/profiles").json()
        assert [x["name"] for x in profiles if not x["built_in"]] == ["counting.lp", "kept"]
        until(lambda: [folder.name for folder in uploads_in(tmp_path)] == [running])


@pytest.mark.slow
def test_kills_amid_uploads_lose_none_that_was_acknowledged(tmp_path):
    acknowledged = {}

    def upload(server):
        with pytest.raises(httpx.TransportError):  # noqa: PT012
            while True:
                for content in (VALID, FAULTY):
                    acknowledged[server.submit(content, format="json")] = content is VALID

    for enough in (10, 25):
        with serving(tmp_path) as server, ThreadPoolExecutor(4) as pool:
            senders = [pool.submit(upload, server) for _ in range(4)]
            until(lambda: len(acknowledged) >= enough)  # noqa: B023
            server.kill()
            for sender in senders:
                sender.result()
    with serving(tmp_path) as server:
        assert {x: result_of(server.report(x))["conforms"] for x in acknowledged} == acknowledged
        until(lambda: not uploads_in(tmp_path))


@pytest.mark.slow
def test_a_job_is_given_up_after_three_deaths_but_not_after_stops(tmp_path):
    with serving(tmp_path) as server, ThreadPoolExecutor(1) as pool:
        job = server.submit_endless()
        waiting = pool.submit(server.validate, ENDLESS, "endless.ttl", profile="counting.lp")
        until(lambda: len(server.solvers()) == 2)
        server.process.terminate()
        assert waiting.result().status_code == 503
        assert server.process.wait() == 0
    for _ in range(3):
        with serving(tmp_path) as server:
            until(lambda: server.job(job)["state"] == "running")
            server.kill()
    with serving(tmp_path) as server:
        assert refusal(server.report(job)) == (
            500,
            "the service died 3 times while it ran this job.",
        )


def test_a_full_queue_refuses_and_a_dying_job_harms_no_other(tmp_path):
    with serving(tmp_path, "--jobs", 1, "--max-queue", 1) as server:
        dying, waiting = server.submit_endless(), server.submit(VALID)
        for route in ("api/jobs", "api/validate"):
            answer = server.post(route, files={"file": ("bridge.ccr", VALID)})
            assert (answer.status_code, answer.headers["retry-after"]) == (429, "10")
        for solver in server.solvers():
            solver.kill()
        status, detail = refusal(server.report(dying))
        assert status == 500
        assert "the solver process ended" in detail
        assert result_of(server.report(waiting))["conforms"]

        server.delete(f"api/jobs/{server.submit_endless()}").raise_for_status()
        assert result_of(server.validate(VALID))["conforms"]

        with pytest.raises(httpx.ReadTimeout):
            server.post(
                "api/validate?profile=counting.lp", files={"file": ("a.ttl", ENDLESS)}, timeout=1
            )
        until(lambda: not uploads_in(tmp_path))
        assert result_of(server.validate(VALID))["conforms"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "cause"),
    [(("--timeout", 12), "time limit of 12 s"), (("--max-memory", "150M"), "limit of 150 MB")],
)
def test_limits_hold_for_jobs_and_for_trying_a_profile(tmp_path, limit, cause):
    with serving(tmp_path, *limit) as server, ThreadPoolExecutor(1) as pool:
        job = server.submit_endless()
        trial = pool.submit(server.add, "profiles/runaway.lp", COUNTING + "reached(0).")
        for answer in (server.report(job), trial.result()):
            assert answer.status_code == 422
            assert cause in answer.json()["detail"]
        assert result_of(server.validate(VALID))["conforms"]


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="needs a limit on file size")
def test_a_full_disk_is_named_and_the_service_recovers(tmp_path):
    with serving(tmp_path, "--jobs", 1) as server:
        first, second = server.submit_endless(), server.submit(VALID)
        process, unlimited = psutil.Process(server.process.pid), psutil.RLIM_INFINITY
        process.rlimit(psutil.RLIMIT_FSIZE, (2000, unlimited))
        status, detail = refusal(server.validate(VALID))
        assert status == 503
        assert "disk" in detail
        for solver in server.solvers():
            solver.kill()
        until(lambda: "cannot be run or stored" in server.log.read_text())
        process.rlimit(psutil.RLIMIT_FSIZE, (unlimited, unlimited))
        assert server.ended(first)["state"] == "failed"
        assert result_of(server.report(second))["conforms"]


def test_jobs_expire_and_without_a_token_administration_is_closed(tmp_path):
    with serving(tmp_path, "--keep-days", 1 / 24 / 3600, token="") as server:
        submitted, job = time.monotonic(), server.submit(VALID)
        until(lambda: server.get(f"api/jobs/{job}").status_code == 404)
        assert time.monotonic() - submitted > 1
        assert uploads_in(tmp_path) == []
        for headers in ({}, ADMIN, {"Authorization": "Bearer"}):
            answer = server.put("api/profiles/a.lp", content=COUNTING, headers=headers)
            assert refusal(answer)[0] == 403
        assert "Administration is closed" in server.get("admin").text
