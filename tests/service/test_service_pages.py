"""The pages, in Chromium. Each test leaves screenshots in its temporary folder."""

import json

import pytest

from service_support import COUNTING, ENDLESS, FAULTY, MODEL, REPOSITORY, TOKEN, serving, until
from support import BRIDGE

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("service"), "--max-upload", "1M", "--jobs", 1) as started:
        yield started


class Page:
    def __init__(self, browser, server, folder):
        self.browser, self.server, self.folder = browser, server, folder

    def open(self, path=""):
        self.browser.get(f"{self.server.base_url}{path}")

    def __getitem__(self, selector):
        return until(lambda: self.browser.find_elements("css selector", selector))[0]

    def shows(self, selector, text):
        script = "return document.querySelector(arguments[0])?.innerText ?? ''"
        until(lambda: text in self.browser.execute_script(script, selector))
        return self[selector].is_displayed()

    def choose(self, selector, name, content):
        (path := self.folder / name).write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        self[selector].send_keys(str(path))

    def upload(self, name, content, profile="lite"):
        self.choose("#file", name, content)
        self[f"#profile [value='{profile}']"].click()
        self["#submit"].click()

    def shoot(self, name):
        self.browser.save_screenshot(self.folder / f"{name}.png")


@pytest.fixture
def page(browser, server, tmp_path):
    """It must log nothing but refusals, as it would for an error or an attempt to go online."""
    yield Page(browser, server, tmp_path)
    logged = [entry["message"] for entry in browser.get_log("browser")]
    assert [x for x in logged if "/api/" not in x or "status of 4" not in x] == []


def test_a_container_is_uploaded_and_its_report_read_and_downloaded(page):
    browser, downloads = page.browser, page.folder / "downloads"
    page.open()
    assert page.shows("#profile", "strict")
    page.shoot("form")
    page["#lang [value=nl]"].click()
    page.upload("brug één.ccr", FAULTY)
    assert page.shows("#status", "Does not conform: 4 violations, 1 warning.")

    browser.refresh()
    browser.switch_to.frame(page["iframe"])
    page["#search"].send_keys("North")
    assert page.shows("#status", "1 van")
    assert page.shows("main", "North deck")
    assert page["html"].get_attribute("lang") == "nl"
    browser.switch_to.default_content()
    page.shoot("report")

    allowed = {"behavior": "allow", "downloadPath": str(downloads)}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)
    for form in ("json", "html", "csv"):
        page[f"#downloads [href$={form}]"].click()
        until((downloads / f"brug één-report.{form}").exists)
    (result,) = json.loads((downloads / "brug één-report.json").read_text())["results"]
    assert result["counts"] == {"COINS-DTVC": 1, "COINS-minCar": 2}

    address = browser.current_url
    page["#remove"].click()
    until(page["#upload"].is_displayed)
    browser.get(address)
    assert page.shows("#refusal", "There is no such job")


def test_a_model_is_uploaded_with_its_libraries(page):
    page.open()
    page["summary"].click()
    page["#schema"].send_keys("\n".join(map(str, REPOSITORY.iterdir())))
    page.upload("bridge.ttl", MODEL)
    assert page.shows("#status", "3 violations")


def test_progress_is_shown_and_a_job_cancelled(page):
    first = page.server.submit_endless()
    page.open()
    page.upload("endless.ttl", ENDLESS, "counting.lp")
    assert page.shows("#status", "Waiting, next in line")
    page.server.delete(f"api/jobs/{first}")
    assert page.shows("#status", "counted")
    page.shoot("running")
    job = page.browser.current_url.partition("#")[2]
    page["#remove"].click()
    until(page["#upload"].is_displayed)
    assert page.server.get(f"api/jobs/{job}").status_code == 404


def test_a_refusal_is_shown_as_text(page):
    page.open()
    page.upload("large.ccr", b"x" * 2 * 1024**2)
    assert page.shows("#refusal", "larger than the limit of 1 MB")
    page.upload("<img src=x>.ccr", "no zip")
    assert page.shows("#failure", "<img src=x>.ccr: this is not a zip file")
    page.shoot("failed")


def test_an_administrator_adds_and_removes_a_profile_and_a_library(page):
    def add(kind, name, content):
        page.choose(f"#{kind} [name=file]", name, content)
        page[f"#{kind} .main"].click()

    page.open("admin")
    page["#token"].send_keys("wrong\n")
    assert page.shows("#sign-in .problem", "The token is wrong.")
    page.shoot("sign-in")
    page["#token"].clear()
    page["#token"].send_keys(f"{TOKEN}\n")
    assert page.shows("#profiles", "built in")

    page["#profiles [name=base] :nth-child(2)"].click()
    add("profiles", "long spans.lp", (BRIDGE / "long-spans.lp").read_bytes())
    assert page.shows("#profiles .notice", "Stored long-spans.")
    add("libraries", "otl.ttl", (REPOSITORY / "otl.ttl").read_bytes())
    assert page.shows("#libraries table", "http://example.org/otl")
    add("profiles", "broken.lp", COUNTING + "#script (python)\n#end.")
    assert page.shows("#profiles .problem", "broken.lp:6")
    page.shoot("admin")

    page.open()
    page.upload("bridge.ccr", FAULTY, "long-spans")
    assert page.shows("#status", "5 violations")

    page.open("admin")
    page["#token"].send_keys(f"{TOKEN}\n")
    for kind, name in (("profiles", "long-spans"), ("libraries", "otl")):
        page[f"#{kind} [data-name={name}] button"].click()
        page.browser.switch_to.alert.accept()
        assert page.shows(f"#{kind} .notice", f"Removed {name}.")
        assert name not in page[f"#{kind} tbody"].text


def test_the_api_is_described_without_a_network(page):
    page.open("docs")
    assert page.shows("main", "POST /api/validate")
    assert page.shows("#Status", "queued, running, done, failed")
    page.shoot("api")


def test_a_dutch_browser_gets_dutch_pages(page, browser):
    agent = {"userAgent": browser.execute_script("return navigator.userAgent")}
    browser.execute_cdp_cmd("Emulation.setUserAgentOverride", {**agent, "acceptLanguage": "nl"})
    try:
        page.open()
        assert page.shows("#about", "Het Lite-profiel")
        page["summary"].click()
        page["#workbook [value=xlsx]"].click()
        page.shoot("form")
        page.upload("brug.ccr", FAULTY)
        assert page.shows("#status", "Voldoet niet: 4 overtredingen, 1 waarschuwing.")
        assert page.shows("#downloads", "XLSX")
        page.shoot("report")
    finally:
        browser.execute_cdp_cmd("Emulation.setUserAgentOverride", {**agent, "acceptLanguage": "en"})
