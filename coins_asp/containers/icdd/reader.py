"""Reading an ICDD container: its index, its linksets and its RDF payload become one model."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from coins_translator.ntriples import RDF, plain_text

from ...errors import InputError
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Document, Terms
from ...rdf.parsing import Read, read_rdf
from ...rdf.syntaxes import NotRdfError, syntaxes_of
from ...rdf.text import recode
from ..archive import Entry, open_container
from ..checksums import check_checksum
from ..imports import as_document
from ..inputs import has_rdf_suffix
from ..paths import File
from ..prepared import read_packed_library
from ..reading import EntryReader, Reading, read_entry
from .layout import DOCUMENTS, INDEX, ONTOLOGIES, SUFFIX, TRIPLES, Layout, sort_entries
from .listing import CT, LS, PREFIXES, STANDARD, Listing, own_iris


def read_container(reading: Reading) -> None:
    delivery = reading.delivery
    delivery.import_advice = "icdd-files.import-advice"
    delivery.left_to_rules = ("libraries", "documents")
    if reading.path.is_file() and reading.path.suffix.lower() not in (SUFFIX, ""):
        reading.report("container-name", "violation", None, Message("icdd-files.suffix"))
    with open_container(reading.path) as entries:
        layout = sort_entries(entries)
        delivery.findings += layout.findings
        if not layout.index:
            reading.report("no-index", "violation", INDEX, Message("icdd-files.no-index"))
            return
        listing = _read_files(reading, layout, reading.entry(*layout.index, _as_rdfxml))
    imports = (iri for file in delivery.dataset.documents for iri in file.imports)
    reading.add_libraries([*listing.index_iris(), *(x for x in imports if x.startswith(STANDARD))])
    # The standard does not ask for what the payload imports.
    delivery.findings[:] = (
        replace(x, severity="warning") if x.check == "unresolved-import" else x
        for x in delivery.findings
    )


def _read_files(reading: Reading, layout: Layout, index: Document) -> Listing:
    dataset, terms = reading.delivery.dataset, reading.delivery.dataset.terms
    listing = Listing(layout, index, terms)
    listed = _listed_linksets(listing, index, terms)
    linksets, payload = list[Document](), list[Document]()
    for name, entry in layout.files[TRIPLES]:
        if name in listed:
            linksets += _linkset(reading, name, entry)
        else:
            for file in _if_rdf(reading, (name, entry), read_entry):
                (linksets if _has_links(file, terms) else payload).append(file)
    payload += (x for file in layout.files[DOCUMENTS] for x in _if_rdf(reading, file, read_entry))
    for each in layout.files[ONTOLOGIES]:
        dataset.library += _if_rdf(reading, each, read_packed_library)
    reading.check_whole(layout.strays)
    reading.delivery.findings += _check_checksums(listing, layout)
    for path, given in listing.in_other_case():
        reading.report(
            "folder-case", "warning", path, Message("icdd-files.letter-case", name=given)
        )
    for file in (index, *linksets):
        file.prefixes = _prefixes_of(file, terms)
    dataset.model += index, *linksets, *payload
    files = as_document(listing.graph(linksets), terms)
    dataset.others |= {"index": [index], "linksets": linksets, "payload": payload, "files": [files]}
    return listing


def _prefixes_of(file: Document, terms: Terms) -> dict[str, str]:
    """Its own, those of the standard, and its name for its own nodes, as in `index:drawing`."""
    name = re.sub(r"\W+", "-", PurePosixPath(file.name).stem.lower())
    iris = own_iris(file, terms)
    own = {name: f"{iris[0]}#"} if iris and name[:1].isalpha() else {}
    return file.prefixes | {k: x for k, x in (PREFIXES | own).items() if k not in file.prefixes}


def _as_rdfxml(entry: Entry, name: str, base: str, terms: Terms) -> Read:
    document, warnings = read_rdf(data := entry.read(), name, base, terms)
    if syntaxes_of(recode(data, name).utf8, name) != ["rdfxml"]:
        message = Message("icdd-files.not-rdfxml")
        warnings.append(ContainerFinding("not-rdfxml", "warning", name, message))
    return document, warnings


def _listed_linksets(listing: Listing, index: Document, terms: Terms) -> set[str]:
    """Their paths."""
    kind, names = terms.get(f"<{CT}Linkset>"), listing.values("filename")
    nodes = [node for node, own in index.pairs(terms, f"{RDF}type").rows() if own == kind]
    nodes += index.pairs(terms, f"{CT}containsLinkset").objects
    given = (name for node in nodes for name in names.get(terms.text(node), ()))
    return {path for name in given for path in listing.paths(TRIPLES, name)}


def _linkset(reading: Reading, name: str, entry: Entry) -> list[Document]:
    try:
        return [reading.entry(name, entry, _as_rdfxml)]
    except NotRdfError:
        reading.report("linkset-not-rdf", "violation", name, Message("icdd-files.linkset-not-rdf"))
        return []


def _has_links(file: Document, terms: Terms) -> bool:
    return any(terms.text(predicate).startswith(f"<{LS}") for predicate in file.by_predicate)


def _if_rdf(reading: Reading, file: File, reader: EntryReader) -> list[Document]:
    """A file of which the standard asks nothing. Most .xml and .json there is not RDF."""
    name, entry = file
    if has_rdf_suffix(name) and not name.lower().endswith((".xml", ".json")):
        try:
            return [reading.entry(name, entry, reader)]
        except InputError as error:
            message = Message("files.unreadable", error=str(error))
            warning = ContainerFinding("not-read", "warning", name, message, unchecked=True)
            reading.delivery.findings.append(warning)
    reading.check_whole([entry])
    return []


def _check_checksums(listing: Listing, layout: Layout) -> Iterator[ContainerFinding]:
    """The standard does not demand that they be right, so a wrong one is a warning."""
    entries = dict(layout.files[DOCUMENTS])
    names, algorithms = listing.values("filename"), listing.values("checksumAlgorithm")
    for node, (checksum, *_) in listing.values("checksum").items():
        algorithm = plain_text(algorithms.get(node, ['""'])[0])
        for path in (x for name in names.get(node, ()) for x in listing.paths(DOCUMENTS, name)):
            if entry := entries.get(path):
                found = check_checksum(path, entry, algorithm, plain_text(checksum))
                yield from (replace(finding, severity="warning") for finding in found)
