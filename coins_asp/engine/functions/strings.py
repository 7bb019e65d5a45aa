"""SPARQL's functions on strings, and its hash functions."""

import hashlib
from collections.abc import Callable
from urllib.parse import quote

from coins_translator import ntriples

from .literals import boolean, fail, number, simple, string


def _like(term: str, text: str) -> str:
    return ntriples.literal(text, language=string(term)[1])


def _pair(left: str, right: str) -> tuple[str, str]:
    """The texts of two strings whose languages are compatible."""
    (text, language), (part, other) = string(left), string(right)
    return (text, part) if other in ("", language) else fail()


def _substr(term: str, start: str, length: str | None = None) -> str:
    first, *size = (_whole(x) for x in (start, length) if x is not None)
    end = max(first + size[0] - 1, 0) if size else None
    return _like(term, string(term)[0][max(first - 1, 0) : end])


def _whole(term: str) -> int:
    kind, value = number(term)
    return int(value) if not kind else fail()


def _beside(side: int) -> Callable[[str, str], str]:
    def find(left: str, right: str) -> str:
        text, part = _pair(left, right)
        if (position := text.find(part)) < 0:
            return '""'
        return _like(left, (text[:position], text[position + len(part) :])[side])

    return find


def _concat(*terms: str) -> str:
    strings = [string(term) for term in terms]
    languages = {language for _, language in strings}
    language = languages.pop() if len(languages) == 1 else None
    return ntriples.literal("".join(text for text, _ in strings), language=language)


def _append(total: str, value: str, times: str, separator: str, so_far: str) -> str:
    """One step of GROUP_CONCAT."""
    pieces = [ntriples.plain_text(value) if value[0] != "_" else fail()] * _whole(times)
    return ntriples.literal(simple(separator).join([simple(total)] * bool(_whole(so_far)) + pieces))


def _langmatches(tag: str, wanted: str) -> str:
    language, prefix = simple(tag).lower(), simple(wanted).lower()
    return boolean(language if prefix == "*" else f"{language}-".startswith(f"{prefix}-"))


def _digest(name: str) -> Callable[[str], str]:
    return lambda term: ntriples.literal(hashlib.new(name, simple(term).encode()).hexdigest())


FUNCTIONS: dict[str, Callable[..., str]] = {
    "strlen": lambda term: ntriples.integer(len(string(term)[0])),
    "substr": _substr,
    "ucase": lambda term: _like(term, string(term)[0].upper()),
    "lcase": lambda term: _like(term, string(term)[0].lower()),
    "strstarts": lambda left, right: boolean(str.startswith(*_pair(left, right))),
    "strends": lambda left, right: boolean(str.endswith(*_pair(left, right))),
    "contains": lambda left, right: boolean(str.__contains__(*_pair(left, right))),
    "strbefore": _beside(0),
    "strafter": _beside(1),
    "encode_for_uri": lambda term: ntriples.literal(quote(string(term)[0], safe="")),
    "concat": _concat,
    "append": _append,
    "langmatches": _langmatches,
    **{name: _digest(name) for name in ("md5", "sha1", "sha256", "sha384", "sha512")},
}
