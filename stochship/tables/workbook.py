"""The sheets of an Excel workbook."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from stochship.errors import InputError
from stochship.tables import limits
from stochship.tables.faults import Faults, Spot
from stochship.tables.names import tidy
from stochship.tables.sheet import (
    Cell,
    Line,
    Percent,
    Sheet,
    Unreadable,
    filled_lines,
    too_many_rows,
)
from stochship.tables.text import read_bytes

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")

_UNSTORED = Unreadable(
    "This formula has no stored value. Open the workbook in Excel and save it, or type the value."
)
_NO_DATE = Unreadable(
    "This cell is formatted as a date or a time, but holds no real date. "
    "Type a date, or set its format to General."
)


@cache
def _codes(number_format: str) -> str:
    """A cell format without its literal text, colours and locale."""
    return re.sub(r'"[^"]*"|\\.|\[[^]]*\]|[_*].', "", number_format).lower()


def _cell(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"This cell shows the error {tidy(str(value))}. Fix it or clear it.")
    if isinstance(value, str):
        return tidy(value.replace("_x000D_", " ")) or None
    if isinstance(value, datetime):
        if value.year < 1950:
            return _NO_DATE
        timed = value.time() != time() or re.search("[hs]", _codes(cell.number_format))
        return value if timed else value.date()
    if isinstance(value, time | timedelta):
        return _NO_DATE
    if type(value) in (int, float) and "%" in _codes(cell.number_format):
        return Percent(value)
    return value


def _fill_merged(lines: list[Line], xml: bytes) -> None:
    """A cell that is merged down over several rows belongs to each of them."""
    from openpyxl.utils import column_index_from_string

    numbers = [number for number, _ in lines]
    merged = re.findall(rb'mergeCell ref="([A-Z]{1,2})(\d{1,7}):[A-Z]+(\d{1,7})"', xml)
    for letters, top, bottom in merged:
        column = column_index_from_string(letters.decode()) - 1
        span = lines[bisect_left(numbers, int(top)) : bisect_right(numbers, int(bottom))]
        if span and span[0][0] == int(top) and column < len(span[0][1]):
            for _, cells in span[1:]:
                cells.extend([None] * (column + 1 - len(cells)))
                cells[column] = span[0][1][column]


class Workbook:
    def __init__(self, path: Path) -> None:
        self.name = path.name
        self._data = read_bytes(path)
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(self._data))
            if sum(part.file_size for part in self._archive.infolist()) > limits.UNPACKED_MB << 20:
                raise InputError(
                    f"{self.name} unpacks to more than the limit of {limits.UNPACKED_MB} MB. "
                    "Copy the tables alone to a new workbook."
                )
            self._values = self._open(stored_values=True)
            self.titles: list[str] = [sheet.title for sheet in self._values.worksheets]

    def sheet(self, title: str, faults: Faults) -> Sheet:
        source = f"{self.name}, sheet {tidy(title)}"
        with self._reading():
            # Streaming leaves out merged cells and hidden rows, so those come from the XML.
            xml = self._archive.read(self._values[title]._worksheet_path)
            if xml.count(b"</row>") > limits.ROWS or xml.count(b"<row") > limits.LINES:
                raise too_many_rows(source)
            lines = filled_lines(source, self._lines(title, bool(re.search(rb"[<:]f[ >/]", xml))))
            _fill_merged(lines, xml)
        hidden = set(map(int, re.findall(rb'row r="(\d{1,7})"[^<>]* hidden="(?:1|true)"', xml)))
        faults.warn_once(
            [Spot(source, number) for number, _ in lines if number in hidden],
            "This row is hidden, and was read. Delete it to leave it out.",
        )
        return Sheet(source, "workbook", lines)

    def _lines(self, title: str, has_formulas: bool) -> Iterator[Line]:
        typed = _rows(self._open(stored_values=False)[title]) if has_formulas else None
        for number, row in enumerate(_rows(self._values[title]), 1):
            cells = [None if cell.value is None else _cell(cell) for cell in row]
            for at, formula in enumerate(next(typed) if typed else ()):
                # A formula that gave "" is stored as text, and is a blank.
                if formula.data_type == "f" and row[at].value is None and row[at].data_type == "n":
                    cells[at] = _UNSTORED
            yield number, cells

    def _open(self, stored_values: bool) -> Any:
        from openpyxl import load_workbook

        data = io.BytesIO(self._data)
        return load_workbook(data, read_only=True, data_only=stored_values, keep_links=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, ImportError):
            raise
        # A damaged workbook can raise nearly anything from the zip, XML and openpyxl layers.
        except Exception as error:
            raise InputError(
                f"{self.name} is not an .xlsx workbook, or is damaged or has a password. "
                "Save it again as an Excel Workbook (.xlsx) with no password."
            ) from error


def _rows(sheet: Any) -> Iterator[Any]:
    # Some programs state a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    return iter(sheet.iter_rows())
