"""The trades, voyages and ways tables."""

from collections import defaultdict
from dataclasses import replace

from stochship.liner.case import Trade, Voyage, Way
from stochship.sea.directory import Directory
from stochship.sea.fleet import carriers, check_carriers
from stochship.tables.book import Book
from stochship.tables.faults import Faults, quoted
from stochship.tables.names import Names
from stochship.tables.rows import Row, Rows

_ONLY_FOR = {
    "coa": ("relet_cost", "min_gap_days", "gap_factor", "gap_penalty"),
    "spot": ("max_voyages",),
}


def check_trades(book: Book, fleet: Names | None, faults: Faults) -> None:
    trades, voyages, ways = book["trades"], book["voyages"], book["ways"]
    names = trades.names("trade", faults)
    for row in trades.rows:
        check_carriers(trades, row, fleet, faults)
        if row.get("max_voyages", 0) % 1:
            message = f"{quoted(row['max_voyages'])} is not whole. Give a number of voyages."
            faults.error(trades.at(row, "max_voyages"), message)
    _warn_of_unused(trades, faults)
    voyages.names("voyage", faults)
    for row in voyages.rows:
        voyages.in_order(row, "earliest", "latest", faults)
    if voyages.sound and not voyages.rows:
        faults.warn(voyages.at(None), "It has no voyages.")
    for table in (voyages, ways) if trades.sound else ():
        for row in (row for row in table.rows if "trade" in row and not names.find(row["trade"])):
            message = f"{quoted(row['trade'])} is not in the trades table."
            faults.error(table.at(row, "trade"), f"{message} {names.hint(row['trade'])}")
    for rows in _by_trade(ways, names).values():
        replace(ways, rows=rows).names("way", faults)


def _warn_of_unused(table: Rows, faults: Faults) -> None:
    for contract, columns in _ONLY_FOR.items():
        others = [row for row in table.rows if row.get("contract", contract) != contract]
        for column in columns:
            spots = [table.at(row, column) for row in others if row.get(column)]
            faults.warn_once(spots, f"It was not used: it is for {contract} trades only.")
    coa = [row for row in table.rows if row.get("contract") == "coa"]
    gaps = {"min_gap_days", "gap_factor"}
    both = [table.at(row, "gap_factor") for row in coa if gaps <= row.keys()]
    faults.warn_once(both, "min_gap_days is given too. The larger gap holds.")
    idle = [table.at(r, "gap_penalty") for r in coa if "gap_penalty" in r and not gaps & r.keys()]
    faults.warn_once(idle, "It was not used. Give min_gap_days or gap_factor too.")


def _by_trade(table: Rows, names: Names) -> dict[str | None, list[Row]]:
    found = defaultdict(list)
    for row in table.rows:
        found[names.find(row.get("trade", ""))].append(row)
    return found


def read_trades(
    book: Book, directory: Directory, fleet: Names
) -> tuple[tuple[Trade, ...], tuple[Voyage, ...]]:
    names = Names(row["trade"] for row in book["trades"].rows)
    voyages, ways = _by_trade(book["voyages"], names), _by_trade(book["ways"], names)
    trades = {
        row["trade"]: _trade(row, voyages[row["trade"]], ways[row["trade"]], directory, fleet)
        for row in book["trades"].rows
    }
    return tuple(trades.values()), tuple(
        Voyage(
            r["voyage"],
            trades[names.find(r["trade"])],
            r["earliest"],
            r["latest"],
            r.get("revenue"),
        )
        for r in book["voyages"].rows
    )


def _trade(
    row: Row, voyages: list[Row], ways: list[Row], directory: Directory, fleet: Names
) -> Trade:
    coa, most = row["contract"] == "coa", row.get("max_voyages")
    middles = [(voyage["earliest"] + voyage["latest"]) / 2 for voyage in voyages] or [0.0]
    usual = (max(middles) - min(middles)) / max(len(middles) - 1, 1)
    gap = max(row.get("min_gap_days", 0.0), row.get("gap_factor", 0.0) * usual)
    return Trade(
        name=row["trade"],
        contract=row["contract"],
        first_port=directory.find(row["first_port"]) or "",
        last_port=directory.find(row["last_port"]) or "",
        ways=tuple(Way(r.get("way"), r["nm"], r["port_days"], r["revenue"]) for r in (row, *ways)),
        relet_cost=row.get("relet_cost") if coa else None,
        min_gap_days=gap if coa else 0.0,
        gap_penalty=row.get("gap_penalty") if coa else None,
        max_voyages=None if coa or most is None else int(most),
        vessels=carriers(row, fleet) if "vessels" in row else None,
    )
