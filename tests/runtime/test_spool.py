"""A large report waits in a file."""

import pickle
import tempfile

import pytest

from coins_asp.runtime import spool

PIECES = [b"abc", b"defgh", b"i", b"jklmn"]


@pytest.mark.parametrize(("is_refused", "held"), [(False, 4), (True, 14)])
def test_the_pieces_come_back_in_order(monkeypatch, tmp_path, is_refused, held):
    monkeypatch.setattr(spool, "MOST_HELD", 4)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent" if is_refused else tmp_path))
    kept = spool.Spool()
    for piece in PIECES:
        kept.append(piece)
    assert kept.held == held
    assert list(kept) == pickle.loads(pickle.dumps(kept)) == PIECES
