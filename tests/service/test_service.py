"""The API, against a real server."""

import http.client
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from click.testing import CliRunner

from coins_asp.cli.serve import serve
from coins_asp.messages import LANGUAGES
from coins_asp.reports import formats
from service_support import (
    ADMIN,
    FAULTY,
    MODEL,
    REPOSITORY,
    VALID,
    refusal,
    result_of,
    serving,
    until,
)
from support import BRIDGE, HEADER, cli, files_of, spawned, write_zip

LIMIT = 100 * 1024
FAULTS = {"COINS-DTVC": 1, "COINS-minCar": 2}
LONG_SPANS = (BRIDGE / "long-spans.lp").read_bytes()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("service"), "--max-upload", LIMIT) as started:
        yield started


@pytest.fixture
def admin(server):
    """The server, with whatever the test adds removed afterwards."""
    yield server
    for kind in ("profiles", "libraries"):
        for each in server.get(f"api/{kind}", headers=ADMIN).json():
            server.delete(f"api/{kind}/{each['name']}", headers=ADMIN)


def timeless(text):
    return re.sub(r'"seconds": \{.*\}', "", text)


def test_the_report_is_that_of_solve(server, tmp_path):
    (tmp_path / "brug één.ccr").write_bytes(FAULTY)
    options = "--format", "json", "--profile", "strict", "--lang", "nl"
    solved = cli("solve", "brug één.ccr", *options, cwd=tmp_path)
    answer = server.validate(FAULTY, "brug één.ccr", profile="strict", lang="nl")
    assert answer.headers["content-type"] == "application/json"
    assert result_of(answer)["conforms"] is False
    assert timeless(answer.text) == timeless(solved.stdout)


def test_a_job_is_submitted_polled_fetched_and_removed(server):
    answer = server.post("api/jobs", files={"file": ("bridge.ccr", FAULTY)})
    job = answer.json()["id"]
    assert answer.status_code == 202
    assert re.fullmatch("[0-9a-f]{32}", job)
    assert answer.url.join(answer.headers["location"]).path == f"/api/jobs/{job}"
    ended = server.ended(job)
    assert (ended["state"], ended["conforms"], ended["violations"]) == ("done", False, 4)
    assert result_of(server.report(job))["counts"] == FAULTS
    page = server.report(job, format="html")
    assert "North deck" in page.text
    assert "sandbox" in page.headers["content-security-policy"]
    plain = server.get(page.url, headers={"Accept-Encoding": "identity"})
    assert "content-encoding" not in plain.headers
    assert plain.text == page.text
    assert refusal(server.report(job, format="junit"))[0] == 404
    assert job not in server.log.read_text()
    assert server.delete(f"api/jobs/{job}").status_code == 204
    assert server.get(page.url).status_code == server.get(f"api/jobs/{job}").status_code == 404


def test_a_job_makes_every_format_that_solve_has(server):
    job = server.submit(FAULTY, format=formats.NAMES)
    for form in formats.NAMES:
        assert "COINS-minCar" in server.report(job, format=form).raise_for_status().text
    parameters = server.get("openapi.json").json()["paths"]["/api/validate"]["post"]["parameters"]
    assert [x["schema"]["enum"] for x in parameters if x["name"] == "lang"] == [list(LANGUAGES)]


def test_twenty_uploads_at_once_each_get_their_own_report(server):
    def upload(number):
        spans = "".join(f':span-{number}-{n} :length "long" . ' for n in range(number))
        model = f"{HEADER} :length a owl:DatatypeProperty ; rdfs:range xsd:int . {spans}"
        if number % 2:
            return server.validate(model, "model.ttl", profile="strict")
        return server.report(server.submit(model, "model.ttl", profile="strict", format="json"))

    with ThreadPoolExecutor(20) as pool:
        results = list(map(result_of, pool.map(upload, range(20))))
    for number, result in enumerate(results):
        foci = {finding["focus"] for finding in result["violations"]}
        assert foci == {f"<http://example.org/span-{number}-{n}>" for n in range(number)}
        assert result["conforms"] is (number == 0)


def test_a_model_can_bring_its_libraries(server):
    schemas = [("schema", (path.name, path.read_bytes())) for path in REPOSITORY.iterdir()]
    answer = server.post("api/validate", files=[("file", ("bridge.ttl", MODEL)), *schemas])
    assert result_of(answer)["counts"] == FAULTS


def test_a_container_is_held_against_the_one_that_was_sent(server, tmp_path):
    files = files_of(BRIDGE / "valid")
    files["woa/woa.ttl"] = (
        "<http://example.org/bridge#bridge> a <http://www.coinsweb.nl/COINSWOA.rdf#ReadAccess> ."
    )
    sent = write_zip(tmp_path / "sent.ccr", files).read_bytes()
    files["bim/bridge.ttl"] = files["bim/bridge.ttl"].replace(b"Canal", b"River")
    returned = write_zip(tmp_path / "returned.ccr", files).read_bytes()

    def against(content):
        both = {"file": ("returned.ccr", returned), "sent": ("sent.ccr", content)}
        return server.post("api/validate", files=both)

    assert result_of(against(sent))["counts"] == {"WOA-changed": 1}
    assert "the sent container sent.ccr: this is not a zip" in refusal(against("hello"))[1]


def test_no_path_of_the_server_is_in_a_report(server):
    model = f'{HEADER} <> owl:imports <gone> . :p a owl:ObjectProperty . <#a> :p "x" .'
    answer = server.validate(model, "../../up/model.ttl", profile="strict")
    result = result_of(answer)
    assert result["input"] == result["container"][0]["path"] == "model.ttl"
    assert result["violations"][0]["focus"] == "<http://container.invalid/model.ttl#a>"
    assert "uploads" not in answer.text


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cut.ccr", VALID[:500], "cut.ccr: this is not a zip file"),
        ("text.ccr", "hello", "text.ccr: this is not a zip file"),
        ("empty.ttl", "", "empty.ttl: the file is empty"),
        ("model.ttl", f"{HEADER}\n:a :b .", "model.ttl:2"),
    ],
    ids=["cut off", "no zip", "empty", "syntax"],
)
def test_a_file_that_cannot_be_read_gets_its_cause(server, name, content, cause):
    status, detail = refusal(server.validate(content, name))
    assert status == 422
    assert detail.startswith(cause)


def test_a_failed_job_keeps_its_cause(server):
    ended = server.ended(job := server.submit("hello"))
    assert (ended["state"], ended["conforms"]) == ("failed", None)
    assert "not a zip" in ended["error"]
    assert refusal(server.report(job)) == (422, ended["error"])


FILE = ("file", ("bridge.ccr", VALID))
BAD_REQUESTS = {
    "Did you mean strict?": {"files": [FILE], "params": {"profile": "stirct"}},
    "unknown profile /": {"files": [FILE], "params": {"profile": str(BRIDGE / "client.xml")}},
    "parameter profil is unknown": {"files": [FILE], "params": {"profil": "strict"}},
    "parameter lang is wrong": {"files": [FILE], "params": {"lang": "fr"}},
    "unknown field profile": {"files": [FILE], "data": {"profile": "strict"}},
    "field file is missing": {"files": {"schema": FILE[1]}},
    "field file is not a file": {"files": {"file": (None, "bridge.ccr")}},
    "field file takes one file": {"files": [FILE, FILE]},
    "Too many files": {"files": [FILE, *[("schema", ("a.ttl", "x"))] * 20]},
    "send multipart/form-data": {"content": VALID},
    "boundary": {"content": VALID, "headers": {"Content-Type": "multipart/form-data"}},
}


@pytest.mark.parametrize("route", ["validate", "jobs"])
@pytest.mark.parametrize("cause", BAD_REQUESTS)
def test_a_bad_request_gets_its_cause(server, route, cause):
    status, detail = refusal(server.post(f"api/{route}", **BAD_REQUESTS[cause]))
    assert status == 400
    assert cause in detail


def test_the_limit_on_an_upload_is_exact(server):
    model = f"{HEADER} :a :b :c .".ljust(LIMIT)
    assert result_of(server.validate(model, "model.ttl", profile="strict"))["conforms"]
    too_large = 413, "the upload is larger than the limit of 100 kB."
    assert refusal(server.validate(model + " ", "model.ttl")) == too_large
    assert refusal(server.add("libraries/large", iter([model.encode()] * 2))) == too_large


@pytest.mark.parametrize(
    ("method", "route", "status"), [("POST", "jobs", 413), ("PUT", "profiles/mine", 401)]
)
def test_a_refusal_does_not_wait_for_the_body(server, method, route, status):
    headers = {"Content-Type": "multipart/form-data; boundary=x", "Content-Length": str(10**10)}
    with closing(http.client.HTTPConnection("127.0.0.1", server.base_url.port, 30)) as connection:
        connection.request(method, f"/api/{route}", headers=headers)
        assert connection.getresponse().status == status


def test_another_site_cannot_submit(server):
    answer = server.post("api/jobs", files=[FILE], headers={"Sec-Fetch-Site": "cross-site"})
    assert answer.status_code == 403


@pytest.mark.parametrize("token", [None, "Bearer wrong", "Bearer é".encode(), "Basic open-sesame"])
def test_administration_needs_the_token(server, token):
    headers = {"Authorization": token} if token else {}
    routes = [(x, f"api/{y}/mine") for x in ("PUT", "DELETE") for y in ("profiles", "libraries")]
    for method, route in [*routes, ("GET", "api/libraries")]:
        assert server.request(method, route, headers=headers).status_code == 401


def test_a_profile_is_added_used_replaced_and_removed(admin):
    profile = (BRIDGE / "client.xml").read_text()
    assert admin.add("profiles/client", profile, "Client v1.xml").status_code == 201
    listed = admin.get("api/profiles").json()
    assert (listed[0]["name"], listed[0]["built_in"]) == ("lite", True)
    assert (listed[-1]["name"], listed[-1]["title"]) == ("client", "Bridge handover 1")
    assert result_of(admin.validate(FAULTY, profile="client"))["counts"] == {"total-length": 1}
    assert admin.add("profiles/client", profile.replace("< 80", "< 0")).status_code == 200
    assert result_of(admin.validate(FAULTY, profile="client"))["counts"] == {}
    assert admin.delete("api/profiles/client", headers=ADMIN).status_code == 204
    assert admin.delete("api/profiles/client", headers=ADMIN).status_code == 404
    assert admin.validate(FAULTY, profile="client").status_code == 400


def test_rules_stand_alone_or_are_added_to_a_base(admin):
    admin.add("profiles/alone", LONG_SPANS, "spans.lp").raise_for_status()
    admin.add("profiles/added", (BRIDGE / "long-spans.rules").read_bytes(), "x.rules", base="lite")
    assert result_of(admin.validate(FAULTY, profile="alone"))["counts"] == {"long-span": 1}
    assert result_of(admin.validate(FAULTY, profile="added"))["counts"] == FAULTS | {"long-span": 1}
    assert admin.add("profiles/bad.lp", LONG_SPANS, base=BRIDGE / "client.xml").status_code == 400


def test_shapes_can_be_a_profile(admin):
    shapes = f"""{HEADER} @prefix sh: <http://www.w3.org/ns/shacl#> .
        :Named sh:targetClass :Deck ; sh:property [ sh:path :name ; sh:minCount 1 ] ."""
    admin.add("profiles/named", shapes, "shapes.ttl").raise_for_status()
    model = f'{HEADER} :north a :Deck ; :name "North" . :south a :Deck .'
    result = result_of(admin.validate(model, "decks.ttl", profile="named"))
    assert [finding["focus"] for finding in result["violations"]] == ["<http://example.org/south>"]


def test_constraints_can_be_a_profile(admin):
    family = BRIDGE.parent / "family"
    constraints = (family / "constraints.ttl").read_text()
    admin.add("profiles/family", constraints, "constraints.ttl").raise_for_status()
    model = (family / "family.ttl").read_text()
    assert len(result_of(admin.validate(model, "family.ttl", profile="family"))["violations"]) == 3


@pytest.mark.parametrize(
    ("preferred", "language", "word"),
    [
        ("nl-BE,en;q=0.8", "nl", "Valideren"),
        ("de, en-GB;q=0.5, NL;q=0.7", "nl", "Valideren"),
        ("en-US,nl;q=0.9", "en", "Validate"),
        ("nl;q=0, q=;;", "en", "Validate"),
    ],
)
def test_the_pages_follow_the_browser_s_language(server, preferred, language, word):
    for path in ("", "admin", "docs"):
        page = server.get(path, headers={"Accept-Language": preferred}).text
        assert f'<html lang="{language}">' in page
        assert f">{word}</a>" in page


def test_refusals_are_in_dutch_too(server):
    answer = server.get("api/jobs/0", headers={"Accept-Language": "nl"})
    assert answer.json()["detail"].startswith("deze taak bestaat niet")
    assert "het bestand is leeg" in server.validate("", "a.ttl", lang="nl").json()["detail"]


def test_the_terms_of_a_receiver(server):
    library = (BRIDGE / "faulty/bim/repository/otl.ttl").read_text()
    files = {
        "file": ("new.ccr", FAULTY),
        "baseline": ("old.ccr", FAULTY),
        "pin": ("own.ttl", f"{library} otl:Pylon a owl:Class ."),
    }
    options = {"judge": "model", "without_rule": "missing-document"}
    result = result_of(server.post("api/validate", files=files, params=options))
    assert {finding["state"] for finding in result["violations"]} == {"known"}
    checks = {finding["check"] for finding in result["container"]}
    assert "altered-library" in checks
    assert "missing-document" not in checks
    assert server.validate(FAULTY, format="xlsx").content.startswith(b"PK")


def test_a_job_says_that_data_went_unchecked(server):
    model = f"{HEADER} :A a owl:Class . :a a :A ; :misspelt 1 ."
    job = server.post("api/jobs?profile=strict", files={"file": ("a.ttl", model)}).json()["id"]
    until(lambda: server.get(f"api/jobs/{job}").json()["finished"])
    assert server.get(f"api/jobs/{job}").json()["unchecked"] is True


@pytest.mark.parametrize("name", ["lite", "LITE", "none", "rdfs", "quality"])
def test_a_built_in_profile_stays(server, name):
    assert server.add(f"profiles/{name}", LONG_SPANS, "spans.lp").status_code == 409
    assert server.delete(f"api/profiles/{name}", headers=ADMIN).status_code == 409


@pytest.mark.parametrize("name", ["_0", ".hidden", "a b", "a%5Cb", "a%00", "a%0A", "x" * 65])
def test_a_name_is_plain(server, name):
    for kind in ("profiles", "libraries"):
        assert server.add(f"{kind}/{name}", LONG_SPANS, "spans.lp").status_code in (400, 404)


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("a.lp", "p(.", "mine.lp:1: syntax error"),
        ("a.lp", '#script (python)\nopen("{made}", "w")\n#end.', "#script"),
        ("a.lp", '#include "{rules}.lp".', "#include is not supported"),
        ("a.lp", 'violation("x", @open("{made}", "w"), ()).', "open"),
        ("a.rules", "@include <{rules}.rules>.", "@include is not allowed"),
        ("a.ru", "LOAD <file://{rules}.lp>", "LOAD"),
        ("a.xml", '<!DOCTYPE p [<!ENTITY e SYSTEM "{rules}.lp">]><profile>&e;</profile>', "mine"),
        ("a.lp", "p(1).", "it has no checks"),
        ("a.txt", "p(1).", "its name must end in one of .lp"),
        ("a.xml", "", "not a COINS profile"),
    ],
)
def test_a_refused_profile_does_nothing_and_leaves_the_old_one(
    admin, tmp_path, file, content, cause
):
    admin.add("profiles/mine", LONG_SPANS, "spans.lp")
    before = admin.get("api/profiles").json()
    content = content.format(made=tmp_path / "made", rules=BRIDGE / "long-spans")
    status, detail = refusal(admin.add("profiles/mine", content, file))
    assert status == 422
    assert cause in detail
    assert "40 metres" not in detail
    assert not (tmp_path / "made").exists()
    assert admin.get("api/profiles").json() == before


def test_libraries_resolve_imports(admin):
    def checks():
        result = result_of(admin.validate(MODEL, "bridge.ttl"))
        return [finding["check"] for finding in result["container"]], result["counts"]

    otl = (REPOSITORY / "otl.ttl").read_bytes()
    assert admin.add("libraries/otl", otl, "OTL.ttl").status_code == 201
    assert admin.add("libraries/core", (REPOSITORY / "core.ttl").read_bytes()).status_code == 201
    assert checks() == ([], FAULTS)
    assert admin.add("libraries/otl", otl.replace(b"minCard", b"maxCard")).status_code == 200
    assert "COINS-minCar" not in checks()[1]
    assert "otl declares <http://example.org/otl>" in refusal(admin.add("libraries/two", otl))[1]
    assert "no owl:Ontology" in refusal(admin.add("libraries/x", f"{HEADER} :a :b :c ."))[1]
    assert admin.delete("api/libraries/otl", headers=ADMIN).status_code == 204
    assert "unresolved-import" in checks()[0]


def test_the_description_has_these_routes_and_no_more(server):
    paths = server.get("openapi.json").json()["paths"]
    assert {path: sorted(methods) for path, methods in paths.items()} == {
        "/api/validate": ["post"],
        "/api/jobs": ["post"],
        "/api/jobs/{id}": ["delete", "get"],
        "/api/jobs/{id}/report": ["get"],
        "/api/profiles": ["get"],
        "/api/profiles/{name}": ["delete", "put"],
        "/api/libraries": ["get"],
        "/api/libraries/{name}": ["delete", "put"],
    }


def test_a_port_or_folder_in_use_is_refused(server, tmp_path):
    done = spawned("serve", "--port", server.base_url.port, "--data", tmp_path, timeout=120)
    assert done.returncode == 2
    assert "Address already in use" in done.stderr
    done = spawned("serve", "--port", 0, "--data", server.log.parent / "data", timeout=120)
    assert "another coins-asp serve is using this folder" in done.stderr


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi", None)
    assert "pip install '.[service]'" in str(CliRunner().invoke(serve).exception)


def test_an_icdd_container_has_its_own_default_profile(server, tmp_path):
    files = files_of(BRIDGE.parent / "icdd" / "delivery")
    content = write_zip(tmp_path / "a.icdd", files).read_bytes()
    job = server.ended(server.submit(content, "a.icdd"))
    assert (job["profile"], job["conforms"]) == ("icdd", True)
    report = server.validate(content, "a.zip").json()
    assert report["profile"]["name"] == "icdd"
    assert [x["check"] for x in report["results"][0]["container"]] == ["container-name"]
