import ast
import copy
import json
import pickle
import re

import pytest

from coins_asp.errors import InputError
from coins_asp.messages import LANGUAGES, Message, Words, at, from_json, sentences, to_json, topic
from support import ROOT

FOLDER = ROOT / "coins_asp/messages"
TOPICS = sorted({file.stem for file in FOLDER.glob("*/*.toml")})
DUTCH = Words("nl")


def fields_by_key(table, path=""):
    for key, value in table.items():
        if isinstance(value, dict):
            yield from fields_by_key(value, f"{path}{key}.")
        else:
            forms = value if isinstance(value, list) else [value]
            yield path + key, [set(re.findall(r"\{([^}]*)\}", form)) for form in forms]


@pytest.mark.parametrize("name", TOPICS)
def test_every_language_has_every_key_with_the_same_fields(name):
    english, *others = (dict(fields_by_key(topic(name, x), f"{name}.")) for x in LANGUAGES)
    for other in others:
        # The English sentence of a rule is its comment.
        assert english == {k: x for k, x in other.items() if not k.startswith("proofs.rules.")}


def test_every_message_in_the_source_exists_and_gets_its_fields():
    known = {k: x for name in TOPICS for k, x in fields_by_key(topic(name, "en"), f"{name}.")}
    sources = (file.read_text("utf-8") for file in (ROOT / "coins_asp").rglob("*.py"))
    nodes = (node for text in sources if "Message(" in text for node in ast.walk(ast.parse(text)))
    calls = [x for x in nodes if isinstance(x, ast.Call) and getattr(x.func, "id", "") == "Message"]
    assert len(calls) > 40
    for call in calls:
        given = {keyword.arg for keyword in call.keywords}
        if isinstance(key := getattr(call.args[0], "value", None), str):
            (needed,) = known.get(key) or known[f"{key}.other"]
            assert needed <= given or None in given, key


def test_every_key_that_is_said_is_in_some_topic():
    known = {k for name in TOPICS for k, _ in fields_by_key(topic(name, "en"), f"{name}.")}
    paths = [key.removesuffix(".other").split(".") for key in known] + [x.split(".") for x in known]
    endings = {".".join(path[start:]) for path in paths for start in range(len(path))}
    texts = (file.read_text("utf-8") for file in (ROOT / "coins_asp").rglob("*.py"))
    said = {key for text in texts for key in re.findall(r"""say\(\s*["']([^"']*)["'][,)]""", text)}
    assert len(said) > 50
    assert not said - endings


def test_a_message_is_its_english_text():
    message = Message("report.count.cases", n=1234)
    assert (message, DUTCH.text(message)) == ("1,234 cases", "1.234 gevallen")
    assert DUTCH("report.count.cases", n=1) == "1 geval"


def test_what_the_data_says_is_not_translated():
    message = Message("files.duplicate-ontology", iri="urn:{0}", file="The file is empty.")
    assert DUTCH.text(message) == (
        "Dit bestand declareert de ontologie <urn:{0}>, net als The file is empty.."
    )
    assert DUTCH.text("Something {new}.") == "Something {new}."


@pytest.mark.parametrize(
    "carried",
    [
        copy.deepcopy,
        lambda x: from_json(json.loads(json.dumps(to_json(x)))),
        lambda x: str(pickle.loads(pickle.dumps(InputError(x)))),
    ],
)
def test_a_message_keeps_its_key_on_the_way(carried):
    names = Message("profile.with", rule=["a", Message("report.count.cases", n=2)])
    message = at("a.ttl", sentences(Message("errors.empty"), "", names))
    assert DUTCH.text(carried(message)) == "a.ttl: het bestand is leeg. met a, 2 gevallen"
