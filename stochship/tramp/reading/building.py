"""Check typed tables against each other, and make a `Case` of them."""

from statistics import fmean

from stochship.tables.book import Book
from stochship.tables.faults import Faults
from stochship.tramp.case import Case
from stochship.tramp.reading.distances import read_legs
from stochship.tramp.reading.fleet import avoided, cargo_of, check_cargoes, check_vessels, vessel_of
from stochship.tramp.reading.market import read_regions, read_scenarios
from stochship.tramp.reading.ports import Directory


def _fuel_price(book: Book, faults: Faults) -> float:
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


def assemble(book: Book, faults: Faults) -> Case:
    """Raises every error at once, with those already in `faults`."""
    vessels, cargoes = book["vessels"], book["cargoes"]
    directory = Directory(book, faults)
    fleet = check_vessels(vessels, faults)
    check_cargoes(cargoes, fleet if vessels.sound else None, directory, faults)
    regions = read_regions(book, directory, faults)
    scenarios = read_scenarios(book, regions, faults)
    legs = read_legs(book, directory, sorted(set(map(avoided, vessels.rows))), faults)
    faults.stop()
    settings = book["settings"].filled(book["settings"].rows[0])
    fuel_price = _fuel_price(book, faults)
    if settings["carbon_price"] and not any(port.eu_ets for port in directory.ports.values()):
        message = "No port is marked, so no CO2 is paid for. Remove the column to pay for all."
        faults.warn(book["ports"].at(None, "eu_ets"), message)
    return Case(
        name=book.name,
        vessels=tuple(vessel_of(row, directory, legs) for row in vessels.rows),
        cargoes=tuple(cargo_of(row, directory, fleet) for row in cargoes.rows),
        ports=tuple(directory.ports.values()),
        regions=regions,
        scenarios=scenarios,
        fuel_price=fuel_price,
        bunker_days=settings["bunker_days"],
        carbon_price=settings["carbon_price"],
        co2_per_t=settings["co2_per_t"],
        start_date=settings["start_date"],
        warnings=tuple(dict.fromkeys(faults.warnings)),
    )


def build_case(book: Book) -> Case:
    return assemble(book, Faults(warnings=list(book.warnings)))
