"""The child process starts wherever its parent did, and its limits hold from the first second."""

import sys

import pytest

import coins_asp
from support import BRIDGE


@pytest.mark.processes
def test_a_path_object_in_the_import_path_does_no_harm(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert coins_asp.solve(BRIDGE / "valid").conforms


def test_the_time_limit_covers_the_translation_of_rules(tmp_path):
    rules = (f"[r{n}: (?x <urn:p{n}> ?y) -> (?x <urn:p{n + 1}> ?y)]" for n in range(200_000))
    (path := tmp_path / "many.rules").write_text("\n".join(rules))
    with pytest.raises(coins_asp.LimitError, match="translating the rules"):
        coins_asp.solve(BRIDGE / "valid", rules=path, timeout=2)
