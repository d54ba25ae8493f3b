from datetime import datetime

from openpyxl import load_workbook


def test_dates_and_numbers_are_real_and_names_stay_text(hostile, tmp_path):
    name, result = hostile
    result.write_xlsx(tmp_path / "plan.xlsx")
    book = load_workbook(tmp_path / "plan.xlsx")
    heading, _, load, _ = book["calls"].values
    load = dict(zip(heading, load, strict=True))
    assert (load["vessel"], load["cargo"], load["port"]) == (name, name, name)
    assert (load["start"], load["tonnes"]) == (datetime(2027, 1, 5), 20_000)
    summary = dict(book["summary"].values)
    assert (summary["case"], summary["expected_profit"], summary["format"]) == (name, 156_375, 1)
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
