"""A study as an HTML page, or as a workbook."""

from pathlib import Path

from stochship.report.page import template
from stochship.report.sheet import Field, Sheet
from stochship.report.studies import KINDS, flat_tables, view_of
from stochship.report.studies.view import label
from stochship.report.terminal import plain
from stochship.studies.answer import Answer


def render(answer: Answer, version: int) -> str:
    charts = KINDS[answer.kind].charts(answer)
    page = template("study.html.jinja").render(format=version, view=view_of(answer), charts=charts)
    return plain(page)


def write_workbook(answer: Answer, path: str | Path, version: int) -> None:
    from stochship.report.workbook import write_sheets

    figures = {"kind": answer.kind, "case": answer.case, **answer.summary, "format": version}
    rows = [(key, label(f) if isinstance(f, list) else f) for key, f in figures.items()]
    rows += [("note", sentence) for sentence in view_of(answer).verdict]
    summary = Sheet("Summary", (Field("item", "Item"), Field("value", "Value")), rows)
    tables = {name: sheet for name, sheet in flat_tables(answer).items() if sheet.rows}
    write_sheets(tables | {"summary": summary}, path)
