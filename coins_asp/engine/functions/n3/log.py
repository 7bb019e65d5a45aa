"""The built-ins of `log:` and `crypto:` that are functions of terms."""

from collections.abc import Callable

from coins_translator import ntriples
from coins_translator.n3.syntax import SWAP

from .. import strings, terms
from ..literals import fail, parts, simple
from .cells import is_list, list_of
from .strings import as_string


def _raw_type(term: str) -> str:
    if is_list(term):
        return f"<{ntriples.RDF}List>"
    return f"<{SWAP}log#{'Literal' if term[0] == chr(34) else 'Other'}>"


def _from_dtlit(term: str) -> str:
    return list_of((ntriples.literal(parts(term).lexical), f"<{parts(term).datatype}>"))


def _from_langlit(term: str) -> str:
    lexical, _, language = parts(term)
    return list_of((ntriples.literal(lexical), ntriples.literal(language or fail())))


def _split(term: str, part: int) -> str:
    """An IRI up to its last # or /, or what follows."""
    text = term[1:-1] if term[0] == "<" else fail()
    cut = (text.rfind("#") + 1) or (text.rfind("/") + 1) or (text.rfind(":") + 1)
    return ntriples.literal((text[:cut], text[cut:])[part])


def _digest(name: str) -> Callable[[str], str]:
    return lambda term: strings.FUNCTIONS[name](as_string(term))


FUNCTIONS: dict[str, Callable[..., str | list[str]]] = {
    "log_uri": lambda term: ntriples.literal(term[1:-1]) if term[0] == "<" else fail(),
    "log_fromUri": lambda term: f"<{ntriples.resolve(simple(term), None) or fail()}>",
    "log_dtlit": lambda text, datatype: terms.FUNCTIONS["strdt"](as_string(text), datatype),
    "log_fromDtlit": _from_dtlit,
    "log_langlit": terms.FUNCTIONS["strlang"],
    "log_fromLanglit": _from_langlit,
    "log_namespace": lambda term: _split(term, 0),
    "log_localName": lambda term: _split(term, 1),
    "log_rawType": _raw_type,
    "log_skolem": lambda term: f"<urn:skolem:{simple(_digest('sha1')(ntriples.literal(term)))}>",
    "crypto_sha": _digest("sha1"),
    **{f"crypto_{name}": _digest(name) for name in ("md5", "sha256", "sha512")},
}
