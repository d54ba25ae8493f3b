import pytest

from stochship.errors import InputError
from stochship.tramp.case import Handling
from stochship.tramp.reading import read_case

INSTANCE = """% ports
2
% vessels
1
% vessel, home, start, capacity (første)
1,2,12,500
% calls
2
% allowed
1,2
% calls
1,1,2,100,9000,0,48,24,96
2,2,1,200,8000,6,72,30,120
% travel
1,1,1,0,0
1,1,2,36,700
1,2,1,30,600
1,2,2,0,0
% port times
1,1,-1,-1,-1,-1
1,2,6,50,12,60
% EOF
"""


def read(tmp_path, text, encoding="latin-1"):
    (tmp_path / "small.txt").write_bytes(text.encode(encoding))
    return read_case(tmp_path / "small.txt")


@pytest.mark.parametrize(
    ("ending", "encoding"), [("\n", "latin-1"), ("\r\n", "utf-8-sig"), (" \r\n\r\n", "utf-16")]
)
def test_hours_become_days(tmp_path, ending, encoding):
    case = read(tmp_path, INSTANCE.replace("\n", ending), encoding)
    (vessel,), (barred, cargo) = case.vessels, case.cargoes
    assert (vessel.open_port, vessel.open_date, vessel.capacity_t) == ("2", 0.5, 500)
    assert vessel.legs.nm[0, 1] / (24 * vessel.speed_kn) == 1.5
    assert vessel.legs.canal_cost.tolist() == [[0, 700], [600, 0]]
    window = cargo.laycan_start, cargo.laycan_end, cargo.deliver_from, cargo.deliver_by
    assert (window, cargo.relet_cost) == ((0.25, 3, 1.25, 5), 8000)
    assert (barred.vessels, cargo.vessels) == (set(), {"1"})
    assert case.handling == {("1", "2"): Handling(0.25, 50, 0.5, 60)}


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("1,2,12,500", "1,3,12,500", "line 6 .*ports from 1 to 2"),
        ("1,2,12,500", "1,2,12", "line 6 .*Give 4 numbers"),
        ("36,700", "36,x", "line 16 .*not a whole number"),
        ("1,2,2,0,0\n", "", "line 17 .*It needs 4"),
        ("1,2,1,30", "1,1,2,30", "line 16 .*same ids"),
        ("6,72", "80,72", "line 13 .*closes before"),
        ("allowed\n1,2", "allowed\n1,1", "line 20 .*may carry call 1"),
        ("% ports\n2", "% ports\n99999999999", "It needs"),
        ("% port times\n", "", "This one has 7"),
    ],
)
def test_a_fault_names_its_line(tmp_path, old, new, says):
    with pytest.raises(InputError, match=says):
        read(tmp_path, INSTANCE.replace(old, new))
