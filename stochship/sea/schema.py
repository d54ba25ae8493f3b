"""The columns that the kinds of case share: of vessels, ports and distances."""

from stochship.sea.passages import TOLLED
from stochship.tables.columns import cost, name, number, rate, speed, time
from stochship.tables.schema import Column, Table

# The columns read best as a table, so the formatter leaves them alone.
# fmt: off

OPENING = (
    name("vessel", "The vessel's name.", "vessel name, ship, ship name, name, mv, vsl"),
    name("open_port", "Where it comes open, empty.", "open at, opening port, position"),
    time("open_date", "When it comes open.", required=True,
          headings="open on, open from, opening date, date open, open day"),
)

SPEED_RANGE = (
    speed("min_speed_kn", "The slowest that a leg may be sailed. Fuel a day follows the cube of "
           "the speed.", blank="speed_kn", headings="minimum speed, speed min"),
    speed("max_speed_kn", "The fastest that a leg may be sailed.", blank="speed_kn",
           headings="maximum speed, speed max"),
)

PORTS = Table("ports", "One row a port, with its costs and limits.", (
    name("port", "The port's name or UN/LOCODE.", "port name, name"),
    Column("locode", "text", "Its UN/LOCODE, where the name alone is ambiguous or unknown.",
           blank="looked up by name", headings="un/locode, code"),
    Column("region", "text", "The region that it lies in.", blank="in no region",
           headings="area, zone"),
    number("lat", "degrees", "Latitude, north positive.", low=-90, high=90, blank="looked up",
            headings="latitude"),
    number("lon", "degrees", "Longitude, east positive.", low=-180, high=360, blank="looked up",
            headings="longitude, long, lng"),
    cost("port_cost", "Paid at each cargo call, and on repositioning to this hub.",
          "port costs, port charges, port dues, pda, da"),
    rate("load_rate_tpd", "How fast it loads.", "takes no time", "loading rate"),
    rate("discharge_rate_tpd", "How fast it discharges.", "takes no time",
          "disch rate, discharging rate"),
    number("bunker_price", "money/t", "The price of fuel here.", usual=(20, 20_000),
            blank="no fuel is sold", headings="fuel price, vlsfo, vlsfo price"),
    cost("bunker_call_cost", "Paid at each bunker call.", "barging, barge fee"),
    number("max_draft_m", "m", "The deepest draft that may call.", positive=True, usual=(2, 30),
            blank="no limit", headings="max draught, draft limit, draft restriction, draft"),
    Column("needs_gear", "flag", "Whether only geared vessels may call.", default=False,
           headings="gear needed, gear required"),
    Column("eu_ets", "flag", "Whether it is under the EU ETS. With no such column, all CO2 is "
           "paid for.", default=False, headings="ets"),
), titles="port, port list")

DISTANCES = Table("distances", "Your own sea distances. Those left out are computed.", (
    name("from", "One port.", "from port, port from, origin"),
    name("to", "Another. The row holds both ways, unless the reverse has its own.",
          "to port, port to, destination"),
    number("nm", "nm", "The sea distance.", required=True, high=1e7, usual=(0, 22_000),
            headings="distance, dist, miles, nautical miles"),
    cost("canal_cost", "Tolls paid on the leg.", "canal dues, canal toll, toll, tolls"),
), titles="distance, distance table")

# Settings.
TOLLS = tuple(
    cost(f"{canal}_toll", f"Paid on each computed leg through the {canal.title()} Canal.",
         f"{canal} cost, {canal} canal cost, {canal} canal toll") for canal in TOLLED
)
