"""What SPARQL and Notation3 take from Turtle: the terminals of terminals.lark, and their values."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lark import Lark, Token

from . import ntriples
from .language import Rdf
from .source import Text

_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))


def parser_beside(module: str, **options: Any) -> Lark:
    """The parser for the grammar.lark beside a module's file. It may import the terminals."""
    paths = [str(Path(__file__).parent)]
    return Lark.open("grammar.lark", rel_to=module, parser="lalr", import_paths=paths, **options)


def unquoted(token: Token, source: Text) -> str:
    """The text of a STRING or an IRIREF."""

    def character(found: re.Match[str]) -> str:
        code = int(found[1] or found[2] or "-1", 16)
        if 0 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF:
            return chr(code)
        problem = f"unknown escape {found[0]}."
        return _ESCAPED.get(found[3]) or source.refuse(problem, token.start_pos)

    quotes = 3 if token.startswith(('"""', "'''")) else 1
    return _ESCAPE.sub(character, token[quotes:-quotes])


def expanded(name: Token, prefixes: Mapping[str, str], source: Text) -> Rdf:
    """The IRI of a PNAME."""
    prefix, _, local = name.partition(":")
    if prefix not in prefixes:
        source.refuse(f"the prefix {prefix}: is not declared.", name.start_pos)
    return Rdf(f"<{prefixes[prefix]}{local.replace(chr(92), '')}>")


def number(token: str) -> Rdf:
    """The literal of an INTEGER, a DECIMAL or a DOUBLE."""
    kind = "double" if "e" in token.lower() else "decimal" if "." in token else "integer"
    return Rdf(ntriples.literal(str(token), ntriples.XSD + kind))
