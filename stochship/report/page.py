"""The HTML report: one file, with no script and nothing to fetch."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from stochship.report import charts, sheets, words
from stochship.report.findings import Findings
from stochship.report.gantt import schedule
from stochship.report.sea_map import COLOURS, sea_map
from stochship.report.terminal import plain

FORMAT = 1


def render(found: Findings) -> str:
    templates = Environment(
        loader=PackageLoader("stochship.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("page.html.jinja").render(
        format=FORMAT,
        found=found,
        words=words,
        sheets=sheets.all_sheets(found),
        destinations=sheets.destinations(found),
        schedule=schedule(found),
        map=sea_map(found),
        colours=COLOURS,
        fuel=charts.fuel(found),
        spread=charts.spread(found),
        search=charts.search(found),
    )
    return plain(page)
