"""What every kind of case asks of its vessels table, and of its fuel."""

from statistics import fmean

from stochship.tables.book import Book
from stochship.tables.faults import Faults, quoted
from stochship.tables.names import Names
from stochship.tables.rows import Row, Rows


def check_fleet(table: Rows, faults: Faults) -> Names:
    if table.sound and not table.rows:
        faults.error(table.at(None), "It has no vessels. Add a row for each.")
    for row in table.rows:
        slowest, fastest = (c if c in row else "speed_kn" for c in ("min_speed_kn", "max_speed_kn"))
        table.in_order(row, slowest, fastest, faults)
    return table.names("vessel", faults)


def _listed(row: Row, fleet: Names) -> list[str]:
    """Commas separate names too, unless a vessel's name has one."""
    parts = ([name] if fleet.find(name) else name.split(",") for name in row.get("vessels", ()))
    return [name.strip() for part in parts for name in part]


def check_carriers(table: Rows, row: Row, fleet: Names | None, faults: Faults) -> None:
    """Each name in the row's `vessels` must be in the fleet, if that could be read."""
    for name in _listed(row, fleet) if fleet else ():
        if fleet and fleet.find(name) is None:
            message = f"{quoted(name)} is not in the vessels table. {fleet.hint(name)}"
            faults.error(table.at(row, "vessels"), message)


def carriers(row: Row, fleet: Names) -> frozenset[str]:
    return frozenset(filter(None, map(fleet.find, _listed(row, fleet))))


def read_fuel_price(book: Book, faults: Faults) -> float:
    settings = book["settings"]
    if "fuel_price" in settings.rows[0]:
        return float(settings.rows[0]["fuel_price"])
    if prices := [row["bunker_price"] for row in book["ports"].rows if "bunker_price" in row]:
        return fmean(prices)
    if any(row.get("sea_fuel_tpd") for row in book["vessels"].rows):
        faults.warn(
            settings.at(None), "No port has a bunker_price, so fuel is free. Set fuel_price."
        )
    return 0.0
