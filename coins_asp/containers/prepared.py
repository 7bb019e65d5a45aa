"""Library files, kept in the cache as they are after parsing.

An entry is a header in JSON, the ids of the triples, and the terms, one to a line.
Ids count from zero there, so an entry fits any dataset. It gives the same ids as parsing does.
"""

import json
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import pyoxigraph

from .. import arrays
from ..findings import ContainerFinding
from ..messages import from_json, to_json
from ..rdf import jsonld
from ..rdf.dataset import Document, Terms
from ..rdf.parsing import parse_rdf, read_rdf
from ..rdf.strings import Strings
from ..rdf.syntaxes import suffix_of
from ..rdf.terms import Numbered
from ..runtime import cache
from .archive import Entry

SMALLEST = 20_000
"""A file of fewer bytes is as quickly parsed again."""
SMALLEST_PACKED = 1024**2
"""Likewise for unpacking."""


@dataclass(frozen=True)
class _Prepared:
    base: str | None
    """None if the file has no relative IRI, so that it reads the same under any name."""
    prefixes: dict[str, str]
    warnings: Sequence[Sequence[Any]]
    sha256: str
    triples: Numbered


def read_library(
    data: bytes, name: str, base: str, terms: Terms
) -> tuple[Document, list[ContainerFinding]]:
    """As `read_rdf`, and with the file's hash."""
    if not cache.is_used() or len(data) < SMALLEST:
        document, warnings = read_rdf(data, name, base, terms)
        document.sha256 = sha256(data).hexdigest()
        return document, warnings
    return _added(_kept(data, name, base)[1], name, terms)


def read_packed_library(
    entry: Entry, name: str, base: str, terms: Terms
) -> tuple[Document, list[ContainerFinding]]:
    """As `read_library`. Packed bytes that were seen before lead to its entry without unpacking."""
    if not cache.is_used() or entry.size < SMALLEST_PACKED:
        return read_library(entry.read(), name, base, terms)
    return _added(_of_entry(entry, name, base), name, terms)


def prepared_bytes(entry: Entry, name: str, base: str) -> bytes:
    """What `read_prepared` takes, which may be in another process."""
    return _encode(_of_entry(entry, name, base))


def read_prepared(data: bytes, name: str, terms: Terms) -> tuple[Document, list[ContainerFinding]]:
    return _added(_decode(memoryview(data)), name, terms)


def _of_entry(entry: Entry, name: str, base: str) -> _Prepared:
    if not cache.is_used():
        return _prepare(data := entry.read(), sha256(data).hexdigest(), name, base)
    packed = entry.packed()
    alias = _key(f"packed {entry.header}", name, base, packed) if packed else None
    key = cache.load(alias, memoryview.hex) if alias else None
    if not (key and (prepared := _loaded(key, base))):
        key, prepared = _kept(entry.read(), name, base)
        if alias:
            cache.store(alias, bytes.fromhex(key))
    return prepared


def _key(kind: str, name: str, base: str, content: bytes) -> str:
    reader = f"{pyoxigraph.__version__} {sys.byteorder} {suffix_of(name)}"
    return cache.key(kind, reader, urlsplit(base).scheme, content)


def _loaded(key: str, base: str) -> _Prepared | None:
    prepared = cache.load(key, _decode)
    return prepared if prepared and prepared.base in (None, base) else None


def _kept(data: bytes, name: str, base: str) -> tuple[str, _Prepared]:
    """The file's key and entry, which is made if it is not there."""
    key = _key("library", name, base, (digest := sha256(data)).digest())
    if not (prepared := _loaded(key, base)):
        prepared = _prepare(data, digest.hexdigest(), name, base)
        # A context may come from a file of its own, which the key does not cover.
        if not (jsonld.has_copies() and b'"@context"' in data.replace(b"\0", b"")):
            cache.store(key, _encode(prepared))
    return key, prepared


def _added(prepared: _Prepared, name: str, terms: Terms) -> tuple[Document, list[ContainerFinding]]:
    triples = terms.add_file(prepared.triples)
    warnings = [
        ContainerFinding(check, severity, name, from_json(message), unchecked)
        for check, severity, message, unchecked in prepared.warnings
    ]
    document = Document(name, terms, triples, prepared.prefixes)
    document.sha256 = prepared.sha256
    return document, warnings


def _prepare(data: bytes, digest: str, name: str, base: str) -> _Prepared:
    ((terms, flat), prefixes, _), warnings = parse_rdf(data, name, base)
    root = "{0.scheme}://{0.netloc}".format(urlsplit(base))
    is_relative = any(root in iri for iri in prefixes.values()) or re.search(
        re.escape(root.encode()), terms.data.data
    )
    # Triples that are together by predicate are soon made into a document.
    together = arrays.joined(arrays.groups(flat[1::3]) if len(flat) else ())
    return _Prepared(
        base if is_relative else None,
        prefixes,
        [(x.check, x.severity, to_json(x.message), x.unchecked) for x in warnings],
        digest,
        Numbered(terms, flat.reshape(-1, 3).take(together, 0).ravel()),
    )


def _encode(prepared: _Prepared) -> bytes:
    terms, flat = prepared.triples
    # The parser makes up labels at random, and all will be replaced.
    blanks = terms.starting_with(b"_")
    terms = terms.as_lines((blanks, Strings.of(["_"] * len(blanks))))
    about = prepared.base, prepared.prefixes, prepared.warnings, prepared.sha256
    header = json.dumps((*about, len(terms), len(flat) // 3)).encode()
    # With the checksum before it, this lets the numbers start at a multiple of their size.
    header += b" " * (-(10 + len(header)) % 4)
    return b"".join((b"%10d" % len(header), header, flat.data, terms.data.data))


def _decode(entry: memoryview) -> _Prepared:
    start = 10 + int(entry[:10])
    base, prefixes, warnings, digest, count, size = json.loads(bytes(entry[10:start]))
    flat = np.frombuffer(entry, np.int32, 3 * size, start)
    terms = Strings.of_lines(entry[start + flat.nbytes :])
    if len(terms) != count or not terms.sizes.all() or (flat.view("u4") >= count).any():
        raise ValueError(count)
    return _Prepared(base, prefixes, warnings, digest, Numbered(terms, flat))
