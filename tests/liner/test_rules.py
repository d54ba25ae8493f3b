"""Each rule changes the best plan. Figures follow from the round numbers in `cases`."""

import pytest
from pytest import approx

import stochship
from tests.liner.cases import BACK, DOCK, TRADE, VESSEL, case, market, voyage

FAST = VESSEL | {"min_speed_kn": 8, "max_speed_kn": 12.5}
SPOT = {key: cell for key, cell in TRADE.items() if key != "relet_cost"} | {"contract": "spot"}
CLOSE = {
    "vessels": [VESSEL, VESSEL | {"vessel": "W"}],
    "voyages": [voyage("1", 0, 5), voyage("2", 1, 6)],
}


@pytest.fixture(params=["priced", "arcs"])
def best(request):
    def solve(**changes):
        result = stochship.solve(case(**changes), routes=request.param, gap=1e-7)
        assert result.status == "optimal"
        return result

    return solve


def by_voyage(result, field):
    return {sailing.voyage: getattr(sailing, field) for sailing in result.plan.voyages}


def test_a_vessel_sails_back_in_ballast_for_the_next_voyage(best):
    result = best()
    assert by_voyage(result, "start_day") == approx({"1": 0, "2": 22})
    assert result.expected_profit == approx(2 * 80_000 - 10_000)


def test_rule_1_a_window_that_closes_sooner_costs_a_voyage(best):
    result = best(voyages=[voyage("1", 0, 5), voyage("2", 15, 21.9, revenue=90_000)])
    assert by_voyage(result, "vessel") == {"1": "V", "2": None}
    assert result.expected_profit == approx(80_000 - 5_000)


def test_rule_1_port_days_delay_the_next_voyage(best):
    assert best(trades=[TRADE | {"port_days": 5.1}]).expected_profit == approx(75_000)


@pytest.mark.parametrize("opening", [{"open_port": "B"}, {"open_date": 5.1}])
def test_rule_2_a_vessel_that_opens_far_or_late_misses_the_first_voyage(best, opening):
    assert by_voyage(best(vessels=[VESSEL | opening]), "vessel") == {"1": None, "2": "V"}


def test_rule_2_a_canal_toll_can_rule_out_a_ballast_leg(best):
    distances = [{"from": "A", "to": "B", "nm": 2400, "canal_cost": 80_000}]
    assert best(distances=distances).expected_profit == approx(75_000)


def test_rule_3_each_leg_gets_its_cheapest_speed(best):
    result = best(
        vessels=[FAST | {"port_fuel_tpd": 3}], voyages=[voyage("1", 0, 0), voyage("2", 15, 21)]
    )
    # The 19 days at sea are shared by the cube roots of the legs' fuel.
    laden = 19 * 2 ** (1 / 3) / (1 + 2 ** (1 / 3))
    first, second = result.plan.voyages
    assert first.speed_kn == approx(100 / laden)
    assert (second.ballast_speed_kn, second.speed_kn) == approx((100 / (19 - laden), 8))
    fuel = 20_000 * (10 / laden) ** 2 + 10_000 * (10 / (19 - laden)) ** 2 + 20_000 * 0.8**2
    assert result.expected_profit == approx(200_000 - fuel - 2 * 600)


@pytest.mark.parametrize(("relet_cost", "sailed"), [(5_000, 0), (11_000, 1), (None, 2)])
def test_rule_4_the_relet_cost_decides_whether_a_losing_voyage_is_sailed(best, relet_cost, sailed):
    result = best(trades=[TRADE | {"revenue": 10_000, "relet_cost": relet_cost}])
    assert sum(sailing.vessel is not None for sailing in result.plan.voyages) == sailed
    assert len(result.plan.voyages) == 2


def test_rule_4_spot_voyages_are_skipped_and_capped(best):
    assert best(trades=[SPOT | {"revenue": 10_000}]).plan.voyages == ()
    assert best(trades=[SPOT]).expected_profit == approx(150_000)
    assert best(trades=[SPOT | {"max_voyages": 1}]).expected_profit == approx(80_000)


@pytest.mark.parametrize("gap", [{"min_gap_days": 4}, {"gap_factor": 4}])
def test_rule_5_spacing_delays_a_voyage(best, gap):
    assert by_voyage(best(**CLOSE), "start_day") == approx({"1": 0, "2": 1})
    assert by_voyage(best(**CLOSE, trades=[TRADE | gap]), "start_day") == approx({"1": 0, "2": 4})


@pytest.mark.parametrize(
    ("penalty", "profit"), [(None, 75_000), (1_000, 160_000 - 2_000), (50_000, 75_000)]
)
def test_rule_5_a_relet_keeps_the_spacing_unless_a_penalty_is_cheaper(best, penalty, profit):
    late = [vessel | {"open_date": 4} for vessel in CLOSE["vessels"]]
    trades = [TRADE | {"min_gap_days": 4, "gap_penalty": penalty}]
    result = best(vessels=late, voyages=CLOSE["voyages"], trades=trades)
    assert result.expected_profit == approx(profit)
    assert by_voyage(result, "vessel")["2"] is not None


def test_rule_6_a_docking_takes_the_place_of_a_voyage_and_burns_no_fuel(best):
    result = best(vessels=[VESSEL | DOCK | {"port_fuel_tpd": 5}])
    assert result.expected_profit == approx(80_000 - 1_000 - 5_000)
    assert [docking.vessel for docking in result.plan.dockings] == ["V"]


def test_rule_6_a_docking_may_come_last(best):
    result = best(vessels=[VESSEL | DOCK | {"dock_start": 30, "dock_end": 50}])
    assert result.plan.dockings[0].start_day == approx(44)
    assert result.expected_profit == approx(140_000)


def test_rule_7_only_listed_vessels_sail_a_trade(best):
    vessels, voyages = [VESSEL, VESSEL | {"vessel": "W", "sea_fuel_tpd": 30}], [voyage("1", 0, 5)]
    assert by_voyage(best(vessels=vessels, voyages=voyages), "vessel") == {"1": "V"}
    listed = best(vessels=vessels, voyages=voyages, trades=[TRADE | {"vessels": "W"}])
    assert by_voyage(listed, "vessel") == {"1": "W"}


def test_rule_8_a_shorter_way_reaches_the_next_voyage(best):
    ways = [{"trade": "AB", "way": "direct", "nm": 1920, "port_days": 1, "revenue": 85_000}]
    result = best(ways=ways, voyages=[voyage("1", 0, 5), voyage("2", 15, 20)])
    assert by_voyage(result, "way") == {"1": "direct", "2": None}
    assert result.expected_profit == approx(69_000 - 10_000 + 80_000)


def test_rule_9_a_losing_voyage_is_sailed_to_end_where_vessels_are_wanted(best):
    tables = {
        "trades": [TRADE, BACK | {"revenue": 12_000, "relet_cost": 0}],
        "voyages": [voyage("1", 0, 5), voyage("2", 10, 20, "BA")],
    }
    assert by_voyage(best(**tables), "vessel") == {"1": "V", "2": None}
    wanted = best(**tables, **market((1, 0)))
    assert by_voyage(wanted, "vessel") == {"1": "V", "2": "V"}
    assert wanted.expected_profit == approx(72_000)
