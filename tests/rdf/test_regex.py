"""Regular expressions in the dialects of XPath, Java and ECMAScript."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coins_asp.rdf.xsd.regex import Dialect, RegexError, UnsupportedRegexError, compile_regex


@pytest.mark.parametrize(
    ("pattern", "flags", "matching", "others"),
    [
        (r"^\w+$", "", ["a+b", "é1", "\U0001d400"], ["a_b", "a b", "a\n", "\u2014"]),
        (r"^[\W\d]$", "", ["_", "\u0663"], ["+", "é"]),
        (r"^[^\w-]$", "", ["_"], ["-", "a"]),
        (r"\s", "", [" ", "\r"], ["\f", "\xa0"]),
        (r"^\i\c*$", "", ["a-1", "é:."], ["1a", "a b"]),
        (r"^\P{Lu}\p{IsBasicLatin}$", "", ["éa"], ["Éa", "aé"]),
        ("^[a-z-[aeiou-[e]]]+$", "", ["bed"], ["bad"]),
        ("^[^a-c-[x]]$", "", ["d", "\n"], ["a", "x"]),
        ("^.$", "", ["\x85"], ["\n", "\r"]),
        ("^.$", "s", ["\n", "\r"], [""]),
        ("^b$", "m", ["a\nb\nc", "b\n"], ["ab"]),
        ("^$", "m", ["a\n\nb", ""], ["a\n"]),
        (r"^[^q]\p{Lu}[a\p{Ll}]$", "i", ["aBA", "aBb"], ["QBa", "aba", "aBB"]),
        ("a b[ ]c # d", "x", ["ab c#d"], ["a b c"]),
        (r"a.\E(", "qi", [r"A.\e("], ["ab"]),
        (r"^(a)?b\1$", "", ["aba", "b"], ["ab"]),
        (r"^(a)\10$", "", ["aa0"], ["aa"]),
        (r"^[+--]\[[|~~]$", "", [",[~"], [".[|"]),
        (r"^\QA.\E\/\x41(?!b)\b", "", ["A./A-"], ["AB/A", "A./Ab"]),
        (r"(?i)^a(?-i:b)(?<n>c)\k<n>", "", ["AbCC"], ["ABcc"]),
        ("^a{2,}b{0}c{1,2}?$", "", ["aacc"], ["ac", "aabc"]),
        ("^(a*){2000000000}$", "", ["", "aa"], ["b"]),
        ("^((((a?){999}){999}){999}){999}", "", ["aa"], []),
        (f"^a{{2,{'9' * 5000}}}$|b{{99999999999}}", "", ["aaa"], ["a", "b"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_xpath(pattern, flags, matching, others):
    regex = compile_regex(pattern, flags)
    assert [text for text in matching + others if regex.search(text)] == matching


@pytest.mark.parametrize(
    ("dialect", "pattern", "matching", "others"),
    [
        (Dialect.JAVA, r"\w\d", ["_1"], ["é1", "a\u0663"]),
        (Dialect.JAVA, "[A-Z&&[^B]][a[0-9]]", ["Aa", "C1"], ["B1", "&a"]),
        (Dialect.JAVA, "[^a-c&&b-d]", ["a", "d"], ["b"]),
        (Dialect.JAVA, r"\p{Punct}\p{Lu}", ["\\É", "[A", "~A"], ["aA"]),
        (Dialect.ECMASCRIPT, r"\w[[&&]", ["_[", "a&"], ["+&"]),
    ],
)
def test_other_dialects(dialect, pattern, matching, others):
    regex = compile_regex(pattern, dialect=dialect)
    assert [text for text in matching + others if regex.fullmatch(text)] == matching


@pytest.mark.parametrize(
    ("pattern", "named"),
    [
        ("[A-Z&&[^B]]", "&&"),
        ("[[:alpha:]]", "[ inside a class"),
        (r"\p{IsGreek}", r"\p{IsGreek}"),
        (r"\p{Alpha}", r"\p{Alpha}"),
        (r"a\h", r"\h"),
        ("a(?i)b", "(?i)"),
        ("(?<=a+)b", "look-behind"),
        ("(a|$){5000}", "{5000}"),
        ("(" * 5000, "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_supported_is_named(pattern, named):
    with pytest.raises(UnsupportedRegexError, match=re.escape(named)):
        compile_regex(pattern)


@pytest.mark.parametrize("pattern", ["(", "a)", "[]", "[b-a]", "a**", "a{2,1}", r"(a\1)", "\\"])
def test_a_malformed_pattern_has_a_position(pattern):
    with pytest.raises(RegexError, match=r"at character \d") as caught:
        compile_regex(pattern)
    assert not isinstance(caught.value, UnsupportedRegexError)


@pytest.mark.parametrize(
    ("pattern", "flags", "replacement", "expected"),
    [
        ("(.)" * 10, "", "$10$11$010", "ja1j"),
        ("(a)(x)?.*", "", "$10$2$3$25|$0", "a05|abcdefghij"),
        ("[b-j]+", "", "\\$\\\\\n", "a$\\\n"),
        ("bcdefghij", "q", "$1\\", "a$1\\"),
    ],
)
def test_replace(pattern, flags, replacement, expected):
    assert compile_regex(pattern, flags).replace("abcdefghij", replacement) == expected


@pytest.mark.parametrize(("pattern", "replacement"), [("a*", ""), ("x", "$"), ("x", r"\n")])
def test_replace_fails_whether_or_not_the_text_matches(pattern, replacement):
    with pytest.raises(RegexError):
        compile_regex(pattern).replace("b", replacement)


PIECES = [*"ab()|*+?^.[]-", "{2}", "{1,2}", "(?:", "(?=", "[^", r"\d", r"\S", "1"]


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join), st.text("ab1- ", max_size=5))
@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_where_the_dialects_agree_so_does_python(pattern, text):
    try:
        ours = compile_regex(pattern, dialect=Dialect.ECMASCRIPT).search(text)
        theirs = re.search(pattern, text)
    except (RegexError, re.error):
        return
    assert (ours and (ours.span(), ours.groups())) == (theirs and (theirs.span(), theirs.groups()))
