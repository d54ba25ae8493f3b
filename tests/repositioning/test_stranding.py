"""A move to a hub that the vessel has no way to reach."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import stochship
from tests.liner import cases as liner
from tests.reference.cases import random_case
from tests.reference.fleet import best_routes
from tests.repositioning.tables import VESSEL, case
from tests.tramp.test_against_reference import assert_figures


def wanted_south(chance, **vessel):
    """X earns 900,000, but then V1 cannot reach the South. From its opening that costs 120,000."""
    scenarios = [
        {"scenario": "Calm", "probability": 1 - chance, "South": 0},
        {"scenario": "Boom", "probability": chance, "South": 1},
    ]
    made = case(vessels=[VESSEL | vessel], scenarios=scenarios)
    [ship] = made.vessels
    legs = replace(ship.legs, nm=np.where(ship.legs.nm == 1500, np.inf, ship.legs.nm))
    return replace(made, vessels=(replace(ship, legs=legs),))


@pytest.mark.parametrize("chance", [0.5, 0.001, 0.00001])
@pytest.mark.parametrize("method", ["auto", "ef"])
def test_however_unlikely_the_move_is_no_plan_needs_it(chance, method):
    result = stochship.solve(wanted_south(chance), method=method)
    assert (result.status, result.expected_profit) == ("optimal", approx(-120_000 * chance))


@pytest.mark.parametrize("chance", [0.5, 0.001])
def test_a_plan_that_needs_the_move_is_worth_no_sum(chance, tmp_path):
    result = stochship.value(wanted_south(chance))
    found, rp = result.figures, -120_000 * chance
    assert (found.rp, found.ev, found.eev, found.vss) == approx((rp, rp, rp, 0))
    assert found.ws == approx(rp + 900_000 * (1 - chance))
    assert (found.blind, found.repositioning, found.proven) == (-math.inf, math.inf, True)
    result.write_json(tmp_path / "value.json")
    written = json.loads((tmp_path / "value.json").read_text())
    assert (written["blind"], written["value_of_repositioning"]) == (None, None)
    assert "gains more than any sum" in " ".join(str(result).split())
    result.write_report(tmp_path / "value.html")
    result.write_xlsx(tmp_path / "value.xlsx")


def test_a_sliver_of_a_mean_target_counts():
    made = random_case(100053)
    assert_figures(made, [best_routes(made, vessel) for vessel in made.vessels])


@pytest.mark.parametrize("command", [stochship.solve, stochship.value])
def test_a_case_that_cannot_do_without_the_move_is_told_so(command):
    with pytest.raises(stochship.NoPlanError, match=r"V1 is needed in South.* from B to C"):
        command(wanted_south(0.001, open_port="B"))


def test_so_is_a_liner_case():
    made = liner.case(**liner.market((0, 1)))
    made = replace(made, legs=replace(made.legs, nm=np.where(made.legs.nm > 0, np.inf, 0)))
    with pytest.raises(stochship.NoPlanError, match=r"V is needed in East.* from A to B"):
        stochship.solve(replace(made, voyages=()))
