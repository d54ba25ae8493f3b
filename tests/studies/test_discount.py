from dataclasses import replace

import pytest

import stochship
from stochship.studies.discount import _row
from tests.studies.editing import edited

CASE = "C9V3B4"


def bought(result, port):
    calls = (call for route in result.plan.routes for call in route.calls)
    return sum(call.tonnes for call in calls if (call.action, call.port) == ("bunker", port))


def test_a_discount_is_a_solve_with_one_price_cut_and_fuel_price_held(tmp_path):
    study = stochship.study_discount(CASE, discount="10%", gap=0, threads=1)
    base = stochship.solve(CASE, gap=0)
    cut = "ports", lambda row: row["port"] == "Zhoushan" and {"bunker_price": 653 * 0.9}
    case = stochship.read_case(edited(tmp_path / "cut", cut))
    alone = stochship.solve(replace(case, fuel_price=base.case.fuel_price), gap=0)
    rows = {row["port"]: row for row in study.rows}
    row = rows["Zhoushan"]
    assert list(rows) == ["Fujairah", "Singapore", "Zhoushan", "Port Elizabeth"]
    assert row["gain"] == pytest.approx(alone.expected_profit - base.expected_profit)
    assert row["extra_tonnes"] == pytest.approx(
        bought(alone, "Zhoushan") - bought(base, "Zhoushan")
    )
    assert (row["effect"], row["extra_tonnes"] > 0) == ("up", True)
    assert (rows["Port Elizabeth"]["effect"], rows["Port Elizabeth"]["tonnes"]) == ("none", 0)
    study.write_report(tmp_path / "page.html")
    assert "10% off at Zhoushan" in (tmp_path / "page.html").read_text()


def test_a_search_that_stops_short_never_shows_a_discount_as_a_loss():
    port = stochship.read_case(CASE).port("Singapore")
    base = {"status": "feasible", "expected_profit": 1000, "objective": 1000, "bound": 1500}
    base |= {"bunkers": {"Singapore": 10}, "routes": {"V01": "C001"}}
    worse = base | {"objective": 900, "bunkers": {}, "routes": {"V01": "idle"}}
    row = _row(port, 5, 5.0, worse, base)
    assert (row["gain"], row["extra_tonnes"], row["plan_changed"]) == (50, 0, False)
    assert (row["gain_low"], row["gain_high"], row["effect"]) == (0, 500, "within gap")


def test_several_discounts_at_chosen_ports(command):
    ran = command("study", "discount", CASE, "--ports", "singapore", "--discount", "2%,20")
    assert (ran.code, "12.50" in ran.out, "20.00" in ran.out) == (0, True, True)
    assert "Fujairah" not in ran.out


@pytest.mark.parametrize(
    ("flag", "given", "words"),
    [
        ("--ports", "Singapor", "Did you mean Singapore?"),
        ("--ports", "Durban", "no port with a bunker_price"),
        ("--discount", "lots", "is no discount"),
        ("--discount", "120%", "more than the price"),
    ],
)
def test_a_mistake_is_explained(command, flag, given, words):
    ran = command("study", "discount", CASE, flag, given)
    assert (ran.code, words in ran.err) == (2, True), ran.err
