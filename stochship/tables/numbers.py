"""Numbers as people write them: decimal commas, thousands separators, units and currencies."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from numbers import Real

from stochship.tables.faults import CellError, quoted
from stochship.tables.schema import Column
from stochship.tables.sheet import Cell, Percent
from stochship.tables.units import is_unit, squeezed

_PLAIN = re.compile(r"-?[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,20}))?")
_PARTS = re.compile(
    r"(?P<before>[^0-9]*?)(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]))*)"
    r"(?P<power>[eE][-+]?[0-9]{1,3})?(?P<after>[^0-9]*)"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_BY_MARK = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '’])([0-9]{{2,3}}(?P=gap))*[0-9]{{3}})"
        rf"([{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_TOLERANCE = re.compile(r"\+ ?/? ?-|±|\bmoloo\b|\bmol\b|\bmore or less\b|\boo\b", re.IGNORECASE)


def shown_mark(text: str) -> str | None:
    """The decimal mark that this number proves, if it can only be read with one."""
    parts = _PARTS.fullmatch(text[:100])
    if not parts:
        return None
    marks = [mark for mark, form in _BY_MARK.items() if form.fullmatch(parts["digits"])]
    return marks[0] if len(marks) == 1 else None


def _size(digits: str, mark: str) -> str:
    return re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")


def _settle(text: str, digits: str, column: Column, mark: str | None) -> str:
    """The decimal mark of a number such as 1.234."""
    small, large = float(digits.replace(",", ".")), int(re.sub("[.,]", "", digits))
    marks = {mark} if mark else set()
    if column.unit == "t" and re.search("(?i)t", text) and small < column.usual[0] <= large:
        # "55,000 MT" is hardly 55 tonnes, and may be pasted into a file with decimal commas.
        marks.add("." if "," in digits else ",")
    if len(marks) == 1:
        return marks.pop()
    decimal = digits.rstrip("0").rstrip(".,") if digits.endswith("0") else f"{digits}0"
    raise CellError(
        f"{quoted(text)} is ambiguous: it could be {large} or {small:g}, and the other "
        f"numbers do not settle it. Write {large} or {decimal}."
    )


def _factor(text: str, before: str, after: str, column: Column) -> float:
    """What the signs and words around the digits multiply them by."""
    around = f"{before} {after}"
    if column.unit == "%":
        if re.search(r"(?i)molco|molchopt|chopt", around):
            raise CellError(
                f"{quoted(text)} is the charterer's option, but here the operator picks the "
                "tonnes (MOLOO). Give the tonnes that you expect, with no tolerance."
            )
        around = before = _TOLERANCE.sub("", around)
    negative = bool(re.search("[-−–]", before) or re.fullmatch(r"[^()]*\(.*\)[^()]*", text))
    unit, factor = squeezed(around), -1.0 if negative else 1.0
    if column.unit == "degrees" and (side := re.fullmatch("(?:deg)?([nsew])(?:deg)?", unit)):
        if not negative and side[1] in ("ns" if column.high <= 90 else "ew"):
            return -1.0 if side[1] in "sw" else 1.0
    elif column.unit in ("t", "money") and re.match(r"(?i) ?k(\b|m?t\b)", after):
        unit, factor = squeezed(before + after.strip()[1:]), factor * 1000
    stray = re.search(r"[<>~=?*#&≤≥]|[-−–+]\s*$", f"{before}. {after}")
    if stray or not is_unit(unit, column.unit or "days"):
        fix = f"Write the number alone (unit: {column.unit or 'days'})."
        raise CellError(f"{quoted(text)} cannot be read as a number. {fix}")
    return factor / 100 if column.unit == "share" and unit == "pct" else factor


def _from_text(text: str, column: Column, decimal_mark: Callable[[], str | None]) -> float:
    if _PLAIN.fullmatch(text):
        return float(text)
    text = text.translate(_FULL_WIDTH)
    parts = _PARTS.fullmatch(text) if len(text) <= 100 else None
    marks = [mark for mark, form in _BY_MARK.items() if parts and form.fullmatch(parts["digits"])]
    if not parts or not marks:
        raise CellError(f"{quoted(text)} is not a number. Write one such as 1250 or 12.5.")
    factor = _factor(text, parts["before"], parts["after"], column)
    digits, mark = parts["digits"], marks[0]
    if _EITHER_WAY.fullmatch(digits):
        in_digits = "." if "." in digits else ","
        mark = in_digits if parts["power"] else _settle(text, digits, column, decimal_mark())
    return float(_size(digits, mark) + (parts["power"] or "")) * factor


def read_number(cell: Cell, column: Column, decimal_mark: Callable[[], str | None]) -> float:
    """`decimal_mark` is asked only for a number that can be read both ways."""
    if isinstance(cell, str):
        return _from_text(cell, column, decimal_mark)
    if isinstance(cell, Percent):
        if column.unit not in ("%", "share", "factor"):
            raise CellError("This cell is formatted as a percentage. Set its format to General.")
        return round(cell.share * 100, 10) if column.unit == "%" else float(cell.share)
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        return math.inf if isinstance(cell, int) and abs(cell) > 1e300 else float(cell)
    raise CellError(f"{quoted(cell)} is not a number. Type a number, in a cell of General format.")


def within_limits(value: float, column: Column) -> float:
    if not math.isfinite(value):
        raise CellError(
            f"{quoted(value)} is not a finite number. Write a number, or leave it blank."
        )
    if column.positive and value <= 0:
        raise CellError(f"{quoted(value)} is too low. Give a number above 0.")
    if value < column.low:
        raise CellError(f"{quoted(value)} is too low. Give at least {column.low:,.15g}.")
    if value > column.high:
        raise CellError(f"{quoted(value)} is too high. Give at most {column.high:,.15g}.")
    return value + 0.0
