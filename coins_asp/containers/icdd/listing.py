"""The files of an ICDD container as triples, which rules/icdd/files.lp holds against the index."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote

from coins_translator.ntriples import OWL, literal, plain_text

from ...rdf.dataset import Document, Terms, ontology_key
from ...rdf.parsed import Parsed
from ..reading import base_of
from .layout import DOCUMENTS, INDEX, TRIPLES, Layout

STANDARD = "https://standards.iso.org/iso/21597/"
CT = f"{STANDARD}-1/ed-1/en/Container#"
LS = f"{STANDARD}-1/ed-1/en/Linkset#"
FILE = "urn:coins-asp:file:"
PREFIXES = {"ct": CT, "ls": LS, "els": f"{STANDARD}-2/ed-1/en/ExtendedLinkset#", "file": FILE}
_PLACES = {DOCUMENTS: "documents", TRIPLES: "triples"}

Triple = tuple[str, str, str]


def own_iris(file: Document, terms: Terms) -> list[str]:
    """What a file calls itself. Some programs hang its imports on a node that is no header."""
    importing = map(terms.text, file.pairs(terms, f"{OWL}imports").subjects)
    iris = (*(x[1:-1] for x in importing if x[0] == "<"), *file.headers, *file.versions)
    return [ontology_key(iri) for iri in iris if not iri.startswith("_:")]


class Names:
    """Finds the paths that a name in the index can mean, among those of one payload folder."""

    def __init__(self, folder: str, paths: Iterable[str]) -> None:
        self._start = f"{folder.casefold()}/"
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for path in paths:
            self._by_key[_below_top(path).casefold()].append(path)

    def find(self, name: str) -> tuple[list[str], bool]:
        """The paths, and whether it is their name. The letter case of folders is left aside."""
        name = _composed(name)
        alike = self._by_key.get(name.casefold(), [])
        last = name.rpartition("/")[2]
        if own := [x for x in alike if _below_top(x) == name] or [
            x for x in alike if x.endswith(("/", f"/{last}"))
        ]:
            return own, True
        loose = name.replace("\\", "/").strip().casefold().removeprefix("./").strip("/")
        keys = (x.removeprefix(self._start) for x in (loose, unquote(loose).casefold()))
        return next(filter(None, (alike, *map(self._by_key.get, keys))), []), False


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name).removesuffix("/")


def _below_top(path: str) -> str:
    return path.partition("/")[2].removesuffix("/")


class Listing:
    """What the index says of files, and the files that there are."""

    def __init__(self, layout: Layout, index: Document, terms: Terms) -> None:
        self._index, self._terms = index, terms
        self._paths = {x: [path for path, _ in layout.files[x]] for x in _PLACES}
        self._paths[DOCUMENTS] += sorted(layout.folders)
        self._names = {folder: Names(folder, paths) for folder, paths in self._paths.items()}

    def values(self, *properties: str) -> Mapping[str, list[str]]:
        """The values that the index gives for these properties of the standard, by subject."""
        found, text = defaultdict(list), self._terms.text
        for local in properties:
            for subject, value in self._index.pairs(self._terms, CT + local).rows():
                found[text(subject)].append(text(value))
        return found

    def paths(self, folder: str, name: str) -> list[str]:
        """Those that a literal of the index means."""
        return self._names[folder].find(plain_text(name))[0]

    def in_other_case(self) -> Iterator[tuple[str, str]]:
        """The paths whose folders the index spells in another letter case, with its spelling."""
        for name, path, is_own in self._matches():
            if is_own and _below_top(path) != (given := _composed(plain_text(name))):
                yield path, given

    def index_iris(self) -> list[str]:
        """Those under which the index can be imported."""
        paths = map(base_of, (self._index.name, INDEX))
        return list(dict.fromkeys((*own_iris(self._index, self._terms), *paths)))

    def graph(self, linksets: Sequence[Document]) -> Parsed:
        triples = [
            (literal(path), _term(relation), value)
            for path, relation, value in self._facts(linksets)
        ]
        triples += (
            (literal(file.name), f"<{OWL}imports>", f"<{ontology_key(iri)}>")
            for file in (self._index, *linksets)
            for iri in file.imports
        )
        return Parsed("the list of files", list(dict.fromkeys(triples)), {})

    def _facts(self, linksets: Sequence[Document]) -> Iterator[Triple]:
        yield self._index.name, "is", _term("index")
        yield from ((self._index.name, "declares", f"<{iri}>") for iri in self.index_iris())
        yield from ((file.name, "is", _term("linkset")) for file in linksets)
        folder_names = defaultdict(list)
        for name, path, is_own in self._matches():
            yield path, "hasName" if is_own else "nearlyHasName", name
            folder_names[path].append(name)
        for folder, place in _PLACES.items():
            for path in self._paths[folder]:
                yield path, "in", _term(place)
                if path.endswith("/"):
                    yield path, "is", _term("folder")
                above = (path[: n + 1] for n, sign in enumerate(path[:-1]) if sign == "/")
                yield from ((path, "isBelow", x) for y in above for x in folder_names.get(y, ()))

    def _matches(self) -> Iterator[tuple[str, str, bool]]:
        """Each name in the index with a path that it means, and whether it is its own."""
        given = self.values("filename", "foldername").values()
        for name in dict.fromkeys(name for names in given for name in names):
            for names in self._names.values():
                paths, is_own = names.find(plain_text(name))
                yield from ((name, path, is_own) for path in paths)


def _term(local: str) -> str:
    return f"<{FILE}{local}>"
