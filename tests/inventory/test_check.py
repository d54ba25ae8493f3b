from dataclasses import replace

import pytest

import stochship
from stochship.inventory.check import check
from stochship.inventory.plan import Call, Plan, Route

LOAD = Call("load", "Mine", 12_000, 1.0)
DISCHARGE = Call("discharge", "Mill", 12_000, 5.0, 12.0)


def plan(*calls, level="joint", other=()):
    return Plan((Route("A", calls), Route("B", other)), level)


def broken(case, *calls, **terms):
    return [str(breach) for breach in check(case, plan(*calls, **terms)).broken]


def with_port(case, name, **terms):
    ports = (replace(port, **terms) if port.name == name else port for port in case.ports)
    return replace(case, ports=tuple(ports))


def test_a_sound_plan_breaks_nothing(shuttle):
    assert broken(shuttle, LOAD, DISCHARGE) == []


def test_rule_1_names_the_tank_and_the_day(shuttle):
    assert broken(replace(shuttle, horizon_days=25)) == [
        "Rule 1: Mine overflows on day 20.00, and goes 5,000.0 t above its maximum of 40,000 t.",
        "Rule 1: Mill runs dry on day 8.00, and goes 17,000.0 t below its minimum of 2,000 t.",
    ]


def test_rule_1_holds_before_a_late_call(shuttle):
    [breach] = broken(shuttle, LOAD, replace(DISCHARGE, start_day=8.5))
    assert "Mill runs dry on day 8.00, and goes 500.0 t below" in breach


def test_rule_2_a_vessel_holds_its_capacity_and_no_less_than_nothing(shuttle):
    [over] = broken(shuttle, replace(LOAD, tonnes=20_001), DISCHARGE)
    assert over.startswith("Rule 2, A, call 1: has 20,001.0 t aboard")
    [short] = broken(shuttle, replace(LOAD, tonnes=11_999), DISCHARGE)
    assert short.startswith("Rule 2, A, call 2: discharges 12,000.0 t with 11,999.0 t aboard")


def test_rule_2_counts_what_is_aboard_at_the_start(shuttle):
    laden = replace(shuttle, vessels=tuple(replace(v, aboard_t=12_000) for v in shuttle.vessels))
    assert broken(laden, DISCHARGE) == []


def test_rule_2_a_call_waits_for_the_vessel(shuttle):
    assert "before day 1.000" in broken(shuttle, replace(LOAD, start_day=0.9), DISCHARGE)[0]
    assert "before day 4.100" in broken(shuttle, LOAD, replace(DISCHARGE, start_day=4.09))[0]


def test_rule_2_calls_in_a_row_differ(shuttle):
    again = Call("load", "Mine", 2_000, 2.2)
    assert broken(shuttle, LOAD, again, DISCHARGE) == [
        "Rule 2, A, call 2: calls at Mine twice in a row."
    ]


def test_rule_2_loads_only_at_producers(shuttle):
    wrong = broken(shuttle, LOAD, DISCHARGE, other=(Call("load", "Mill", 2_000, 7.0),))
    assert "Rule 2, B, call 1: loads at Mill, which consumes." in wrong


def test_rule_3_a_call_moves_enough_and_ends_by_the_horizon(shuttle):
    [small] = broken(shuttle, LOAD, DISCHARGE, Call("load", "Mine", 1_999, 10.0))
    assert small.startswith("Rule 3, A, call 3: moves 1,999.0 t")
    [late] = broken(shuttle, LOAD, DISCHARGE, Call("load", "Mine", 2_000, 19.95))
    assert late.startswith("Rule 3, A, call 3: ends on day 20.050")


def test_rule_3_the_rate_goes_on_through_a_call(shuttle):
    # The mill holds 5,000 t as the call starts, and uses 600 t before it ends.
    assert broken(with_port(shuttle, "Mill", stock_max_t=16_400), LOAD, DISCHARGE) == []
    assert "overflows" in broken(with_port(shuttle, "Mill", stock_max_t=16_399), LOAD, DISCHARGE)[0]


@pytest.mark.parametrize(("day", "sound"), [(1.3, False), (2.09, False), (2.1, True)])
def test_rule_4_a_port_rests_between_calls(shuttle, day, sound):
    found = broken(shuttle, LOAD, DISCHARGE, other=(Call("load", "Mine", 2_000, day),))
    assert [text[:17] for text in found] == ([] if sound else ["Rule 4, B, call 1"])


def test_rule_4_limits_the_calls(shuttle):
    case, extra = with_port(shuttle, "Mine", max_calls=1), Call("load", "Mine", 2_000, 10.0)
    assert broken(case, LOAD, DISCHARGE, extra) == ["Rule 4: Mine has 2 calls, over its most of 1."]


def test_rule_5_limits_the_speed(shuttle):
    [fast] = broken(shuttle, LOAD, replace(DISCHARGE, speed_kn=15.1))
    assert fast == "Rule 5, A, call 2: sails at 15.100 kn, outside 10 to 15 kn."
    assert "level fixed keeps the maximum" in broken(shuttle, LOAD, DISCHARGE, level="fixed")[0]


@pytest.mark.parametrize("level", ["fixed", "speed", "load", "joint"])
def test_rule_5_prices_fuel_by_speed_and_load(shuttle, level):
    replay = check(shuttle, plan(LOAD, replace(DISCHARGE, speed_kn=15.0), level=level))
    full = 2 * 24 * 1.25**3 * 500
    true = full * (16 / 24) ** (2 / 3)
    assert replay.true_cost == pytest.approx(2_000 + true)
    assert replay.cost == pytest.approx(2_000 + (full if level in ("fixed", "speed") else true))


def test_a_false_claim_is_noted_and_repriced(shuttle):
    result = stochship.check(shuttle, replace(plan(LOAD, DISCHARGE), cost=1.0, bound=1.0))
    assert result.cost > 2_000 and result.bound is None
    assert "states a cost of 1.00" in result.replay.notes[0]


def test_a_plan_for_another_case_is_bad_input(shuttle):
    with pytest.raises(stochship.InputError, match="Did you mean 'Mill'"):
        check(shuttle, plan(replace(DISCHARGE, port="Mil")))
