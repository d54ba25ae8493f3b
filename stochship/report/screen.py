"""A result in the terminal. The verdict comes last, where the eye lands."""

from dataclasses import replace

from rich.console import Console

from stochship.report import sheets, words
from stochship.report.findings import Findings
from stochship.report.terminal import UNLIMITED_WIDTH, paragraph, show

_MOST_SCENARIOS_LISTED = 10


def as_text(found: Findings) -> str:
    console = Console(width=UNLIMITED_WIDTH, force_terminal=False, force_jupyter=False)
    with console.capture() as captured:
        show_result(console, found)
    return captured.get().rstrip()


def show_result(console: Console, found: Findings) -> None:
    paragraph(console, f"{found.case.name}: {words.size(found)}", "bold")
    console.line()
    show(console, sheets.calls(found), grouped=True)
    if idle := words.idle(found):
        paragraph(console, f"{idle}\n")
    show(console, sheets.voyages(found), grouped=True)
    if any(len(route.voyages) > 1 for route in found.replay.routes):
        vessels = sheets.vessels(found)
        busy = [row for row, r in zip(vessels.rows, found.replay.routes, strict=True) if r.stops]
        show(console, replace(vessels, rows=busy))
    show(console, sheets.left(found, rates=False))
    few = len(found.replay.outcomes) <= _MOST_SCENARIOS_LISTED
    show(console, sheets.scenarios(found) if few else sheets.destinations(found))
    show(console, sheets.profit(found), total=True)
    for note in found.replay.notes:
        paragraph(console, f"Note: {note}", "yellow")
    for breach in found.broken:
        paragraph(console, str(breach), "red")
    for number, sentence in enumerate(words.verdict(found)):
        paragraph(console, sentence, "" if number else "bold")
    if found.figures:
        console.line()
        show(console, sheets.value(found))
        paragraph(console, "\n".join(words.worth(found)))
