from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

import pytest

import stochship
from tests.studies.editing import edited


def test_the_table_is_the_one_that_a_solve_samples(command, tmp_path):
    case = edited(tmp_path / "case")
    draw = "scenarios", case, "--count", 7, "--seed", 3, "--csv", case / "scenarios.csv"
    assert "--force" in command(*draw).err
    ran = command(*draw, "--force", "--report", "tree.html")
    written = stochship.read_case(case)
    sampled = stochship.solve(replace(written, scenarios=()), scenarios=7, seed=3).plan.sampled
    assert (ran.code, written.scenarios, written.warnings) == (0, sampled, ())
    assert "S7  14.3%  Gulf" in ran.out
    assert "Gulf: vessels wanted" in Path("tree.html").read_text()


def test_no_other_table_is_overwritten(command, tmp_path):
    case = edited(tmp_path / "case")
    ran = command("scenarios", case, "--csv", case / "ports.csv", "--force")
    assert (ran.code, "this command reads it" in ran.err) == (2, True)


def test_fuel_prices_vary_around_the_usual_one(tmp_path):
    study = stochship.sample_scenarios("C9V3B4", count=3000, fuel_spread=0.3)
    case = edited(tmp_path / "case")
    study.write_csv(case / "scenarios.csv")
    factors = [scenario.fuel_price_factor for scenario in stochship.read_case(case).scenarios]
    assert (fmean(factors), stdev(factors)) == pytest.approx((1, 0.3), abs=0.02)
    assert "and 2,970 more" in str(study)


def test_a_case_without_regions_has_no_scenarios(command):
    ran = command("scenarios", "north-sea")
    assert (ran.code, "Add a regions table" in ran.err) == (2, True)
