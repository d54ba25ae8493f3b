"""The HTML report: one file, with no script and nothing to fetch."""

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from stochship.report import charts, sheets, words
from stochship.report.findings import Findings, view
from stochship.report.sea_map import COLOURS
from stochship.report.terminal import plain

FORMAT = 1


def template(name: str) -> Template:
    return Environment(
        loader=PackageLoader("stochship.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    ).get_template(name)


def render(found: Findings) -> str:
    page = template(f"{found.case.kind}.html.jinja").render(
        format=FORMAT,
        found=found,
        words=words,
        sheets=sheets.all_sheets(found),
        destinations=sheets.destinations(found),
        colours=COLOURS,
        spread=charts.spread(found),
        search=charts.search(found),
        **view(found).page(found),
    )
    return plain(page)
