"""The values of dates, times and durations, on the proleptic Gregorian calendar."""

import math
import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .numbers import EXACT

_DAY = 86_400
_DAYS_IN_400_YEARS = 146_097
_REFERENCE_MONTHS = ((1696, 9), (1697, 2), (1903, 3), (1903, 7))
"""XML Schema orders durations by adding them to the first days of these months."""


class DateTime(NamedTuple):
    """The value of a date, a time or a part of one. What it lacks is taken from 1972-01-01."""

    local: Decimal
    """Seconds on the time line, by the clock of its own time zone."""
    offset: int | None
    """The time zone, in minutes."""

    @property
    def instant(self) -> Decimal:
        """Seconds on the time line, with a missing time zone taken as UTC."""
        return EXACT.subtract(self.local, 60 * self.offset) if self.offset else self.local

    def fields(self) -> tuple[int, int, int, int, int, Decimal]:
        """The year, month, day, hours, minutes and seconds."""
        whole = math.floor(self.local)
        days, seconds = divmod(whole, _DAY)
        cycles, rest = divmod(days, _DAYS_IN_400_YEARS)
        day = date.fromordinal(rest + 1)
        clock = *divmod(seconds // 60, 60), EXACT.subtract(self.local, whole - seconds % 60)
        return day.year + 400 * cycles, day.month, day.day, *clock


class Duration(NamedTuple):
    """The value of a duration. Both parts have the same sign."""

    months: Decimal
    seconds: Decimal

    def lengths(self) -> list[Decimal]:
        """Its length in seconds from each of the reference months."""
        found = []
        for year, month in _REFERENCE_MONTHS:
            years, last = divmod(month - 1 + int(self.months), 12)
            days = _days(year + years, last + 1, 1) - _days(year, month, 1)
            found.append(EXACT.add(self.seconds, days * _DAY))
        return found


def read_date_time(found: re.Match[str]) -> DateTime | None:
    """The value of matched fields, or None if the month has no such day."""
    field = found.groupdict().get
    try:
        days = _days(
            int(Decimal(field("year", 1972))), int(field("month", 1)), int(field("day", 1))
        )
    except ValueError:
        return None
    time, zone = field("time", "00:00:00"), field("zone")
    # 24:00:00 begins the next day, if there is a day.
    hours = int(time[:2]) if field("day") else int(time[:2]) % 24
    local = EXACT.add(days * _DAY + hours * 3600 + int(time[3:5]) * 60, Decimal(time[6:]))
    if not zone or zone == "Z":
        return DateTime(local, 0 if zone else None)
    return DateTime(local, int(zone[:3]) * 60 + int(zone[0] + zone[4:]))


def read_duration(found: re.Match[str]) -> Duration:
    given = found.groupdict()

    def total(**units: int) -> Decimal:
        amount = Decimal(0)
        for name, size in units.items():
            amount = EXACT.fma(Decimal(given.get(name) or 0), size, amount)
        return amount.copy_negate() if found[0][0] == "-" else amount

    return Duration(total(Y=12, M=1), total(D=_DAY, h=3_600, m=60, s=1))


def _days(year: int, month: int, day: int) -> int:
    """The days since 0001-01-01. The calendar repeats every 400 years."""
    cycles, rest = divmod(year - 1, 400)
    return date(rest + 1, month, day).toordinal() - 1 + cycles * _DAYS_IN_400_YEARS
