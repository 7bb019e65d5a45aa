"""The checksums of secured document references."""

import base64
import hashlib

import pytest

from support import HEADER, validate_path, write_zip

CONTENT = b"a drawing\r\n\xff"
KINDS = ("checksum-mismatch", "unknown-checksum", "missing-document")


def reference(algorithm, checksum, path="plan.pdf"):
    given = {"filePath": path, "checksumFileAlgorithm": algorithm, "checksumFile": checksum}
    parts = (
        f'cbim:{key} [ cbim:datatypeValue "{x}" ]' for key, x in given.items() if x is not None
    )
    return f"[] a cbim:SecuredInternalDocumentReference ; {' ; '.join(parts)} .\n"


@pytest.fixture
def check(tmp_path):
    def run(model, files=(("doc/plan.pdf", CONTENT),)):
        path = write_zip(tmp_path / "c.ccr", [("bim/m.ttl", HEADER + model), *files])
        result = validate_path(path, "none")
        found = [x for x in result.container if x.check in KINDS]
        dutch = [x.message for x in result.in_language("nl").container if x.check in KINDS]
        assert {x.message for x in found}.isdisjoint(dutch)
        return [(x.check, x.severity, x.path) for x in found]

    return run


NAMES = {
    "md5": ["MD5", "md5sum", "http://www.w3.org/2001/04/xmldsig-more#md5"],
    "sha1": ["SHA-1", "sha1", "SHA", " Sha 1 "],
    "sha224": ["SHA-224"],
    "sha256": ["SHA-256", "SHA_256", "SHA2-256", "SHA-2", "SHA2"],
    "sha384": ["sha384"],
    "sha512": ["SHA-512", "SHA-2"],
    "sha512_256": ["SHA-512/256"],
}
MISMATCH = [("checksum-mismatch", "violation", "doc/plan.pdf")]


@pytest.mark.parametrize(("algorithm", "name"), [(x, name) for x in NAMES for name in NAMES[x]])
def test_each_algorithm_under_its_usual_names(check, algorithm, name):
    assert check(reference(name, hashlib.new(algorithm, CONTENT).hexdigest())) == []
    assert check(reference(name, hashlib.new(algorithm, b"other").hexdigest())) == MISMATCH


SPELLINGS = {
    "upper case": lambda x: x.hex().upper(),
    "colons": lambda x: x.hex(":"),
    "spaces": lambda x: f" {x.hex(' ')} ",
    "base64": lambda x: base64.b64encode(x).decode(),
    "base64 for URLs, unpadded": lambda x: base64.urlsafe_b64encode(x).decode().rstrip("="),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("algorithm", ["md5", "sha1", "sha512"])
def test_spellings_of_a_checksum(check, algorithm, spelling):
    right, wrong = (SPELLINGS[spelling](hashlib.new(algorithm, x).digest()) for x in (CONTENT, b""))
    assert check(reference(algorithm, right)) == []
    assert check(reference(algorithm, wrong)) == MISMATCH


@pytest.mark.parametrize("checksum", ["", "?", "a", hashlib.sha1(CONTENT).hexdigest()])
def test_what_is_no_such_checksum_does_not_match(check, checksum):
    assert check(reference("MD5", checksum)) == MISMATCH


@pytest.mark.parametrize("algorithm", ["CRC32", "SHA3-256", "", None])
def test_an_unknown_algorithm_is_a_warning(check, algorithm):
    assert check(reference(algorithm, "00")) == [("unknown-checksum", "warning", "doc/plan.pdf")]


def test_a_missing_file_is_reported_once(check):
    found = check(reference("MD5", "00", "gone.pdf"))
    assert found == [("missing-document", "violation", "doc/gone.pdf")]


def test_paths_are_read_as_for_any_document(check):
    files = [("doc/tekeningen/é 1.pdf", CONTENT)]
    found = check(reference("MD5", "00", "doc\\\\tekeningen\\\\é%201.pdf"), files)
    assert found == [("checksum-mismatch", "violation", "doc/tekeningen/é 1.pdf")]


def test_values_given_directly_count_and_expired_ones_do_not(check):
    direct = (
        ':r cbim:filePath "plan.pdf" ; cbim:checksumFile "00" ; cbim:checksumFileAlgorithm "MD5" .'
    )
    assert check(direct) == MISMATCH
    assert check(f"{direct} :r a cbim:ExpiredEntity .") == []
