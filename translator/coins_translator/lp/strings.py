"""What a string in a rule stands for.

"<http://example.org/x>"   an IRI
"rdf:type"                 a prefixed name
"'1'^^xsd:int"  "'Dek'@nl" a typed or tagged literal
"Deck"  "'a:b'"            any other string is a plain literal
"""

import re
from collections.abc import Mapping

from .. import ntriples
from ..errors import RuleError, did_you_mean
from ..language import Rdf

_IRI = re.compile(r"<([A-Za-z][\w+.-]*:[^\x00-\x20<>\"{}|^`\\]*)>")
_PREFIXED = re.compile(r"([A-Za-z][\w.-]*|):([^\x00-\x20<>\"{}|^`\\]*)")
_QUOTED = re.compile(r"(['\"])(.*)\1(?:@([A-Za-z]+(?:-[A-Za-z0-9]+)*)|\^\^(.+))?", re.DOTALL)


def rdf_term(string: str, prefixes: Mapping[str, str]) -> Rdf:
    if quoted := _QUOTED.fullmatch(string):
        datatype = quoted[4] and _iri(quoted[4], prefixes)
        if quoted[4] and not datatype:
            raise RuleError(f'the datatype in "{string}" is not an IRI.')
        return Rdf(ntriples.literal(quoted[2], datatype, quoted[3]))
    iri = _iri(string, prefixes)
    return Rdf(f"<{iri}>" if iri else ntriples.literal(string))


def _iri(string: str, prefixes: Mapping[str, str]) -> str | None:
    if string.startswith("<") and string.endswith(">"):
        if bracketed := _IRI.fullmatch(string):
            return bracketed[1]
        raise RuleError(f'"{string}" is not an absolute IRI.')
    if not (name := _PREFIXED.fullmatch(string)):
        return None
    if name[1] not in prefixes:
        raise RuleError(
            f'unknown prefix in "{string}". Declare it with prefix("{name[1]}", "http://..."), '
            f'or write an IRI as "<...>" and a text as "\'...\'".{did_you_mean(name[1], prefixes)}'
        )
    return prefixes[name[1]] + name[2]
