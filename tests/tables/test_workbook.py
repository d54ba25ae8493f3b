import zipfile
from datetime import date, datetime

import openpyxl
import pytest

from stochship.errors import InputError
from stochship.tables import limits
from stochship.tables.faults import Faults
from stochship.tables.reading import read_table
from stochship.tables.writing import csv_text, put_row, write_csv
from tests.tables.test_cells import ORDERS


def saved(tmp_path, *rows, edit=None, xml=()):
    book, path = openpyxl.Workbook(), tmp_path / "orders.xlsx"
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book.active)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(*xml) if xml and "sheet1" in name else data)
    return path


def read(path, faults=None):
    faults = faults or Faults()
    rows = read_table(path, ORDERS, faults).rows
    faults.stop()
    return rows


@pytest.mark.parametrize(
    ("value", "shown", "read_as"),
    [
        (datetime(2027, 4, 3), "[$-en-US]dd/mm/yyyy", date(2027, 4, 3)),
        (datetime(2027, 4, 3), "dd/mm/yyyy hh:mm", datetime(2027, 4, 3)),
        (datetime(2027, 4, 3, 6), "dd/mm/yyyy", datetime(2027, 4, 3, 6)),
    ],
)
def test_a_date_is_bare_when_it_neither_shows_nor_has_a_time(tmp_path, value, shown, read_as):
    path = saved(
        tmp_path,
        ["order", "closes"],
        ["A", value],
        edit=lambda s: setattr(s["B2"], "number_format", shown),
    )
    assert read(path)[0]["closes"] == read_as


def test_a_percentage_is_read_as_it_shows(tmp_path):
    path = saved(
        tmp_path,
        ["order", "slack"],
        [7, 0.07],
        edit=lambda s: setattr(s["B2"], "number_format", "0%"),
    )
    assert read(path) == [{"order": "7", "slack_pct": 7}]


def test_a_formula_gives_its_stored_value_or_an_error(tmp_path):
    rows = ["order", "price", "remarks"], ["A", "=2*3", "#REF!"]
    with pytest.raises(InputError, match="row 2, column price: This formula has no stored value"):
        read(saved(tmp_path, *rows))
    assert read(saved(tmp_path, *rows, xml=(b"</f>", b"</f><v>6</v>")))[0]["price"] == 6
    assert "price" not in read(saved(tmp_path, *rows, xml=(b'r="B2"', b'r="B2" t="str"')))[0]


def test_a_merged_cell_fills_its_rows_and_a_hidden_row_is_reported(tmp_path):
    def edit(sheet):
        sheet.merge_cells("B2:B3")
        sheet.row_dimensions[4].hidden = True

    faults = Faults()
    rows = read(saved(tmp_path, ["order", "price"], ["A", 5], ["B"], ["C"], edit=edit), faults)
    assert [row.get("price") for row in rows] == [5, 5, None]
    assert "row 4: This row is hidden" in faults.warnings[0]


def test_a_wrongly_stated_size_loses_no_rows(tmp_path):
    path = saved(tmp_path, ["order", "price"], ["A", 5], ["B", 6], xml=(b"A1:B3", b"A1:A1"))
    assert read(path)[-1] == {"order": "B", "price": 6}


@pytest.mark.parametrize("limit", ["FILE_MB", "UNPACKED_MB", "ROWS", "COLUMNS", "CELLS"])
def test_past_a_limit_a_file_is_refused(tmp_path, monkeypatch, limit):
    rows = ["order", "price"], ["A", 5]
    paths = [saved(tmp_path, *rows), tmp_path / "orders.csv"]
    write_csv(paths[1], rows[0], rows[1:])
    monkeypatch.setattr(limits, limit, 0 if "MB" in limit else 1)
    for path in paths[: 1 if limit == "UNPACKED_MB" else 2]:
        with pytest.raises(InputError, match="the limit of"):
            read(path)


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "orders.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    with pytest.raises(InputError, match="Save it again as an Excel Workbook"):
        read(tmp_path / "orders.xls")


NAMES = ["=1+1", "+1", "-x", "@SUM(A1)", "'=1", "<script>alert(1)</script>", "[bold]", 'Å, "b"']


def test_text_stays_text_in_a_csv_file(tmp_path):
    assert csv_text(["a", "b"], [["=1+1", -1.5]]) == "a,b\n'=1+1,-1.5\n"
    write_csv(tmp_path / "orders.csv", ["order"], [[name] for name in NAMES])
    assert [row["order"] for row in read(tmp_path / "orders.csv")] == NAMES


def test_text_stays_text_in_a_workbook(tmp_path):
    names = [name for name in NAMES if name[0] != "'"]
    path = saved(tmp_path, edit=lambda s: [put_row(s, [name]) for name in ["order", *names]])
    assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    assert [row["order"] for row in read(path)] == names
