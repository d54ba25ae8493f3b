"""The legs between a case's ports: the user's own rows, and computed ones for the rest."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import NDArray

from stochship.sea.directory import Directory, unplaced
from stochship.sea.gazetteer import locate
from stochship.sea.globe import Floats, great_circle_nm
from stochship.sea.legs import Legs
from stochship.sea.passages import TOLLED
from stochship.sea.routing import chart
from stochship.tables.book import Book
from stochship.tables.faults import Faults, Spot, quoted
from stochship.tables.rows import Row, Rows

Mask = NDArray[np.bool_]
Avoid = tuple[str, ...]

# How far from a shipping lane a port may be inland, and how far it must be.
DOUBTFUL_NM, INLAND_NM = 50, 300


def _figures(row: Row) -> tuple[float | None, float]:
    return row.get("nm"), row.get("canal_cost", 0.0)


def _own_rows(
    table: Rows, directory: Directory, faults: Faults
) -> tuple[dict[tuple[int, int], Row], list[tuple[Spot, str]]]:
    """The row for each pair of ports, and the names that are no port."""
    index = {name: at for at, name in enumerate(directory.ports)}
    given: dict[tuple[int, int], Row] = {}
    strangers = []
    for row in table.rows:
        one, other = directory.find(row.get("from")), directory.find(row.get("to"))
        if one is None or other is None:
            ends = [end for end, port in (("from", one), ("to", other)) if not port and end in row]
            strangers += [(table.at(row, end), row[end]) for end in ends]
        elif one == other:
            if row.get("nm") or row.get("canal_cost"):
                faults.error(
                    table.at(row, "to"), f"Both ends are {one}. Change one, or remove the row."
                )
        else:
            first = given.setdefault((index[one], index[other]), row)
            if first is not row and _figures(first) != _figures(row):
                message = (
                    f"Row {first.number} gives other figures for {one} to {other}. Remove one."
                )
                faults.error(table.at(row, "nm"), message)
    return given, strangers


def _square(given: Mapping[tuple[int, int], Row], count: int) -> Legs:
    nm, toll = np.full((count, count), np.inf), np.zeros((count, count))
    if given:
        one, other = np.array(list(given)).T
        for table, column in ((nm, "nm"), (toll, "canal_cost")):
            figures = [row.get(column, 0.0) for row in given.values()]
            table[other, one] = figures
            table[one, other] = figures
    np.fill_diagonal(nm, 0)
    return Legs(nm, toll)


def _check_against_globe(
    table: Rows,
    given: Mapping[tuple[int, int], Row],
    book: Book,
    directory: Directory,
    faults: Faults,
) -> None:
    """A looked-up position may be a namesake's, so only the user's own are compared."""
    stated = {row.get("port") for row in book["ports"].rows if "lat" in row and "lon" in row}
    points = np.array(
        [
            (p.lon, p.lat) if name in stated else (np.nan,) * 2
            for name, p in directory.ports.items()
        ],
        float,
    )
    rows = list(given.values())
    one, other = np.array(list(given)).T
    direct = great_circle_nm(points[one], points[other])
    nm = np.array([row.get("nm", np.nan) for row in rows])
    faults.warn_once(
        [table.at(rows[at], "nm") for at in np.flatnonzero(nm < 0.8 * direct - 30)],
        "This is well below the great circle. Check it, and both ports' lat and lon.",
    )
    ratios = nm[direct > 100] / direct[direct > 100]
    if len(ratios) >= 10 and ratios.min() > 1.7:
        faults.warn(table.at(None, "nm"), "These look like kilometres. They are read as nm.")


def _placed(missing: Mask, directory: Directory, faults: Faults) -> list[int]:
    """The ports at the ends of the missing legs, or none if one of them has no position."""
    ports, either = list(directory.ports.values()), missing | missing.T
    ends = np.flatnonzero(either.any(axis=1)).tolist()
    lost = [at for at in ends if ports[at].lat is None or ports[at].lon is None]
    for at in lost:
        others = [ports[other].name for other in np.flatnonzero(either[at])]
        more = f" and {len(others) - 3} more" if len(others) > 3 else ""
        faults.error(
            directory.spots[ports[at].name],
            f"{unplaced(directory.lookups[ports[at].name])} Or add rows to the distances table, "
            f"which has none from {ports[at].name} to {', '.join(others[:3])}{more}.",
        )
    return [] if lost else ends


def _check_positions(
    ends: list[int], off_lane: Floats, directory: Directory, faults: Faults
) -> None:
    ports = list(directory.ports.values())
    for port, nm in zip((ports[at] for at in ends), off_lane, strict=True):
        spot, places = directory.spots[port.name], locate(directory.lookups[port.name])
        far = (
            f"{quoted(port.name)} at lat {port.lat:.2f}, lon {port.lon:.2f} is {nm:,.0f} nm "
            "from the nearest shipping lane, and may be inland. Check its lat and lon, or give "
            "its distances."
        )
        if nm > INLAND_NM:
            faults.error(spot, far)
        elif nm > DOUBTFUL_NM:
            faults.warn(spot, far)
        elif places and min(p.nm_from(port.lat or 0, port.lon or 0) for p in places) > 200:
            faults.warn(spot, f"Its lat and lon are far from {places[0]}. Check their signs.")


def _completed(
    own: Legs, ends: list[int], avoid: Avoid, book: Book, directory: Directory, faults: Faults
) -> Legs:
    ports, settings = list(directory.ports.values()), book["settings"].rows[0]
    found = chart([(ports[at].lon or 0, ports[at].lat or 0) for at in ends], avoid)
    block, nm, toll = np.ix_(ends, ends), own.nm.copy(), own.canal_cost.copy()
    computed = np.isinf(nm[block])
    nm[block] = np.where(computed, found.nm, nm[block])
    for canal, used in zip(TOLLED, found.canals & computed, strict=True):
        toll[block] += used * settings.get(f"{canal}_toll", 0.0)
        if used.any() and f"{canal}_toll" not in settings:
            message = f"Some computed legs use the {canal.title()} Canal, free. Set {canal}_toll."
            faults.warn(book["settings"].at(None), message)
    _check_positions(ends, found.off_lane_nm, directory, faults)
    return Legs(nm, toll)


def _warn_of_avoiding(book: Book, avoid: Avoid, message: str, faults: Faults) -> None:
    table = book["vessels"]
    rows = [row for row in table.rows if set(row.get("avoid", ())) == set(avoid)]
    faults.warn_once([table.at(row, "avoid") for row in rows], message)


def read_legs(
    book: Book, directory: Directory, sailable: Mask, avoids: Collection[Avoid], faults: Faults
) -> dict[Avoid, Legs]:
    """The legs for each set of passages that some vessel avoids.

    `sailable[from, to]` marks the legs that a plan could use. Only those must have a distance.
    """
    table, names = book["distances"], list(directory.ports)
    given, strangers = _own_rows(table, directory, faults)
    own = _square(given, len(names))
    if not (table.sound and directory.sound):
        return dict.fromkeys(avoids, own)
    if given:
        _check_against_globe(table, given, book, directory, faults)
    missing = sailable & np.isinf(own.nm)
    if not missing.any():
        if strangers:
            unused = f"{directory.unknown(strangers[0][1])} The row was not used."
            faults.warn_once([spot for spot, _ in strangers], unused)
        for avoid in filter(None, avoids):
            message = "It has no effect, since the distances table gives every leg."
            _warn_of_avoiding(book, avoid, message, faults)
        return dict.fromkeys(avoids, own)
    # One of these may be the missing leg, misspelt.
    for spot, name in strangers:
        faults.error(spot, directory.unknown(name))
    ends = [] if strangers else _placed(missing, directory, faults)
    legs = {a: _completed(own, ends, a, book, directory, faults) if ends else own for a in avoids}
    for avoid in avoids if ends else ():
        for one, other in np.argwhere(sailable & np.isinf(legs[avoid].nm))[:1]:
            message = (
                f"No sea route is open from {names[one]} to {names[other]}, so it is not sailed."
            )
            _warn_of_avoiding(book, avoid, message, faults)
    return legs
