"""Every column of a tramp case, declared once."""

from typing import Any

from stochship.sea.passages import PASSAGES, TOLLED
from stochship.tables.schema import LARGEST, Column, Table

# The columns read best as a table, so the formatter leaves them alone.
# fmt: off


def _number(name: str, unit: str, meaning: str, **terms: Any) -> Column:
    return Column(name, "number", meaning, unit, **terms)


def _cost(name: str, meaning: str, headings: str = "") -> Column:
    return _number(name, "money", meaning, default=0.0, headings=headings)


def _speed(name: str, meaning: str, **terms: Any) -> Column:
    return _number(name, "kn", meaning, low=0.01, high=1000, usual=(4, 35), **terms)


def _fuel(name: str, meaning: str, **terms: Any) -> Column:
    return _number(name, "t/day", meaning, high=1e6, usual=(0, 300), **terms)


def _rate(name: str, meaning: str, blank: str, headings: str) -> Column:
    return _number(name, "t/day", meaning, low=0.001, usual=(200, 500_000), blank=blank,
                   headings=headings)


def _days(name: str, meaning: str, default: float = 0.0, usual: float = 20) -> Column:
    return _number(name, "days", meaning, default=default, high=10_000, usual=(0, usual))


def _time(name: str, meaning: str, **terms: Any) -> Column:
    return Column(name, "time", meaning, low=-1e6, high=1e6, **terms)


def _name(name: str, meaning: str, headings: str) -> Column:
    return Column(name, "text", meaning, required=True, headings=headings)


VESSELS = Table("vessels", "The position list: one row a vessel.", (
    _name("vessel", "The vessel's name.", "vessel name, ship, ship name, name, mv, vsl"),
    _name("open_port", "Where it comes open, empty.", "open at, opening port, position"),
    _time("open_date", "When it comes open.", required=True,
          headings="open on, open from, opening date, date open, open day"),
    _number("capacity_t", "t", "The most cargo that it holds.", required=True, positive=True,
            usual=(300, 450_000), headings="cargo capacity, dwcc, intake, dwt, deadweight"),
    _speed("speed_kn", "Its laden speed.", required=True,
           headings="laden speed, speed laden, service speed"),
    _fuel("sea_fuel_tpd", "Fuel burnt at sea, laden, at that speed.", required=True,
          headings="sea consumption, sea cons, consumption, cons, laden consumption, laden cons"),
    _fuel("port_fuel_tpd", "Fuel burnt while loading or discharging.", default=0.0,
          headings="port consumption, port cons, working consumption"),
    _number("bunker_t", "t", "Fuel aboard when it comes open.", usual=(0, 20_000),
            blank="no tank is tracked", headings="rob, bunkers rob, bunker rob, bunkers, bod"),
    _number("bunker_min_t", "t", "The least fuel that it may have aboard.", usual=(0, 20_000),
            blank="0", headings="min rob, min bunkers, safety margin, reserve"),
    _number("bunker_max_t", "t", "The most fuel that its tanks hold.", usual=(0, 20_000),
            blank="no tank is tracked", headings="max rob, max bunkers, tank capacity, "
            "bunker capacity"),
    _number("daily_cost", "money/day", "What a day of its time is worth elsewhere. Paid from "
            "open_date to the end of its last call.", default=0.0, usual=(100, 500_000),
            headings="hire, daily hire, hire rate, tc rate"),
    _number("draft_m", "m", "Its draft.", default=0.0, usual=(0, 26), headings="draught"),
    Column("geared", "flag", "Whether it has its own cranes.", default=False,
           headings="gear, cranes"),
    _speed("ballast_speed_kn", "Its speed on empty legs and when repositioning.",
           blank="speed_kn", headings="speed ballast"),
    _fuel("ballast_fuel_tpd", "Fuel burnt on empty legs and when repositioning.",
          blank="sea_fuel_tpd", headings="ballast consumption, ballast cons"),
    _speed("min_speed_kn", "The slowest that a leg may be sailed. Fuel a day follows the cube of "
           "the speed.", blank="speed_kn", headings="minimum speed, speed min"),
    _speed("max_speed_kn", "The fastest that a leg may be sailed.", blank="speed_kn",
           headings="maximum speed, speed max"),
    _number("lightship_t", "t", "Its own weight. If given, fuel a day follows the tonnes aboard "
            "and ballast_fuel_tpd is not used.", usual=(100, 100_000),
            blank="fuel does not follow the load", headings="lightweight, ldt"),
    _fuel("idle_fuel_tpd", "Fuel burnt while waiting.", default=0.0,
          headings="idle consumption, idle cons"),
    _cost("call_cost", "Paid at each cargo call, on top of the port's cost."),
    _time("redeliver_by", "Its last call ends by then.", closes=True, blank="no limit",
          headings="redelivery, redelivery date, redel"),
    Column("avoid", "names", "Passages that it cannot use on computed legs, such as panama;suez.",
           default=(), blank="none", choices=PASSAGES),
), required=True, titles="fleet, ships, positions, position list, vessel, vessel list")

CARGOES = Table("cargoes", "The cargo list: one row a cargo.", (
    _name("cargo", "The cargo's name or reference.", "cargo id, cargo name, cargo ref, cargo no, "
          "ref, reference, id, name"),
    Column("contract", "choice", "A coa cargo must be carried or relet. A spot cargo may be left.",
           required=True, headings="contract type, type",
           choices={"coa": "contract, contract of affreightment", "spot": "optional, market"}),
    _name("load_port", "Where it loads.", "loading port, port of loading, pol, load, origin, from"),
    _name("discharge_port", "Where it discharges.", "disch port, disport, dis port, discharging "
          "port, port of discharge, pod, discharge, disch, destination, to"),
    _number("quantity_t", "t", "Its nominal size.", required=True, positive=True,
            usual=(100, 450_000), spills="tolerance_pct",
            headings="qty, cargo quantity, size, stem, tonnes, tons"),
    _number("freight_per_t", "money/t", "Earned on each tonne carried.", required=True,
            usual=(0, 1000), headings="freight, freight rate, frt, frt rate, rate"),
    _time("laycan_start", "Loading starts no earlier.", required=True, spills="laycan_end",
          headings="laydays, laycan from, laycan, laydays from, laydays commence, laycan begin"),
    _time("laycan_end", "Loading starts no later.", required=True, closes=True,
          headings="cancelling, canceling, cancelling date, canceling date, laycan to"),
    Column("commodity", "text", "What it is. Shown in reports.", default="", blank="none",
           headings="product, grade"),
    _number("tolerance_pct", "%", "The operator picks the tonnes within this much of quantity_t "
            "(MOLOO).", default=0.0, high=99, usual=(1, 50), headings="tol, moloo"),
    _time("deliver_by", "Discharge starts no later.", closes=True,
          blank="laycan_end + the longest loading time + twice the direct sailing time",
          headings="delivery by, latest delivery, delivery deadline, discharge by"),
    _number("relet_cost", "money", "The cost of putting a coa cargo on a hired ship, net of any "
            "freight kept. It may be negative.", low=-LARGEST, blank="the fleet must carry it",
            headings="relet"),
    _number("commission_pct", "%", "Taken off the freight.", default=0.0, high=100,
            usual=(0.25, 20), headings="comm, comms, commissions, total commission, ttl comm"),
    _days("load_days", "Fixed time added to the loading call."),
    _days("discharge_days", "Fixed time added to the discharging call."),
    _rate("load_rate_tpd", "This fixture's loading rate.", "the port's", "loading rate"),
    _rate("discharge_rate_tpd", "This fixture's discharging rate.", "the port's",
          "disch rate, discharging rate"),
    _number("load_cost", "money", "This fixture's cost of the loading call.", blank="the port's"),
    _number("discharge_cost", "money", "This fixture's cost of the discharging call.",
            blank="the port's", headings="disch cost"),
    Column("vessels", "names", "Who may carry it, such as V01;V04.", blank="any vessel",
           headings="allowed vessels, nominated vessels"),
), required=True, titles="cargos, cargo, cargo list, orders")

PORTS = Table("ports", "One row a port, with its costs and limits.", (
    _name("port", "The port's name or UN/LOCODE.", "port name, name"),
    Column("locode", "text", "Its UN/LOCODE, where the name alone is ambiguous or unknown.",
           blank="looked up by name", headings="un/locode, code"),
    Column("region", "text", "The region that it lies in.", blank="in no region",
           headings="area, zone"),
    _number("lat", "degrees", "Latitude, north positive.", low=-90, high=90, blank="looked up",
            headings="latitude"),
    _number("lon", "degrees", "Longitude, east positive.", low=-180, high=360, blank="looked up",
            headings="longitude, long, lng"),
    _cost("port_cost", "Paid at each cargo call, and on repositioning to this hub.",
          "port costs, port charges, port dues, pda, da"),
    _rate("load_rate_tpd", "How fast it loads.", "takes no time", "loading rate"),
    _rate("discharge_rate_tpd", "How fast it discharges.", "takes no time",
          "disch rate, discharging rate"),
    _number("bunker_price", "money/t", "The price of fuel here.", usual=(20, 20_000),
            blank="no fuel is sold", headings="fuel price, vlsfo, vlsfo price"),
    _cost("bunker_call_cost", "Paid at each bunker call.", "barging, barge fee"),
    _number("max_draft_m", "m", "The deepest draft that may call.", positive=True, usual=(2, 30),
            blank="no limit", headings="max draught, draft limit, draft restriction, draft"),
    Column("needs_gear", "flag", "Whether only geared vessels may call.", default=False,
           headings="gear needed, gear required"),
    Column("eu_ets", "flag", "Whether it is under the EU ETS. With no such column, all CO2 is "
           "paid for.", default=False, headings="ets"),
), titles="port, port list")

REGIONS = Table("regions", "Where vessels are wanted afterwards. Without it there is no second "
                "stage.", (
    _name("region", "The region's name.", "region name, name, area"),
    _name("hub", "The port that vessels sail to.", "hub port"),
    _number("target", "vessels", "The projected count that sampled scenarios vary around.",
            high=1e6, blank="the scenarios table must be given"),
), titles="region")

SCENARIOS = Table("scenarios", "How many vessels each region wants: one row a scenario, one "
                  "column a region. Without it, scenarios are sampled.", (
    _name("scenario", "The scenario's name.", "scenario name"),
    _number("probability", "share", "How likely it is. They sum to 1.", high=1, blank="all equal",
            headings="prob"),
    _number("fuel_price_factor", "factor", "Scales the fuel price in its repositioning.",
            default=1.0, high=1000, usual=(0.1, 10)),
), titles="scenario", others=_number(
    "(a region's name)", "vessels", "The region's target.", default=0.0, high=1e6,
))

DISTANCES = Table("distances", "Your own sea distances. Those left out are computed.", (
    _name("from", "One port.", "from port, port from, origin"),
    _name("to", "Another. The row holds both ways, unless the reverse has its own.",
          "to port, port to, destination"),
    _number("nm", "nm", "The sea distance.", required=True, high=1e7, usual=(0, 22_000),
            headings="distance, dist, miles, nautical miles"),
    _cost("canal_cost", "Tolls paid on the leg.", "canal dues, canal toll, toll, tolls"),
), titles="distance, distance table")

SETTINGS = Table("settings", "One setting a row, under the headings setting and value.", (
    _days("bunker_days", "How long a bunker call lasts.", default=0.5, usual=5),
    _number("fuel_price", "money/t", "Values the fuel left aboard, the fuel of vessels with no "
            "tank, and repositioning.", usual=(20, 20_000), blank="the mean of the bunker prices"),
    Column("start_date", "date", "Day 0.", blank="midnight of the earliest date"),
    _number("carbon_price", "money/t", "The price of a tonne of CO2.", default=0.0,
            usual=(0, 5000), headings="co2 price, eua price"),
    _number("co2_per_t", "t/t", "Tonnes of CO2 from a tonne of fuel.", default=3.114,
            high=1e4, usual=(0, 4)),
    *(_cost(f"{canal}_toll", f"Paid on each computed leg through the {canal.title()} Canal.",
            f"{canal} cost, {canal} canal cost, {canal} canal toll") for canal in TOLLED),
), titles="setting, parameters", upright=True)

TABLES = (VESSELS, CARGOES, PORTS, REGIONS, SCENARIOS, DISTANCES, SETTINGS)
