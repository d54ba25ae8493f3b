import json
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import stochship
from stochship.manual import updated


def read(name):
    return json.loads(Path(name).read_text("utf-8"))


@pytest.fixture
def folder(cases, tmp_path):
    return shutil.copytree(cases / "P3V2D60", tmp_path / "case")


def rewrite(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_a_solved_plan_is_written_and_replays(command, folder):
    for table in ("ports", "vessels", "distances"):
        rewrite(folder / f"{table}.csv", "Sines", "<b>Sines</b>")
    files = "--json", "plan.json", "--report", "plan.html", "--xlsx", "plan.xlsx"
    assert command("solve", folder, "--level", "speed", *files).code == 0
    plan, page = read("plan.json"), Path("plan.html").read_text("utf-8")
    assert (plan["kind"], plan["level"], plan["status"]) == ("inventory", "speed", "optimal")
    assert plan["true_cost"] < plan["bound"] <= plan["cost"]
    keys = {"action", "port", "tonnes", "start_day", "speed_kn"}
    assert plan["routes"][0]["calls"][-1].keys() == keys
    assert page.count("<title>Maximum ") == 3 and "16.2 kn</text>" in page
    assert "&lt;b&gt;Sines" in page and "<b>" not in page
    assert {"summary", "cost", "calls", "tanks", "stocks"} <= set(
        openpyxl.load_workbook("plan.xlsx").sheetnames
    )
    checked = command("check", folder, "plan.json")
    assert checked.code == 0
    assert f"breaks no rule. Cost {plan['cost']:,.2f}" in checked.out

    plan["routes"][0]["calls"].pop()
    Path("short.json").write_text(json.dumps(plan), "utf-8")
    checked = command("check", folder, "short.json", "--report", "short.html")
    assert checked.code == 1 and "Rule 1: " in checked.out


def test_one_command_compares_the_levels(command, folder):
    ran = command("levels", folder, "--json", "levels.json")
    levels = read("levels.json")["levels"]
    assert [each["level"] for each in levels] == ["fixed", "speed", "load", "joint"]
    assert levels[3]["saving"] == pytest.approx(1 - levels[3]["cost"] / levels[0]["cost"])
    assert f"{levels[3]['saving']:.1%}" in ran.out


@pytest.mark.parametrize("name", ["mine.xlsx", "mine"])
def test_the_template_solves(command, name):
    assert command("new", name, "--kind", "inventory").code == 0
    ran = command("solve", name, "--level", "fixed")
    assert ran.code == 0 and "2027-03-" in ran.out
    assert "Warning" not in ran.err


def test_data_frames_are_a_case(folder):
    frames = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    result = stochship.solve(frames, level="fixed")
    assert result.to_frames()["cost"]["amount"].iloc[-1] == pytest.approx(1_647_426, abs=1)


def test_no_plan_is_exit_code_1(command, folder):
    rewrite(folder / "ports.csv", "-5700,68000", "-5700,21400")
    ran = command("solve", folder)
    assert ran.code == 1 and "Sines runs dry on day 2.0" in ran.err


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("ports", "-4800,68000", "-4800,168000", "ports.csv, row 3, column stock_max_t"),
        ("ports", "90000,4", "90000,4.5", "row 3, column max_calls: Give a whole number"),
        ("ports", "90000,4", ",4", "row 3, column handling_rate_tpd"),
        ("vessels", "140000,70000", "140000,170000", "vessels.csv, row 3, column capacity_t"),
        ("vessels", "V2,Sines", "V2,Sinnes", "Did you mean"),
        ("settings", "horizon_days,60\n", "", "horizon_days"),
    ],
)
def test_bad_tables_say_where(command, folder, table, old, new, message):
    rewrite(folder / f"{table}.csv", old, new)
    ran = command("solve", folder)
    assert ran.code == 2 and message in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve C9V3B4 --level fixed", "is for inventory cases"),
        ("levels C9V3B4", "has no levels"),
        ("value P4V2D60", "no uncertainty"),
        ("solve P4V2D60 --method ph", "does not apply"),
        ("solve P4V2D60 --checkpoint saved", "does not apply"),
        ("check P4V2D60 plan.json --scenarios 5", "does not apply"),
        ("study sweep P4V2D60 --vary settings.fuel_price=1 --risk 1", "does not apply"),
        ("solve P4V2D60 --scenarios 5", "does not apply"),
        ("solve P4V2D60 --routes alns", "enumerated or arcs"),
    ],
)
def test_options_of_another_kind_are_refused(command, arguments, message):
    ran = command(*arguments.split())
    assert ran.code == 2 and message in ran.err


def test_a_sweep_follows_the_cost_at_a_level(command, folder):
    vary = "--vary", "settings.fuel_price=500,700", "--level", "fixed", "--threads", 1
    ran = command("study", "sweep", folder, *vary, "--json", "sweep.json", "--checkpoint", "saved")
    assert ran.code == 0 and "Expected profit" not in ran.out
    sweep = read("sweep.json")
    assert sweep["level"] == "fixed"
    assert sweep["rows"][0]["cost"] == pytest.approx(1_647_426, abs=1)
    assert sweep["rows"][1]["effect"] == "up"


def test_the_manual_lists_every_column():
    page = (Path(__file__).parents[2] / "docs" / "inventory-tables.md").read_text("utf-8")
    assert page == updated(page, "inventory"), "Run python -m stochship.manual on it."
