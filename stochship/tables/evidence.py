"""What settles 1.234 or 03/04/2027: the cells around it that can be read in only one way."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from stochship.tables.cells import Habits
from stochship.tables.dates import DAY_FIRST, MONTH_FIRST, is_date, shown_order
from stochship.tables.faults import Faults, Spot
from stochship.tables.layout import Layout
from stochship.tables.numbers import shown_mark
from stochship.tables.schema import Column
from stochship.tables.units import currency


def _texts(layout: Layout, name: str) -> set[str]:
    cells = layout.cells.get(name, []) + layout.spilt.get(name, [])
    return {cell for cell in cells if isinstance(cell, str)}


def _marks(texts: set[str], column: Column, heading: str) -> set[str | None]:
    if column.kind not in ("number", "time"):
        return set()
    return {shown_mark(text) for text in texts if column.kind == "number" or not is_date(text)}


def _orders(texts: set[str], column: Column, heading: str) -> set[str | None]:
    if column.kind not in ("time", "date"):
        return set()
    if stated := re.search("(dd.mm|mm.dd).yy", heading.lower()):
        return {DAY_FIRST if stated[1][0] == "d" else MONTH_FIRST}
    return set(map(shown_order, texts))


class Evidence:
    """Looks in the column, then the table, then the case's other tables of the same form."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self._layouts = layouts
        self._seen: dict[tuple[object, int, str], set[str]] = {}

    def habits(self, layout: Layout, name: str) -> Habits:
        # Commas between the cells, or a frame's own numbers, show that decimals have a point.
        usual_mark = "." if layout.form in (",", "frame") else None
        return Habits(
            cache(lambda: self._settled(_marks, layout, name, usual_mark)),
            cache(lambda: self._settled(_orders, layout, name, None)),
        )

    def _settled(
        self, shows: Callable[..., set[str | None]], layout: Layout, name: str, usual: str | None
    ) -> str | None:
        for circle in self._circles(layout, name, alone=usual is not None):
            found = {habit for place in circle for habit in self._shown(shows, *place)}
            if found:
                return found.pop() if len(found) == 1 else None
        return usual

    def _circles(
        self, layout: Layout, name: str, alone: bool
    ) -> Iterator[list[tuple[Layout, str]]]:
        yield [(layout, name)]
        yield [(layout, other) for other in layout.cells | layout.spilt]
        if not alone:
            alike = [other for other in self._layouts if other.form == layout.form]
            yield [(other, name) for other in alike for name in other.cells | other.spilt]

    def _shown(self, shows: Callable[..., set[str | None]], layout: Layout, name: str) -> set[str]:
        key = shows, id(layout), name
        if key not in self._seen:
            heading = layout.blank.headings.get(name, "")
            self._seen[key] = set(
                filter(None, shows(_texts(layout, name), layout.column(name), heading))
            )
        return self._seen[key]


def check_one_currency(layouts: Sequence[Layout], faults: Faults) -> None:
    named: dict[str, Spot] = {}
    for layout in layouts:
        for name, heading in layout.blank.headings.items():
            if layout.column(name).unit.startswith("money"):
                for text in (heading, *sorted(_texts(layout, name))):
                    if sign := currency(text):
                        named.setdefault(sign, layout.blank.at(None, name))
    if named.keys() & {"USD", "SGD", "AUD", "CAD"}:
        named.pop("$", None)
    signs = list(named)
    for sign in signs[1:]:
        faults.error(
            named[sign],
            f"This is in {sign}, but {named[signs[0]]} is in {signs[0]}. Give all money in one "
            "currency.",
        )
