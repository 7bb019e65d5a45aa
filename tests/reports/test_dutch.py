import json
import re
from dataclasses import replace

import pytest

import coins_asp
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.sources import Sources
from coins_asp.errors import CoinsError
from coins_asp.findings import Result
from coins_asp.messages import Words
from reporting import FAILED, bridge, in_language, many, report
from support import (
    BRIDGE,
    cli,
    files_of,
    load_profile,
    messages,
    validate,
    validate_path,
    write_zip,
)

DUTCH = in_language("nl")
ENGLISH_WORDS = re.compile(r"\b(the|The|This|this|not|and|must|it|It|Its|has|with|no)\b")


def test_the_command_reports_in_dutch():
    done = cli("solve", BRIDGE, "--lang", "nl")
    assert done.returncode == 1
    assert "voldoet niet aan COINS 2.0 Lite (1 overtreding in de bestanden, 3 over" in done.stdout
    assert "otl:Deck moet minstens 1 otl:span hebben  (2 gevallen)" in done.stdout
    assert "2 leveringen: 1 conform, 1 niet conform" in done.stdout
    assert not ENGLISH_WORDS.findall(done.stdout.replace(str(BRIDGE), ""))


def test_python_reports_in_dutch():
    found = coins_asp.solve(BRIDGE / "faulty", lang="nl")
    assert found.violations[-1].message.endswith('"South deck" heeft er 0')
    assert found.container[-1].message == "Niets in het model verwijst naar dit document."
    with pytest.raises(ValueError, match="en, nl"):
        coins_asp.solve(BRIDGE / "faulty", lang="fr")


@pytest.mark.parametrize("form", ["text", "html", "junit", "csv", "shacl"])
def test_no_english_is_left(form):
    text = report(form, bridge("faulty"), bridge("valid"), FAILED, many([3] * 40), profile=DUTCH)
    text = re.sub(r"<(script|style)>.*?</\1>", "", text, flags=re.DOTALL)
    assert not ENGLISH_WORDS.findall(text)


def test_the_language_changes_only_the_messages_of_json():
    def without_messages(text):
        return json.loads(text, object_hook=lambda x: x | {"message": None})

    english, dutch = (report("json", bridge("faulty"), profile=x) for x in (None, DUTCH))
    assert english != dutch
    assert without_messages(english) == without_messages(dutch)


def test_numbers_are_written_the_dutch_way():
    assert "1.234 overtredingen in het model" in report("text", many([1234]), profile=DUTCH)


@pytest.mark.parametrize(
    ("labels", "english", "dutch"),
    [
        ('rdfs:label "Bridge"@en, "Brug"@nl, "Pont"@fr', "Bridge", "Brug"),
        ('rdfs:label "Bridge", "Brug"@nl-BE', "Bridge", "Brug"),
        ('rdfs:label "Bridge"@en ; cbim:name "Brug"@nl', "Bridge", "Brug"),
        ('rdfs:label "Bridge"@en, "A pont"@fr', "Bridge", "Bridge"),
        ('rdfs:label "Brug"@nl', "Brug", "Brug"),
    ],
)
def test_dutch_labels_are_preferred(labels, english, dutch):
    for language, label in (("en", english), ("nl", dutch)):
        profile = in_language(language)
        result = validate("", f":x a :C ; {labels} .", profile)
        assert f':x "{label}"' in messages(result, "COINS-CCO", profile)[0]


def test_a_users_own_sentence_stays_as_it_is():
    profile = replace(load_profile("none", rule_files=[BRIDGE / "long-spans.lp"]), language="nl")
    text = report("text", validate_path(BRIDGE / "valid", profile), profile=profile)
    assert "A span is at most 40 metres long" in text
    assert f", met {BRIDGE / 'long-spans.lp'}" in text


def assert_all_dutch(result):
    dutch = result.in_language("nl")
    assert [replace(x, message="") for x in dutch.container] == [
        replace(x, message="") for x in result.container
    ]
    for text in filter(None, (*(x.message for x in dutch.container), dutch.error)):
        assert not ENGLISH_WORDS.findall(text), text


def test_the_findings_on_files_have_dutch(tmp_path):
    files = files_of(BRIDGE / "faulty")
    ontology = b"<http://www.w3.org/2002/07/owl#"
    entries = files | {
        "bim/second.ttl": b"<a b> " + ontology + b'imports> <urn:absent> ; <p> "\xe9" .',
        "bim/data.xml": b"<a>text</a>",
        "bim/notes.txt": b"",
        "bim/repository/copy.ttl": files["bim/repository/otl.ttl"],
        "bim/repository/notes.txt": b"Just notes",
        "DOC/Inspection.pdf": b"",
        "doc\\a.txt": b"",
        "doc/a.txt": b"",
        "../up.txt": b"",
        "other/a.txt": b"",
    }
    result = validate_path(write_zip(tmp_path / "a.ccr", entries))
    assert len({x.check for x in result.container}) >= 14
    assert_all_dutch(result)
    assert_all_dutch(validate_path(BRIDGE / "faulty/bim/repository/otl.ttl"))


def test_the_odd_containers_have_dutch(coins):
    small = [path for path in (coins / "odd").iterdir() if path.stat().st_size < 500_000]
    assert len(small) > 5
    for path in small:
        try:
            found = read_delivery(Sources(path), lambda step: None).findings
        except CoinsError as error:
            message = str(error)
            assert Words("nl").text(message) != message
        else:
            assert_all_dutch(Result(path.name, container=found))
