import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import stochship
from tests.liner.cases import TRADE, VESSEL, case, tables, voyage


def test_solve_writes_a_plan_that_check_passes_until_it_is_edited(command, cases):
    folder = cases / "V6T3D60"
    solved = command("solve", folder, "--json", "plan.json")
    assert (solved.code, "Departures of each trade" in solved.out) == (0, True)
    plan = json.loads(Path("plan.json").read_text())
    assert (plan["kind"], plan["status"], plan["repositioning"]) == ("liner", "optimal", [])
    keys = {"voyage", "vessel", "way", "start_day", "speed_kn", "ballast_speed_kn"}
    assert [set(entry) for entry in plan["voyages"]] == [keys] * 10
    assert [set(entry) for entry in plan["dockings"]] == [
        {"vessel", "start_day", "ballast_speed_kn"}
    ]
    assert command("check", folder, "plan.json", "--json", "again.json").code == 0
    again = json.loads(Path("again.json").read_text())
    assert again["expected_profit"] == approx(plan["expected_profit"])
    Path("plan.json").write_text(json.dumps(plan | {"dockings": []}))
    broken = command("check", folder, "plan.json")
    assert (broken.code, "Rule 6, V06" in broken.out) == (1, True)


def test_a_spacing_that_cannot_be_met_exits_with_1_and_names_the_trade(command, cases):
    trades = Path(shutil.copytree(cases / "V6T3D60", "case"), "trades.csv")
    trades.write_text(trades.read_text().replace(",10.5,", ",30,"))
    ran = command("solve", "case")
    assert (ran.code, "Trade Santos-Rotterdam" in ran.err) == (1, True)


def test_the_template_solves_and_gives_a_report_and_a_workbook(command):
    assert command("new", "case.xlsx", "--kind", "liner").code == 0
    ran = command("value", "case.xlsx", "--report", "plan.html", "--xlsx", "plan.xlsx")
    assert (ran.code, "Warning" in ran.err, "EVPI" in ran.out) == (0, False, True), ran.err
    page = Path("plan.html").read_text("utf-8")
    assert page.count('class="window"') == 10 + 1  # one is in the legend
    assert page.count('class="spaced"') == 6 + 1
    assert page.count('class="docking"') == 1 + 1
    sheets = openpyxl.load_workbook("plan.xlsx").sheetnames
    assert {"summary", "voyages", "departures", "vessels", "value"} <= set(sheets)


def test_the_report_marks_a_short_gap_and_keeps_names_as_text(tmp_path):
    name = "<b>=1+1"
    made = case(
        vessels=[VESSEL | {"vessel": name}],
        trades=[TRADE | {"trade": name, "min_gap_days": 27, "gap_penalty": 100}],
        voyages=[voyage(name, 0, 5, name), voyage("2", 15, 25, name)],
    )
    result = stochship.solve(made)
    result.write_report(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert (page.count('class="short"'), "<b>" in page) == (2, False)
    departures = result.to_frames()["departures"]
    assert departures.loc[1, ["gap_days", "penalty"]].tolist() == approx([25, 200])


def test_a_sweep_shows_what_a_wider_spacing_costs():
    trades = [TRADE | {"gap_penalty": 1000, "min_gap_days": 1}]
    study = stochship.study_sweep(tables(trades=trades), vary={"trades.min_gap_days": [20, 30]})
    assert [row["expected_profit"] for row in study.rows] == approx([150_000, 145_000])
    assert [row["voyages_sailed"] for row in study.rows] == [2, 2]


@pytest.mark.parametrize("study", ["discount", "stability", "sample"])
def test_the_studies_of_tramp_cases_refuse_a_liner_case(command, study):
    ran = command("study", study, "V6T3D120")
    assert (ran.code, "tramp" in ran.err) == (2, True)
