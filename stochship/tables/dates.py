"""Dates as people write them. A `date` is bare; a `datetime` has a time of day."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from stochship.tables.faults import CellError, quoted

DAY_FIRST, MONTH_FIRST = "day first", "month first"

# The order that other dates with this separator show, if they agree.
Order = Callable[[str], str | None]

_CLOCK = re.compile(
    r"(?:,? |T)(?P<hour>\d{1,2})(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"|(?= ?[ap]m)) ?(?P<half>[ap]m)? ?(?:z|utc|gmt|lt|hrs|h)?"
    r"(?:(?P<sign>[-+])(?P<hours>[01]\d)(?::?(?P<minutes>[0-5]\d))?)?$",
    re.IGNORECASE | re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?|(20\d\d)(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_MONTH = re.compile(r"(?i)(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)")


def is_date(text: str) -> bool:
    """Is it meant as a date, rather than a number?"""
    return bool(_YEAR_FIRST.match(text) or _YEAR_LAST.match(text) or _MONTH.search(text))


def shown_order(text: str, separator: str) -> str | None:
    """The order that this date proves, as 13/04/2027 does."""
    parts = _YEAR_LAST.match(text)
    if not parts or parts[2] != separator or (int(parts[1]) > 12) == (int(parts[3]) > 12):
        return None
    return DAY_FIRST if int(parts[1]) > 12 else MONTH_FIRST


def _year_last(parts: re.Match[str], order: Order) -> date:
    first, second = int(parts[1]), int(parts[3])
    year = int(parts[4]) + (2000 if len(parts[4]) == 2 else 0)
    shown = DAY_FIRST if first == second else shown_order(parts[0], parts[2]) or order(parts[2])
    # Only countries that put the day first write dates with dots.
    if shown == DAY_FIRST or (shown is None and parts[2] == "."):
        return date(year, second, first)
    if shown == MONTH_FIRST:
        return date(year, first, second)
    one, other = date(year, second, first), date(year, first, second)
    raise CellError(
        f"{quoted(parts[0])} is ambiguous: it could be {one.day} {one:%B} or {other.day} "
        f"{other:%B}, and no other date settles it. Write {one} or {other}."
    )


def _with_month_name(text: str) -> date:
    from dateutil.parser import parse

    # What the text leaves out comes from the default, so two defaults show what is missing.
    one, other = (
        parse(text, default=default, dayfirst=True, ignoretz=True)
        for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
    )
    if one != other:
        raise CellError(f"{quoted(text)} lacks a year or a day. Write it in full: 2027-04-03.")
    if one.time() != time():
        raise ValueError(text)
    return one.date()


def _day(text: str, order: Order) -> date:
    if parts := _YEAR_FIRST.fullmatch(text):
        return date(*(int(part) for part in parts.groups() if part))
    if parts := _YEAR_LAST.fullmatch(text):
        return _year_last(parts, order)
    if _MONTH.search(text) and len(text) < 50:
        return _with_month_name(text)
    raise ValueError(text)


def _since_midnight(clock: re.Match[str]) -> timedelta:
    hour = int(clock["hour"])
    if hour > (12 if clock["half"] else 24) or (hour == 24 and int(clock["minute"])):
        raise ValueError(hour)
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"].lower() == "pm")
    seconds = float((clock["second"] or "0").replace(",", "."))
    local = timedelta(hours=hour, minutes=int(clock["minute"] or 0), seconds=seconds)
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    return local + offset if clock["sign"] == "-" else local - offset


def read_date(text: str, order: Order) -> date | datetime:
    """`order` is asked only for a date that can be read both ways. An offset gives UTC."""
    clock = _CLOCK.search(text) if len(text) < 100 else None
    try:
        if not clock:
            return _day(text, order)
        return datetime.combine(_day(text[: clock.start()], order), time()) + _since_midnight(clock)
    except CellError:
        raise
    except (ValueError, ArithmeticError):
        raise CellError(
            f"{quoted(text)} is not a date. Write one such as 2027-04-03 or 2027-04-03 14:00."
        ) from None
