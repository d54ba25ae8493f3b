from pathlib import Path

import pytest

import stochship
from stochship.sea.gazetteer import locate
from stochship.tramp.generating import PORTS, generate_tables


def test_a_seed_gives_one_case():
    assert generate_tables(9, 3, 4, 5, 1) == generate_tables(9, 3, 4, 5, 1)
    assert generate_tables(9, 3, 4, 5, 1)["cargoes"] != generate_tables(9, 3, 4, 5, 2)["cargoes"]


def test_each_port_is_one_real_place():
    assert [name for name in PORTS if len(locate(name)) != 1] == []


@pytest.mark.parametrize("sizes", [(1, 1, 0, 0), (8, 2, 3, 4), (300, 90, len(PORTS), 50)])
def test_a_case_has_the_size_asked_for_and_reads_without_warnings(tmp_path, sizes):
    names = ("cargoes", "vessels", "bunker_ports", "scenarios")
    stochship.generate(tmp_path / "case", **dict(zip(names, sizes, strict=True)))
    case = stochship.read_case(tmp_path / "case")
    sellers = [port for port in case.ports if port.bunker_price]
    assert tuple(map(len, (case.cargoes, case.vessels, sellers, case.scenarios))) == sizes
    assert (case.warnings, sum(region.target for region in case.regions)) == ((), sizes[1])
    assert "This case is generated" in (tmp_path / "case" / "README.txt").read_text()


def test_a_generated_workbook_is_worth_solving(command):
    generate = "generate", "case.xlsx", "--cargoes", 10, "--vessels", 3, "--bunker-ports", 3
    assert command(*generate).code == 0
    result = stochship.solve("case.xlsx")
    assert (result.status, result.expected_profit > 0) == ("optimal", True)
    assert 0 < len(result.replay.left) < 10
    assert [command(*generate).code, command(*generate, "--force").code] == [2, 0]


@pytest.mark.parametrize("flags", ["--vessels 0", "--bunker-ports 500", "--seed -1"])
def test_an_impossible_size_writes_nothing(command, flags):
    assert (command("generate", "case", *flags.split()).code, Path("case").exists()) == (2, False)
