"""The commands under a real mpiexec."""

import csv
import json
import re
import signal
from subprocess import TimeoutExpired

import pytest

import stochship
from benchmarks.cases import find
from tests.runtime.launch import STOCHSHIP, finish, run, start

BEST = 17_306_490.46


@pytest.fixture(scope="module", autouse=True)
def compiled():
    """Otherwise every rank would compile the engine for itself."""
    stochship.solve("C9V3B4", method="ef")


def test_two_ranks_hedge_and_print_once(tmp_path):
    flags = ("--method", "ph", "--json", "plan.json", "--log", "log.csv")
    job = run(2, *STOCHSHIP, "solve", "C30V10B10", *flags, cwd=tmp_path)
    assert job.returncode == 0, job.stderr
    assert job.stdout.count("Solved in") == 1
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert BEST * 0.999 <= plan["expected_profit"] <= BEST + 0.01 <= plan["bound"] + 0.02
    with (tmp_path / "log.csv").open() as log:
        iterations = [row["doing"] for row in csv.DictReader(log) if row["disagreement"]]
    assert "on 2 ranks" in iterations[0]
    hedging = plan["hedging"]
    assert hedging["iterations"] == len(iterations) > 1
    assert BEST * 0.999 <= hedging["objective"] <= BEST + 0.01 <= hedging["bound"] + 0.02


def test_two_ranks_share_the_tree_of_a_pool(tmp_path):
    flags = ("--gap", 0, "--threads", 1, "--json", "plan.json", "--log", "log.csv")
    job = run(2, *STOCHSHIP, "solve", find("C60V20B10"), *flags, cwd=tmp_path)
    assert job.returncode == 0, job.stderr
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert "choosing among" in (tmp_path / "log.csv").read_text()
    assert (plan["status"], round(plan["expected_profit"])) == ("optimal", 43_575_958)


def test_value_is_the_same_on_three_ranks(tmp_path):
    job = run(3, *STOCHSHIP, "value", "C9V3B4", "--gap", 0, "--json", "v.json", cwd=tmp_path)
    assert job.returncode == 0, job.stderr
    found = json.loads((tmp_path / "v.json").read_text())
    known = {"rp": 3061935.51, "ev": 3109448.7, "eev": 3040613.63, "ws": 3120284.66}
    assert {name: found[name] for name in known} == pytest.approx(known, abs=0.02)


def test_bad_input_is_told_once_with_its_exit_code(tmp_path):
    job = run(2, *STOCHSHIP, "solve", "nowhere", cwd=tmp_path)
    assert (job.returncode, job.stderr.count("Error:")) == (2, 1)


def test_sigterm_to_the_launcher_saves_and_exits(tmp_path, cases):
    case = tmp_path / "sampled"
    case.mkdir()
    for table in (cases.parents[1] / "scenarios" / "C30V10B10").glob("*.csv"):
        if table.stem != "scenarios":
            (case / table.name).write_bytes(table.read_bytes())
    flags = ("--scenarios", 2000, "--checkpoint", "saved", "--json", "v.json")
    job = start(2, *STOCHSHIP, "value", case, *flags, cwd=tmp_path)
    while not (tmp_path / "saved" / "value.json").exists():
        with pytest.raises(TimeoutExpired):
            job.wait(0.05)
    job.send_signal(signal.SIGTERM)
    assert finish(job).returncode == 0
    low, high = json.loads((tmp_path / "v.json").read_text())["intervals"]["ws"]
    assert high is None or low < high


def test_mpisppys_own_driver_runs_a_case(tmp_path):
    module = ("--module-name", "stochship.tramp.models.cylinders", "--case", "C9V3B4")
    flags = ("--EF", "--EF-solver-name", "appsi_highs")
    job = run(0, "-m", "mpisppy.generic_cylinders", *module, *flags, cwd=tmp_path)
    assert job.returncode == 0, job.stderr
    cost = re.search(r"EF objective: (\S+)", job.stdout)[1]
    assert float(cost) == pytest.approx(-3_061_935.51)
