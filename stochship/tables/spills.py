"""Cells that hold two values: a quantity with its tolerance, or both ends of a window."""

import re

from stochship.tables.dates import is_date
from stochship.tables.schema import Column
from stochship.tables.sheet import Cell

_TOLERANCE = re.compile(
    r"(?i)(.*?\d.*?)(?:[ ,/(]*(?:\+ ?/? ?-|±) ?|[,/(]? [/(]? ?|[/(])"
    r"(\d\d?(?:[.,]\d+)? ?(?:%|pct|percent)[^)]*)\)?"
)
_EXACT = re.compile(r"(?i)(.*\d.*?) min ?/? ?max")
_SAME_MONTH = re.compile(r"(?i)(\d\d?)(?:st|nd|rd|th)? ?(?:[-–/]|to) ?(\d\d?[a-z]{0,2})( [a-z].*)")
_MONTH_THEN_DAYS = re.compile(r"(?i)([a-z]{3,9}) (\d\d?) ?[-–/] ?(\d\d?)(,? \d{4})")
_BETWEEN = re.compile(r"(?i)(.+?)(?: [-/] | ?– ?| to |(?<=[a-z])[-/](?=\d\d? [a-z]))(.+)")


def _window(text: str) -> tuple[str, str] | None:
    if parts := _SAME_MONTH.fullmatch(text):
        return parts[1] + parts[3], parts[2] + parts[3]
    if parts := _MONTH_THEN_DAYS.fullmatch(text):
        return f"{parts[2]} {parts[1]}{parts[4]}", f"{parts[3]} {parts[1]}{parts[4]}"
    parts = _BETWEEN.fullmatch(text)
    if not parts or is_date(parts[1]) != is_date(parts[2]):
        return None
    year = re.search(r" \d{4}$", parts[2])
    if year and re.fullmatch(r"(?i)\d\d? [a-z]+|[a-z]+ \d\d?", parts[1]):
        over_new_year = "dec" in parts[1].lower() and "jan" in parts[2].lower()
        return f"{parts[1]} {int(year[0]) - over_new_year}", parts[2]
    return parts[1], parts[2]


def split(cell: Cell, column: Column) -> tuple[Cell, str | None]:
    """The cell's own value, and what it spills into another column."""
    if not isinstance(cell, str) or len(cell) > 100:
        return cell, None
    if column.kind == "time":
        return _window(cell) or (cell, None)
    if parts := _TOLERANCE.fullmatch(cell):
        return parts[1], parts[2]
    if parts := _EXACT.fullmatch(cell):
        return parts[1], "0"
    return cell, None
