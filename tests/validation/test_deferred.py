"""A glossary of many terms says what one of a few does."""

import pickle

import pytest

from coins_asp.containers.delivery import read_delivery
from coins_asp.validation import deferred, glossary
from support import EX, sources


@pytest.mark.parametrize("one_at_a_time", [0, 3, 1_000])
def test_deferred_words_are_those_that_are_made_at_once(monkeypatch, one_at_a_time):
    model = ':a rdfs:label "Bridge"@en, "Brug"@nl ; :p [ a :C ], "x" . :b rdfs:label "b" .'
    dataset = read_delivery(sources("", model), lambda _: None).dataset
    terms = [term for term in dataset.terms if term != f"<{EX}C>"]
    whole = glossary.build_glossary(dataset, terms, {}, "nl", terms)
    monkeypatch.setattr(glossary, "FEW", 0)
    monkeypatch.setattr(deferred, "FEW", one_at_a_time)
    late = glossary.build_glossary(dataset, terms, {}, "nl", terms)
    assert whole.labels == {f"<{EX}a>": "Brug"}
    assert isinstance(late.names, deferred.Deferred)
    for term in (*terms, f"<{EX}C>"):
        assert late.names.get(term) == whole.names.get(term)
        assert late.labels.get(term) == whole.labels.get(term)
    assert pickle.loads(pickle.dumps(late)) == whole
