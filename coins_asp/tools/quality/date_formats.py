"""The date and time formats of CSVW, such as dd-MM-yyyy, which are patterns of Unicode's TR35."""

import re
from typing import NamedTuple

_FIELDS = {
    "yyyy": r"(?P<year>\d{4})",
    "MM": r"(?P<month>\d\d)",
    "M": r"(?P<month>\d\d?)",
    "dd": r"(?P<day>\d\d)",
    "d": r"(?P<day>\d\d?)",
    "HH": r"(?P<hour>\d\d)",
    "H": r"(?P<hour>\d\d?)",
    "mm": r"(?P<minute>\d\d)",
    "ss": r"(?P<second>\d\d)",
    "T": "T",
    "'T'": "T",
    **{
        letter * size: rf"(?P<zone>{'Z|' * (letter == 'X')}[+-]\d\d{minutes})"
        for letter in "Xx"
        for size, minutes in ((1, r"(?:\d\d)?"), (2, r"\d\d"), (3, r":\d\d"))
    },
}
_DAY, _CLOCK = {"year", "month", "day"}, {"hour", "minute"}
_NEEDED = {"date": _DAY, "time": _CLOCK, "dateTime": _DAY | _CLOCK, "dateTimeStamp": _DAY | _CLOCK}


class DateFormat(NamedTuple):
    text: str
    pattern: re.Pattern[str]

    def lexical(self, cell: str) -> str | None:
        """The cell as XSD writes it, if it has this format. It may still be no real date."""
        if not (found := self.pattern.fullmatch(cell)):
            return None
        field, parts = found.groupdict().get, []
        if field("year"):
            parts.append(f"{field('year')}-{field('month'):0>2}-{field('day'):0>2}")
        if field("hour"):
            fraction = f".{field('fraction', '')}".rstrip("0").rstrip(".")
            parts.append(f"{field('hour'):0>2}:{field('minute')}:{field('second', '00')}{fraction}")
        if (zone := field("zone", "")) not in ("", "Z"):
            zone = f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
        return "T".join(parts) + ("Z" if zone[1:] == "00:00" else zone)


def date_format(text: str, datatype: str) -> DateFormat | None:
    """None if it has a field that CSVW does not list, or does not fit the datatype."""
    parts = []
    for token in (found[0] for found in re.finditer(r"'T'|([A-Za-z])\1*|.", text, re.DOTALL)):
        if token[0] == "S":
            parts.append(rf"(?P<fraction>\d{{1,{len(token)}}})")
        elif token in _FIELDS or not (token.isalpha() or token == "'"):
            parts.append(_FIELDS.get(token) or re.escape(token))
        else:
            return None
    try:
        pattern = re.compile("".join(parts), re.ASCII)
    except re.error:
        return None
    fits = pattern.groupindex.keys() & (_DAY | _CLOCK) == _NEEDED.get(datatype)
    return DateFormat(text, pattern) if fits else None
