"""What the text of a cell can mean: a number, a date, a time or a truth value."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

ANYWHERE = ""
"""The convention of a spelling that means the same under all."""
DECIMAL_MARKS, DATE_ORDERS = (".", ","), ("dmy", "mdy")
CODE = "code"
"""Digits with a leading zero. They are a number only where one is demanded."""


class Value(NamedTuple):
    kind: str
    """The local name of an XSD datatype."""
    lexical: str


_TRUTHS = {"true": "true", "false": "false", "waar": "true", "onwaar": "false"}
_MONTH_NAMES = (
    *("january januari januar", "february februari februar", "march maart mrt märz", "april"),
    *("may mei mai", "june juni", "july juli", "august augustus", "september sept"),
    *("october oktober", "november", "december dezember"),
)
_MONTHS = {
    spelling: str(number)
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_NUMBERS = {
    mark: re.compile(
        rf"([+\-\u2212]?)(\d*|[1-9]\d?\d?([{other} '\u2019\xa0\u202f])\d{{3}}(?:\3\d{{3}})*)"
        rf"(?:[{mark}](\d+))?(?<=\d)([eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?([AP]M)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?"
_TIME = re.compile(rf"(?:(?<=\d)T|,? +|^){_CLOCK}$", re.IGNORECASE)
_DATES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)",
        r"(?P<a>\d\d?)([-/.])(?P<b>\d\d?)\2(?P<y>\d{4})",
        r"(?P<a>\d\d?)([-/])(?P<b>\d\d?)\2(?P<y>\d\d)",
        r"(?P<a>\d\d)\.(?P<b>\d\d)\.(?P<y>\d\d)",
        r"(?P<d>\d\d?)(?:\.|st|nd|rd|th)?[- /]?(?P<m>[a-zä]+)\.?,?[- /]?(?P<y>\d{4}|\d\d)",
        r"(?P<m>[a-zä]+)\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? (?P<y>\d{4})",
    )
]
_DIGIT = re.compile("[0-9]")
SHORT_YEAR = re.compile(r"\d\d?[-/. ]+\w+[-/. ]+\d\d(?![\d:])")
FIRST_SHORT_YEAR = 1969
_LONGEST = 400


def readings(text: str) -> dict[str, Value]:
    """The value under each decimal mark or date order that gives it one. Text has none."""
    if text.isascii() and text.isdigit():
        return {ANYWHERE: Value(CODE if text[0] == "0" != text else "integer", _plain(text))}
    if len(text) > _LONGEST or not _DIGIT.search(text):
        truth = _TRUTHS.get(text.lower())
        return {ANYWHERE: Value("boolean", truth)} if truth else {}
    found = {mark: x for mark in DECIMAL_MARKS if (x := _number(text, mark))} or _moments(text)
    values = list(found.values())
    return {ANYWHERE: values[0]} if values[1:] == values[:1] != [] else found


def _number(text: str, mark: str) -> Value | None:
    if not (found := _NUMBERS[mark].fullmatch(text)):
        return None
    sign, whole, group, fraction, exponent = found.groups("")
    digits = f"{'-' * (sign not in '+')}0{whole.replace(group, '')}.{fraction}0{exponent}"
    lexical = _plain(digits)
    return Value("decimal" if "." in lexical else "integer", lexical)


def _plain(number: str) -> str:
    text = f"{Decimal(number):f}"
    text = text.rstrip("0").removesuffix(".") if "." in text else text
    return "0" if text == "-0" else text


def _moments(text: str) -> dict[str, Value]:
    time = ""
    if ":" in text:
        if not (clock := _TIME.search(text)) or not (time := _time(*clock.groups(""))):
            return {}
        if not (text := text[: clock.start()]):
            return {ANYWHERE: Value("time", time)}
    if not (found := next(filter(None, (x.fullmatch(text) for x in _DATES)), None)):
        return {}
    parts = found.groupdict()
    if "a" in parts:
        orders = {"dmy": (parts["b"], parts["a"]), "mdy": (parts["a"], parts["b"])}
    else:
        orders = {ANYWHERE: (_MONTHS.get(parts["m"].lower(), parts["m"]), parts["d"])}
    return {
        order: Value("dateTime", f"{day}T{time}") if time else Value("date", day)
        for order, month_and_day in orders.items()
        if (day := _day(parts["y"], *month_and_day))
    }


def _day(year: str, month: str, day: str) -> str | None:
    full = int(year) if year[2:] else FIRST_SHORT_YEAR + (int(year) - FIRST_SHORT_YEAR) % 100
    try:
        return date(full, int(month), int(day)).isoformat()
    except ValueError:
        return None


def _time(hours: str, minutes: str, seconds: str, fraction: str, half: str, zone: str) -> str:
    hour = int(hours) % 12 + 12 * (half.upper() == "PM") if half else int(hours)
    if int(hours) > (12 if half else 23) or max(int(minutes), int(seconds or 0)) > 59:
        return ""
    if zone:
        offset = f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}" if zone[0] in "+-" else "+00:00"
        if offset[1:] > "14:00" or offset[4:] > "59":
            return ""
        zone = "Z" if offset[1:] == "00:00" else offset
    return f"{hour:02}:{minutes}:{seconds or '00'}{f'.{fraction}'.rstrip('.0')}{zone}"
