"""The bound of a search, which says how large its graphs may be."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

from coins_translator import ntriples

BASE = "http://example.org/search#"
"""The namespace of the names that the search makes up."""
PREFIXES = {"": BASE, **ntriples.PREFIXES}
LEAST = {
    "triples": 1,
    "classes": 0,
    "restrictions": 0,
    "properties": 0,
    "individuals": 0,
    "members": 0,
}
MOST = 1_000


@dataclass(frozen=True)
class Bound:
    """The most triples, and made-up names of each sort. The rules' own terms come on top."""

    triples: int = 8
    classes: int = 2
    restrictions: int = 2
    properties: int = 2
    individuals: int = 2
    members: int = 2
    literals: tuple[str, ...] = ()
    ill_formed: bool = False

    def __post_init__(self) -> None:
        for name, least in LEAST.items():
            if type(count := getattr(self, name)) is not int or not least <= count <= MOST:
                raise ValueError(f"{name} must be a whole number from {least} to {MOST}.")


def bound_from(settings: Mapping[str, Any] | None, default: Bound | None = None) -> Bound:
    """The default with the settings that a user gave."""
    given = dict(settings or {})
    if unknown := given.keys() - (names := [field.name for field in fields(Bound)]):
        raise ValueError(f"a bound has no {min(unknown)}; it has {', '.join(names)}.")
    literals = given.pop("literals", ())
    texts = (
        x.n3() if hasattr(x, "n3") else str(x)
        for x in ([literals] if isinstance(literals, str) else literals)
    )
    return replace(default or Bound(), **given, literals=tuple(map(parse_literal, texts)))


def parse_literal(text: str) -> str:
    """N-Triples for a literal as Turtle writes it: `40`, `"dek"@nl` or `"1"^^xsd:int`."""
    import pyoxigraph as ox

    prefixes = "".join(f"@prefix {name}: <{iri}> . " for name, iri in ntriples.PREFIXES.items())
    with suppress(SyntaxError, ValueError):
        (quad,) = ox.parse(f"{prefixes} rdf:s rdf:p {text} .", ox.RdfFormat.TURTLE)
        if isinstance(x := quad.object, ox.Literal) and not x.direction:
            return ntriples.literal(x.value, x.datatype.value, x.language)
    raise ValueError(
        f"""{text} is not a literal as in Turtle, such as 40, '"dek"@nl' or '"1"^^xsd:int'."""
    )
