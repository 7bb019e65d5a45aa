"""The outline of Notation3, by which statements that differ only in constants are found."""

import re

from ..calls import FALSE, TRUE
from ..ntriples import RDF
from ..repetition import Outline
from .builtins import NAMESPACES
from .syntax import SHACL

_IRI = r"""<[^\x00-\x20<>"{}|^`\\]*+>"""
_NAME = r"(?:[A-Za-z][A-Za-z0-9_-]*+)?:\w[\w-]*+"
_STRING = r""""(?:[^"\\\n\r]++|\\.)*+"|'(?:[^'\\\n\r]++|\\.)*+'"""
_LONG_STRING = "|".join(rf"{x * 3}(?:{x}{{0,2}}(?:[^{x}\\]|\\.))*+{x * 3}" for x in "\"'")
_PIECE = rf"""[^.{{}}<"'#\\]++|{_IRI}|<|{_LONG_STRING}|{_STRING}|#[^\r\n]*+|\\."""
_DOT = r"\.(?![^\s{#])"


def _formula(levels: int) -> str:
    return rf"\{{(?:{_PIECE}|\.{f'|{_formula(levels - 1)}' if levels else ''})*+\}}"


OUTLINE = Outline(
    re.compile(rf"(?:\s++|#[^\r\n]*+)*+((?:{_PIECE}|{_formula(2)}|(?!{_DOT})\.)++{_DOT})"),
    re.compile(
        rf"(?<![^\s{{(\[,;])({_NAME}|{_IRI}|-?[0-9]++(?:\.[0-9]++)?"
        rf"|(?:{_STRING})(?:@[A-Za-z]++(?:-[A-Za-z0-9]++)*+|\^\^(?:{_NAME}|{_IRI}))?)"
        r"(?=\.?(?:[\s})\],;]|\Z))"
    ),
    re.compile(r"@(?:prefix|base|for)|(?<![?\w])(?i:prefix|base)"),
)

MEANINGFUL = (*(f"<{iri}" for iri in (*NAMESPACES.values(), RDF, SHACL)), TRUE.text, FALSE.text)
"""How the terms begin that a rule's translation may depend on. The others can vary in a family."""
