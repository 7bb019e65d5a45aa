"""The built-ins of `string:`. An IRI or a literal counts as the string that it is cast to."""

import operator
import re
from collections.abc import Callable
from urllib.parse import quote

from coins_translator.ntriples import literal

from ....errors import ProfileError
from ....rdf.xsd import numeric
from ....rdf.xsd.regex import Dialect, Regex, RegexError, compile_regex
from .. import casts, strings
from ..literals import boolean, fail, simple
from .cells import members

as_string = casts.FUNCTIONS["to_string"]

_PLACEHOLDER = re.compile(r"%(?:%|[-+ 0]*\d{0,3}(?:\.\d{1,3})?[sdfeEgxX])")


def _text(term: str) -> str:
    return simple(as_string(term))


def _test(
    test: Callable[[str, str], object], outcome: bool = True, fold: Callable[[str], str] = str
) -> Callable[[str, str], str]:
    return lambda a, b: boolean(bool(test(fold(_text(a)), fold(_text(b)))) == outcome)


def _roughly(text: str) -> str:
    return " ".join(text.casefold().split())


def _regex(pattern: str) -> Regex:
    """N3 asks for the style of Perl and Python, of which Java's is the nearest."""
    try:
        return compile_regex(pattern, dialect=Dialect.JAVA)
    except RegexError as error:
        raise ProfileError(f"cannot use the regular expression {pattern}: {error}.") from None


def _matches(text: str, pattern: str) -> object:
    return _regex(pattern).search(text)


def _scrape(term: str, pattern: str) -> str:
    regex = _regex(_text(pattern))
    found = (regex.search(_text(term)) or fail())[min(regex.groups, 1)]
    return fail() if found is None else literal(found)


def _replace(term: str, pattern: str, replacement: str) -> str:
    try:
        return literal(_regex(_text(pattern)).replace(_text(term), _text(replacement)))
    except RegexError:
        fail()


def _format(form: str, *terms: str) -> str:
    waiting = list(reversed(terms))

    def filled(found: re.Match[str]) -> str:
        if found[0] == "%%":
            return "%"
        term = waiting.pop() if waiting else fail()
        if found[0][-1] == "s":
            return found[0] % _text(term)
        value = (numeric(term) or fail()).value
        return found[0] % (int(value) if found[0][-1] in "dxX" else value)

    try:
        return literal(_PLACEHOLDER.sub(filled, _text(form)))
    except ValueError:
        fail()


def _sparql(name: str) -> Callable[[str], str]:
    return lambda term: strings.FUNCTIONS[name](as_string(term))


def _substring(term: str, start: str, length: str | None = None) -> str:
    return strings.FUNCTIONS["substr"](as_string(term), start, length)


FUNCTIONS: dict[str, Callable[..., str | list[str]]] = {
    "string_greaterThan": _test(operator.gt),
    "string_notGreaterThan": _test(operator.le),
    "string_lessThan": _test(operator.lt),
    "string_notLessThan": _test(operator.ge),
    "string_contains": _test(operator.contains),
    "string_containsIgnoringCase": _test(operator.contains, True, str.casefold),
    "string_containsRoughly": _test(operator.contains, True, _roughly),
    "string_notContainsRoughly": _test(operator.contains, False, _roughly),
    "string_equalIgnoringCase": _test(operator.eq, True, str.casefold),
    "string_notEqualIgnoringCase": _test(operator.ne, True, str.casefold),
    "string_startsWith": _test(str.startswith),
    "string_endsWith": _test(str.endswith),
    "string_matches": _test(_matches),
    "string_notMatches": _test(_matches, False),
    "string_scrape": _scrape,
    "string_replace": _replace,
    "string_format": _format,
    "string_concatenation": lambda *terms: literal("".join(map(_text, terms))),
    "string_join": lambda parts, glue: literal(_text(glue).join(map(_text, members(parts)))),
    "string_substring": _substring,
    "string_length": _sparql("strlen"),
    "string_lowerCase": _sparql("lcase"),
    "string_capitalize": lambda term: literal(_text(term)[:1].upper() + _text(term)[1:]),
    "string_upperCase": _sparql("ucase"),
    "string_encodeForURI": lambda term: literal(quote(_text(term), safe="#!*'()")),
    "string_encodeForFragID": lambda term: literal(quote(_text(term)).replace("~", "%7E")),
}
