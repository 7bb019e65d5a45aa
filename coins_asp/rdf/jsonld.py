"""What JSON-LD needs beside its parser: local copies of contexts, and warnings on what it drops."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from coins_translator import ntriples

from ..errors import InputError
from ..messages import Message
from .slips import Slips, with_nearest
from .text import recode

Copies = Mapping[str, Callable[[], bytes]]
"""For each address, a way to read its local copy."""

_CONTEXT = re.compile(r'"@context"\s*:\s*')
_KEY = re.compile(rb'"@(?!(?:id|type|value|language)")([A-Za-z]+)"\s*:')
"""One that looks like a keyword, unless it is among the commonest."""
_KEYWORDS = (
    *("@base", "@container", "@context", "@direction", "@graph", "@id", "@import", "@included"),
    *("@index", "@json", "@language", "@list", "@nest", "@none", "@prefix", "@propagate"),
    *("@protected", "@reverse", "@set", "@type", "@value", "@version", "@vocab"),
)
_PREFIXED = re.compile(r"(?!(?:urn|tag|mailto|tel|did|doi|info|geo|data):)[\w.-]+:[^/:]*", re.I)
_copies: ContextVar[Copies] = ContextVar("contexts")


@contextmanager
def contexts_from(copies: Copies) -> Iterator[None]:
    """Within this, a remote context is read from its copy."""
    token = _copies.set(copies)
    try:
        yield
    finally:
        _copies.reset(token)


def has_copies() -> bool:
    return bool(_copies.get({}))


class Contexts:
    """Puts the local copies of remote contexts into a document."""

    def __init__(self, name: str) -> None:
        self._name, self._copies = name, _copies.get({})
        self.missing: list[str] = []
        """The addresses that have no copy. They are left as they are."""

    def inlined(self, utf8: bytes, base: str) -> bytes:
        """Everything else stays as it is, and on its line."""
        if b'"@context"' not in utf8:
            return utf8
        text, parts, done = utf8.decode(), list[str](), 0
        decode = json.JSONDecoder().raw_decode
        while found := _CONTEXT.search(text, done):
            try:
                given, end = decode(text, found.end())
                context = self._context(given, (base,))
            except (ValueError, RecursionError):
                break  # The parser will say what is wrong, and where.
            own = text[found.end() : end]
            written = own if context == given else json.dumps(context) + "\n" * own.count("\n")
            parts += text[done : found.end()], written
            done = end
        return "".join((*parts, text[done:])).encode()

    def _context(self, given: Any, trail: tuple[str, ...]) -> Any:
        """`trail` has the document's address, and those of the contexts that led here."""
        if isinstance(given, list):
            each = (self._context(x, trail) for x in given)
            return [part for x in each for part in (x if isinstance(x, list) else [x])]
        if isinstance(given, str):
            return self._remote(given, trail)
        if not isinstance(given, dict):
            return given
        context = {
            term: x | {"@context": self._context(x["@context"], trail)}
            if isinstance(x, dict) and "@context" in x
            else x
            for term, x in given.items()
            if term != "@base" or len(trail) == 1
        }
        address = context.get("@import")
        if isinstance(address, str) and isinstance(imported := self._remote(address, trail), dict):
            del context["@import"]
            return imported | context
        return context

    def _remote(self, reference: str, trail: tuple[str, ...]) -> Any:
        address = ntriples.resolve(reference, trail[-1]) or reference
        keys = (
            key for key in self._copies if key.rstrip("#/") in (address.rstrip("#/"), reference)
        )
        if (key := next(keys, None)) is None:
            self.missing.append(reference if len(trail) == 1 else address)
            return address
        if address in trail[1:]:
            raise InputError(f"{self._name}: the context <{address}> includes itself.")
        try:
            context = json.loads(recode(self._copies[key](), address).utf8)["@context"]
        except (ValueError, LookupError, TypeError):
            problem = f"the copy of <{address}> is no JSON object with a @context"
            raise InputError(f"{self._name}: {problem}.") from None
        return self._context(context, (*trail, address))


def note_keywords(utf8: bytes, slips: Slips) -> None:
    """A key that only looks like a keyword is dropped with all that it holds."""
    for key in (f"@{x.decode()}" for x in dict.fromkeys(_KEY.findall(utf8))):
        if key not in _KEYWORDS:
            message = with_nearest(Message("syntax.unknown-keyword", key=key), key, _KEYWORDS)
            slips.unchecked("dropped-key", message, line_of(key, utf8))


def note_dropped(keys: Collection[str], utf8: bytes, slips: Slips) -> None:
    for key in keys:
        message = Message("syntax.dropped-key", key=key)
        slips.unchecked("dropped-key", message, line_of(key, utf8))


def note_undefined(
    predicates: Collection[str], types: Collection[str], utf8: bytes, base: str, slips: Slips
) -> None:
    """A type that the context lacks resolves against the file, and a prefix becomes a scheme."""
    folder = base[: base.rfind("/") + 1]
    is_meant = any(iri.startswith(folder) for iri in predicates)
    for iri in (*predicates, *types):
        written = iri.removeprefix(folder)
        is_relative = written != iri and not is_meant
        if (is_relative or _PREFIXED.fullmatch(iri)) and (line := line_of(written, utf8)):
            defined = re.escape(written.partition(":")[0].encode())
            if not re.search(rb'"%s"\s*:' % defined, utf8):
                message = Message("syntax.undefined-name", name=written, iri=iri)
                slips.unchecked("undefined-name", message, line)


def line_of(string: str, utf8: bytes) -> int | None:
    """The first line on which a JSON string stands."""
    spellings = (json.dumps(string, ensure_ascii=x).encode(errors="replace") for x in (False, True))
    start = max(map(utf8.find, spellings))
    return utf8.count(b"\n", 0, start) + 1 if start >= 0 else None
