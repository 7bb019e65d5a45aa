"""The one translation of regular expressions into those of Python's `re`.

SPARQL, SHACL and facets use the dialect of XPath. It is read with the extensions that mean the same
wherever they exist, such as lookahead and `\\b`. Jena's rules use Java's dialect, and CSVW that of
ECMAScript. Whatever cannot be translated exactly is refused by name.
"""

import re
import sys
from collections.abc import Callable
from enum import Enum, IntEnum
from functools import lru_cache
from typing import NamedTuple, NoReturn

from .characters import Ranges, as_class, complement, escape_set, property_set

_MOST_COUNT = 2**31 - 1
"""No text is this long, so a higher count matches the same texts."""
_MOST_EMPTY_REPEATS = 1_000
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "a": "\a", "e": "\x1b"}
_ASSERTIONS = {"A": r"\A", "z": r"\Z", "Z": r"\Z", "b": r"\b", "B": r"\B"}
_QUOTED = r"\\Q(.*?)(?:\\E|\Z)|\\."
_KEPT_WHOLE = r"(\\.|\[(?:\\.|[^\]\\])*\])"


class Dialect(Enum):
    XPATH = "XPath"
    JAVA = "Java"
    ECMASCRIPT = "ECMAScript"


class RegexError(ValueError):
    """A regular expression, its flags or a replacement is malformed."""

    @property
    def verdict(self) -> str:
        """The rest of a sentence that begins with the expression."""
        return f"is no regular expression: {self}"


class UnsupportedRegexError(RegexError):
    """A regular expression uses what cannot be translated, or belongs to another dialect."""

    @property
    def verdict(self) -> str:
        return f"cannot be used: {self}"


class Regex:
    """A regular expression that is known to be usable."""

    def __init__(self, pattern: str, flags: str, dialect: Dialect) -> None:
        if unknown := set(flags) - set("smixq"):
            raise RegexError(f"{min(unknown)} is no flag; the flags are s, m, i, x and q")
        self._source, self._is_quoted = (pattern, flags, dialect), "q" in flags
        self._compiled: dict[int, re.Pattern[str]] = {}
        self._ascii = self._compile(0x7F)
        self.groups = self._ascii.groups

    def search(self, text: str) -> re.Match[str] | None:
        return (self._ascii if text.isascii() else self._wide(text)).search(text)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        return (self._ascii if text.isascii() else self._wide(text)).fullmatch(text)

    def replace(self, text: str, replacement: str) -> str:
        """The text with every match replaced, as by XPath's fn:replace."""
        if self.search(""):
            raise RegexError("it matches the empty string")
        pieces = [replacement] if self._is_quoted else _template(replacement, self.groups)
        return (self._ascii if text.isascii() else self._wide(text)).sub(
            lambda found: "".join(x if isinstance(x, str) else found[x] or "" for x in pieces), text
        )

    def _wide(self, text: str) -> re.Pattern[str]:
        """The translation for a text beyond ASCII. Listing all of Unicode would be slow."""
        highest = 0xFFFF if max(text) <= "\uffff" else sys.maxunicode
        if highest not in self._compiled:
            self._compiled[highest] = self._compile(highest)
        return self._compiled[highest]

    def _compile(self, highest: int) -> re.Pattern[str]:
        try:
            return _Translation(*self._source, highest).compiled()
        except RecursionError:
            raise UnsupportedRegexError("groups nested this deep are not supported") from None
        except re.error as error:
            raise UnsupportedRegexError(f"it is not supported: {error.msg}") from None


@lru_cache(1024)
def compile_regex(pattern: str, flags: str = "", dialect: Dialect = Dialect.XPATH) -> Regex:
    """Raises `RegexError`, whose text says which part is at fault."""
    return Regex(pattern, flags, dialect)


@lru_cache(256)
def _template(replacement: str, groups: int) -> list[str | int]:
    """A replacement as texts and the numbers of groups."""
    pieces: list[str | int] = []
    for digits, escaped, text in re.findall(r"\$([0-9]+)|\\([\\$])|([^\\$]+)|.", replacement):
        if digits:
            group, rest = _group_number(digits, max(groups, 9))
            pieces += [group if group <= groups else "", rest]
        elif escaped or text:
            pieces.append(escaped or text)
        else:
            raise RegexError(r"in a replacement, write \$ for $ and \\ for \ ")
    return pieces


def _group_number(digits: str, most: int) -> tuple[int, str]:
    """The longest beginning of the digits that is no more than `most`, and the rest."""
    number = int(digits[0])
    for position, digit in enumerate(digits[1:], 1):
        if 10 * number + int(digit) > most:
            return number, digits[position:]
        number = 10 * number + int(digit)
    return number, ""


class _Empty(IntEnum):
    """Where a part of an expression can match the empty string."""

    NOWHERE = 0
    SOMEWHERE = 1
    ANYWHERE = 2


class _Part(NamedTuple):
    text: str
    empty: _Empty = _Empty.NOWHERE
    repeats: int = 1
    """How many empty matches its nested minimum counts can force."""


class _Translation:
    """A recursive descent parser that writes Python's syntax as it goes."""

    def __init__(self, pattern: str, flags: str, dialect: Dialect, highest: int) -> None:
        if "q" in flags:
            pattern = "".join(map(_quoted, pattern))
        elif re.match(r"\(\?[ims]*x[ims]*\)", pattern):
            pattern = _replaced(rf"{_KEPT_WHOLE}|\s|#[^\n]*", lambda x: x[1] or "", pattern)
        elif "x" in flags:
            pattern = _replaced(rf"{_KEPT_WHOLE}|[ \t\n\r]", lambda x: x[1] or "", pattern)
        self._pattern = _replaced(
            _QUOTED, lambda x: x[0] if x[1] is None else "".join(map(_quoted, x[1])), pattern
        )
        self._dialect, self._highest, self._position = dialect, highest, 0
        self._flags, self._is_xml = set(flags), dialect is Dialect.XPATH
        self._opened = 0
        self._closed: set[int] = set()
        self._names: dict[str, int] = {}
        if leading := self._take(r"\(\?([imsxu]+)\)"):
            self._flags |= set(leading[1])

    def compiled(self) -> re.Pattern[str]:
        text = self._alternatives().text
        if self._take(r"\)"):
            self._malformed(") closes no group")
        is_unicode = self._is_xml or "u" in self._flags
        return re.compile(text, re.I * ("i" in self._flags) | re.ASCII * (not is_unicode))

    def _take(self, syntax: str) -> re.Match[str] | None:
        if found := re.compile(syntax, re.DOTALL).match(self._pattern, self._position):
            self._position = found.end()
        return found

    def _malformed(self, problem: str) -> NoReturn:
        raise RegexError(f"{problem}, at character {self._position}")

    def _unsupported(self, what: str, advice: str = "") -> NoReturn:
        dialect = f"the regular expressions of {self._dialect.value}"
        raise UnsupportedRegexError(f"{what} is not supported in {dialect}{advice}")

    def _alternatives(self) -> _Part:
        branches = [self._branch()]
        while self._take(r"\|"):
            branches.append(self._branch())
        texts, empties, repeats = zip(*branches, strict=True)
        return _Part("|".join(texts), max(empties), max(repeats))

    def _branch(self) -> _Part:
        pieces = [_Part("", _Empty.ANYWHERE)]
        while not self._take(r"(?=[|)]|\Z)"):
            pieces.append(self._quantified(self._atom()))
        texts, empties, repeats = zip(*pieces, strict=True)
        return _Part("".join(texts), min(empties), max(repeats))

    def _quantified(self, atom: _Part) -> _Part:
        if not (found := self._take(r"(?:([?*+])|\{(?!,?\})([0-9]*)(,?)([0-9]*)\})([?+]?)")):
            return atom
        least = _count(found[2] or "0") if not found[1] else int(found[1] == "+")
        most = {"?": "1"}.get(found[1], "") if found[1] else found[4] if found[3] else found[2]
        if most and _count(most) < least:
            self._malformed(f"the counts of {found[0]} are in the wrong order")
        # Python goes through every repeat that is demanded, even if each matches nothing.
        if atom.empty and least * atom.repeats > _MOST_EMPTY_REPEATS:
            if atom.empty is _Empty.SOMEWHERE:
                self._unsupported(f"{found[0]} after an anchor or back-reference")
            least = 0
        text = f"(?:{atom.text}){{{least},{most and _count(most)}}}{found[5]}"
        repeats = atom.repeats * (max(least, 1) if atom.empty else 1)
        return _Part(text, atom.empty if least else _Empty.ANYWHERE, repeats)

    def _atom(self) -> _Part:
        if self._take(r"\("):
            return self._group()
        if self._take(r"\["):
            return _Part(self._class())
        if self._take(r"\."):
            return _Part("(?s:.)" if "s" in self._flags else r"[^\n\r]")
        if found := self._take(r"[$^]"):
            lines = {"^": r"(?:\A|(?<=\n)(?!\Z))", "$": r"(?:(?=\n)|(?<!\n)\Z)"}
            anchors = lines if "m" in self._flags else {"^": r"\A", "$": r"\Z"}
            return _Part(anchors[found[0]], _Empty.SOMEWHERE)
        if found := self._take(r"\\([AzZbB])"):
            return _Part(_ASSERTIONS[found[1]], _Empty.SOMEWHERE)
        if found := self._take(r"\\([1-9][0-9]*)"):
            group, rest = _group_number(found[1], self._opened)
            self._position -= len(rest)
            return self._back_reference(group, f"\\{group}")
        if found := self._take(r"\\k<(\w+)>"):
            return self._back_reference(self._names.get(found[1], 0), found[0])
        if found := self._take(r"[?*+]|\{[0-9]+,?[0-9]*\}"):
            self._malformed(f"{found[0]} has nothing to repeat")
        return _Part(self._named_set() or re.escape(self._character()))

    def _back_reference(self, group: int, written: str) -> _Part:
        if group not in self._closed:
            self._malformed(f"{written} refers to no group that is closed before it")
        # But for Java, a group that took no part in the match counts as empty.
        same = f"(?P=g{group})"
        return _Part(
            same if self._dialect is Dialect.JAVA else f"(?({group}){same})", _Empty.SOMEWHERE
        )

    def _group(self) -> _Part:
        if found := self._take(r"\?P=(\w+)\)"):
            return self._back_reference(self._names.get(found[1], 0), f"({found[0]}")
        outer, group, is_assertion = self._flags, 0, False
        if found := self._take(r"\?(?:<?[=!]|(>))"):
            opening, is_assertion = found[0], not found[1]
        elif found := self._take(r"\?([ims]*)(?:-([ims]+))?:"):
            self._flags = (outer | set(found[1])) - set(found[2] or "")
            opening = "?i:" if "i" in self._flags else "?-i:"
        elif found := self._take(r"\?(?!P?<\w+>)[a-zA-Z-]*.?"):
            self._unsupported(f"({found[0]} at character {found.start()}")
        else:
            self._opened = group = self._opened + 1
            opening = f"?P<g{group}>"
            if found := self._take(r"\?P?<(\w+)>"):
                self._names[found[1]] = group
        inner = self._alternatives()
        if not self._take(r"\)"):
            self._malformed("a ( is not closed")
        self._flags = outer
        self._closed |= {group} - {0}
        is_conditional = is_assertion or (opening == "?>" and inner.empty)
        empty = _Empty.SOMEWHERE if is_conditional else inner.empty
        return _Part(f"({opening}{inner.text})", empty, inner.repeats)

    def _class(self) -> str:
        """What follows a `[`, up to its `]`."""
        is_negated, tests = self._take(r"\^"), ""
        members = self._members()
        while self._take("&&"):
            if self._is_xml:
                self._unsupported("Java's &&", "; subtract a class, as in [A-Z-[B]]")
            tests, members = f"{tests}(?={members})", self._members()
        text = tests + members
        if is_negated:
            text = f"[^{text[1:]}" if re.fullmatch(r"\[[^\[^]*", text) else f"(?!{text})(?s:.)"
        if self._take(r"-\["):
            text = f"(?!{self._class()}){text}"
        if not self._take(r"\]"):
            self._malformed("a [ is not closed")
        return text

    def _members(self) -> str:
        """The union of the characters, ranges and sets up to an operator or the end of a class."""
        ends = {Dialect.XPATH: r"|&&|-\[", Dialect.JAVA: "|&&"}.get(self._dialect, "")
        ranges: Ranges = []
        sets: list[str] = []
        while not self._take(rf"(?=\Z|\]{ends})" if ranges or sets else r"\Z"):
            if self._dialect is not Dialect.ECMASCRIPT and self._take(r"\["):
                if self._is_xml:
                    self._unsupported("a [ inside a class", r"; write \[ for the character")
                sets.append(self._class())
            elif named := self._named_set():
                sets.append(named)
            else:
                first = last = self._character()
                if self._take(r"-(?![\[\]]|\Z)") and (last := self._character()) < first:
                    self._malformed(f"the range {first}-{last} is in the wrong order")
                ranges.append((ord(first), ord(last)))
        # Under the flag i, a character above the highest can still match one below it.
        sets += [as_class(ranges, sys.maxunicode)] * bool(ranges or not sets)
        if all(re.fullmatch(r"\[[^\[^]*", x) for x in sets):
            return f"[{''.join(x[1:-1] for x in sets)}]"
        return f"(?>{'|'.join(sets)})"

    def _named_set(self) -> str | None:
        """An escape for a set of characters, if one comes next. The flag i does not affect it."""
        if found := self._take(r"\\([pP])(?:\{([^}]*)\}|([A-Z]))"):
            ranges = property_set(found[2] or found[3] or "", self._highest, is_xml=self._is_xml)
        elif found := self._take(r"\\([dDwWsSiIcC])"):
            ranges = escape_set(found[1].lower(), self._highest, is_xml=self._is_xml)
        else:
            return None
        if ranges is None:
            self._unsupported(found[0])
        text = as_class(complement(ranges) if found[1].isupper() else ranges, self._highest)
        return f"(?-i:{text})" if self._is_xml and "i" in self._flags else text

    def _character(self) -> str:
        if found := self._take(r"\\(?:x(\w\w)|u(\w{4})|U(\w{8})|x\{(\w+)\})"):
            try:
                return chr(int(found[found.lastindex or 0], 16))
            except (ValueError, OverflowError):
                self._malformed(f"{found[0]} is no character")
        if found := self._take(r"\\([a-zA-Z0-9])"):
            return _CONTROLS.get(found[1]) or self._unsupported(f"{found[0]} at that place")
        found = self._take(r"\\(.)|([^\\])") or self._malformed("nothing follows the last \\")
        return found[1] or found[2]


def _count(digits: str) -> int:
    return min(int(digits.lstrip("0")[:11] or 0), _MOST_COUNT)


def _quoted(character: str) -> str:
    return character if character.isalnum() else f"\\{character}"


def _replaced(syntax: str, replacement: Callable[[re.Match[str]], str], text: str) -> str:
    return re.sub(syntax, replacement, text, flags=re.DOTALL)
