"""The HTML report: what goes on the page, and how it behaves in Chromium."""

from dataclasses import replace

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import LimitError
from coins_asp.reports import formats, overview
from coins_asp.reports.html import selection
from coins_asp.reports.wording import Wording
from coins_asp.runtime.clock import Clock
from coins_asp.tools import solve
from coins_asp.tools.explain import html as proofs
from coins_asp.validation import jobs
from reporting import (
    AWKWARD,
    AWKWARD_LIBRARY,
    AWKWARD_MODEL,
    FAILED,
    awkward,
    bridge,
    in_language,
    many,
    report,
    written,
)
from support import BRIDGE, profile_named, sources, validate, validate_path, write_zip

FAULTY = Sources(BRIDGE / "faulty")


def solved(given, profile=None, form="html"):
    profile = profile or profile_named("lite")
    return written(form, profile, {"in": solve.validate(Clock(), "in", given, profile, form)})


@pytest.fixture
def small_page(monkeypatch):
    monkeypatch.setattr(selection, "MOST_CASES", 20)
    monkeypatch.setattr(selection, "MOST_CAUSES", 3)


def selected(result):
    wording = Wording(profile_named("lite"), result.glossary)
    return selection.select(overview.parts_of(result), wording)


def test_rare_causes_are_listed_whole_and_the_others_share_the_rest(small_page):
    parts = selected(many([2, 100, 1, 50, 1]))
    assert [(x.count, len(x.shown)) for x in parts["model"].causes] == [(100, 9), (50, 9), (2, 2)]
    assert parts["model"].left_out == [1, 1]
    assert selection.to_prove(parts)[:3] == [x.shown[0] for x in parts["model"].causes]


def test_no_rule_is_left_out_altogether(small_page):
    *frequent, rare = many([5, 5, 5, 5, 1]).findings
    result = replace(many([]), findings=[*frequent, rare._replace(rule="COINS-DPVL")])
    assert selected(result)["model"].causes[-1].rule == "COINS-DPVL"


def test_no_check_on_the_files_passes_without_having_run(tmp_path):
    assert list(overview.file_checks(bridge("valid")).values()) == [[]] * 4
    assert not overview.file_checks(validate("", ""))
    assert not overview.file_checks(FAILED)
    no_model = validate_path(write_zip(tmp_path / "a.ccr", {"doc/a.txt": ""}))
    assert list(overview.file_checks(no_model).values()) == [[], no_model.container, None, None]


def test_only_html_pays_for_proofs():
    assert [name for name in formats.NAMES if formats.named(name).render_with_proofs] == ["html"]


def test_the_page_is_the_same_on_every_run():
    assert solved(FAULTY) == solved(FAULTY)


def test_the_verdict_stands_if_there_can_be_no_proofs(monkeypatch):
    def refuse(*arguments, **options):
        raise LimitError("too large.")

    monkeypatch.setattr(proofs, "prove_findings", refuse)
    page = solved(FAULTY)
    assert "Does not conform" in page
    assert "could not be found within the limits" in page


def test_the_page_says_when_only_some_cases_have_a_proof(monkeypatch):
    monkeypatch.setattr(selection, "MOST_PROOFS", 2)
    page = solved(FAULTY)
    assert page.count('<details class="proof">') == 2 * 2  # in either order
    assert "Reasons are given for 2 of the cases" in page


class Page:
    def __init__(self, browser, file):
        self.browser, self.run = browser, browser.execute_script
        browser.get(file.as_uri())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def shown(self, selector):
        """The texts of the elements that are in view."""
        visible = "[...document.querySelectorAll(arguments[0])].filter(x => x.checkVisibility())"
        texts = self.run(f"return {visible}.map(x => x.innerText)", selector)
        return [" ".join(text.split()) for text in texts]

    def search(self, text):
        from selenium.webdriver import Keys
        from selenium.webdriver.support.wait import WebDriverWait

        self.run("document.getElementById('status').textContent = 'typing'")
        self.all("#search")[0].send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.BACKSPACE, text)
        settled = "return !typing && document.getElementById('status').textContent != 'typing'"
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: self.run(settled))

    def choose(self, name, value):
        self.all(f'#{name} option[value="{value}"]')[0].click()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a page. It must log nothing, as it would for an error or an attempt to load."""

    def open_page(html):
        (tmp_path / "report.html").write_text(html, encoding="utf-8")
        return Page(browser, tmp_path / "report.html")

    yield open_page
    assert browser.get_log("browser") == []


def test_the_page_shows_verdict_files_and_causes(opened):
    page = opened(solved(FAULTY))
    assert page.browser.title == "Validation report: in"
    assert page.shown(".verdict") == ["Does not conform"]
    assert page.shown("[data-part=Files] .badge") == ["passed", "passed", "passed", "failed"]
    assert page.shown("[data-part=Model] .cause > summary") == [
        "2 cases Every otl:Deck needs at least 1 otl:span COINS-minCar",
        "1 case The value of otl:length must have the datatype xsd:decimal COINS-DTVC",
    ]
    assert not page.all(".left-out, [src], [href]")


def test_a_proof_unfolds_down_to_the_files(opened):
    page = opened(solved(FAULTY))
    assert not page.shown(".step")
    page.all(".why")[0].click()
    assert page.shown(".step")
    page.all("#unfold")[0].click()
    steps = " ".join(page.shown(".step"))
    assert all(x in steps for x in (":span-1", "bim/bridge.ttl", "bim/repository/otl.ttl"))
    assert page.shown(".step.stated")
    assert page.shown(".step.inferred")
    page.all("#fold")[0].click()
    assert not page.shown(".step, .case")


def test_search_and_filters(opened):
    page = opened(solved(FAULTY))
    page.search("SOUTH otl:span")
    assert page.shown(".row") == ["South deck :deck-south has 0 Why?"]
    assert page.shown("#status") == ["Matches: 1 of 5."]
    page.search("example.org/bridge#span-2")
    assert [row.split()[0] for row in page.shown(".row")] == [":span-2"]
    page.search("nowhere")
    assert not page.shown("section")
    page.search("")
    assert len(page.shown(".row")) == 5
    page.choose("rule", "missing-document")
    assert [row.split()[0] for row in page.shown(".row")] == ["doc/inspection.pdf"]
    page.choose("rule", "")
    page.choose("part", "Model")
    assert (page.shown("h3"), len(page.shown(".row"))) == (["Model"], 3)


def test_the_page_can_be_read_by_object(opened):
    page = opened(solved(FAULTY))
    by_cause = page.shown("[data-part=Model] .what")
    page.choose("order", "object")
    assert "South deck :deck-south" in page.shown("[data-part=Model] .what")
    page.search("SOUTH otl:span")
    assert page.shown(".row") == [
        "Every otl:Deck needs at least 1 otl:span COINS-minCar has 0 Why?"
    ]
    page.search("")
    page.choose("order", "cause")
    assert page.shown("[data-part=Model] .what") == by_cause


def test_search_reaches_the_causes_that_are_folded_away(opened):
    page = opened(report("html", many([2] * 40 + [1])))
    assert (len(page.shown(".cause")), page.shown(".rare > summary")) == (30, ["11 more causes"])
    page.search("/p40>")
    assert len(page.shown(".row")) == 1


def test_the_page_says_what_it_left_out_also_when_searching(opened, small_page):
    page = opened(report("html", many([2, 100, 1, 50, 1])))
    assert "lists 20 of the 154 findings and leaves out 134" in page.shown(".left-out")[0]
    page.all("#unfold")[0].click()
    assert [text.partition(": ")[2] for text in page.shown("p.more")] == [
        "91 more.",
        "41 more.",
        "2 more causes, with 2 cases.",
    ]
    page.search("x99")
    assert page.shown("#status")[0].endswith("0 of 20. Not on this page, and so not searched: 134.")


def test_a_batch_opens_as_a_list_of_verdicts(opened):
    page = opened(report("html", bridge("faulty"), FAILED, bridge("valid")))
    assert page.shown("#batch")[0].endswith("1 conforming, 1 not conforming, 1 without a verdict")
    assert page.shown(".verdict") == ["Does not conform", "No verdict", "Conforms"]
    assert not page.shown(".case")
    page.choose("verdict", "No verdict")
    assert page.shown(".tally") == ["this is not a zip file, or it is damaged or cut off"]
    page.choose("verdict", "")
    page.search("valid")
    assert page.shown(".name") == ["valid"]
    page.search("north")
    assert (page.shown(".name"), len(page.shown(".row"))) == (["faulty"], 1)


def test_text_from_the_data_stays_text(opened):
    with_proofs = solved(sources(AWKWARD_LIBRARY, AWKWARD_MODEL))
    for html in (with_proofs, report("html", awkward(), replace(FAILED, input=AWKWARD + "!"))):
        page = opened(html)
        page.all("#unfold")[0].click()
        assert (len(page.all("img")), len(page.all("script"))) == (0, 1)
        assert "<img src=x></script>]]>&;@2\\x00\\x1b[2J" in page.shown(".what b")[0]
        page.search("<img een")
        assert page.shown(".row")
    assert page.shown(".name")[0].startswith("=1+1\"'><img")


def test_the_page_in_dutch_fits_a_telephone(opened, browser):
    size = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    try:
        page = opened(solved(FAULTY, in_language("nl")))
        page.all("#unfold")[0].click()
        assert page.shown(".verdict") == ["Voldoet niet"]
        assert page.run("return document.documentElement.lang") == "nl"
        assert page.run("return document.documentElement.scrollWidth") <= size["width"]
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_page_can_be_read_without_its_script(opened):
    page = opened(solved(FAULTY).partition("<script>")[0])
    page.all(".why")[0].click()
    assert (len(page.shown(".row")), page.shown("#tools")) == (5, [])
    assert page.shown(".step")


@pytest.mark.slow
def test_the_largest_container_gives_a_small_page(opened, coins):
    profile, clock = profile_named("lite-1.01"), Clock()
    result, dataset = jobs.validate(clock, "in", Sources(coins / "large/MBICOINS2.ccr"), profile)
    html = written("html", profile, {"in": solve.report(clock, result, dataset, profile, "html")})
    assert len(html) < 8_000_000
    page = opened(html)
    listed = page.run("return document.querySelectorAll('.case').length")
    total = len(result.findings) + len(result.container)
    assert f"lists {listed:,} of the {total:,} findings" in page.shown(".left-out")[0]
    page.all(".cause[data-rule] > summary")[0].click()
    page.all(".why")[0].click()
    assert page.shown(".step")
