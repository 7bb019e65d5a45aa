"""Functions that match regular expressions.

A malformed expression is an error in SPARQL's sense. One that is not supported ends the run, since
its answer is unknown.
"""

from collections.abc import Callable
from functools import lru_cache

from coins_translator import ntriples

from ...errors import ProfileError
from ...rdf.xsd.regex import Dialect, Regex, RegexError, UnsupportedRegexError, compile_regex
from .literals import boolean, fail, simple, string


@lru_cache(256)
def regex_of(pattern: str, flags: str = '""', dialect: Dialect = Dialect.XPATH) -> Regex:
    """The regular expression that two plain literals stand for."""
    try:
        return compile_regex(simple(pattern), simple(flags), dialect)
    except UnsupportedRegexError as error:
        raise ProfileError(f"cannot use the regular expression {pattern}: {error}.") from None
    except RegexError:
        fail()


def _regex(term: str, pattern: str, flags: str = '""') -> str:
    return boolean(regex_of(pattern, flags).search(string(term)[0]))


def _replace(term: str, pattern: str, replacement: str, flags: str = '""') -> str:
    text, language = string(term)
    try:
        replaced = regex_of(pattern, flags).replace(text, simple(replacement))
    except RegexError:
        fail()
    return ntriples.literal(replaced, language=language)


def _matches_whole(dialect: Dialect) -> Callable[[str, str], str]:
    return lambda term, pattern: boolean(
        regex_of(pattern, dialect=dialect).fullmatch(string(term)[0])
    )


FUNCTIONS: dict[str, Callable[..., str]] = {
    "regex": _regex,
    "replace": _replace,
    "matches_facet": _matches_whole(Dialect.XPATH),
    "matches_format": _matches_whole(Dialect.ECMASCRIPT),
}
