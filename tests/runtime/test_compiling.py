"""A kernel on disk is used again until something that was built into it changes."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import stochship
from stochship.runtime.compiling import jit
from stochship.runtime.loading import MachineCode, load
from stochship.runtime.stamp import stamp

CONSTANTS = """
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from stochship.runtime.compiling import jit

class Grade(IntEnum):
    HEAVY = 1

class Window(NamedTuple):
    opens: float; closes: float

class Stop(NamedTuple):
    window: Window

class Limits(NamedTuple):
    most: int = 4

SCALAR, PAIR, TABLE, INDEX, LIMITS = 2, (3, 0.5), np.zeros(5000), np.int32, Limits(7)
ROW = np.dtype([("day", "f8")])
DOTTED, BASE, UNUSED = 11, 13, 17

@jit
def inner():
    return 19
"""
KERNEL = """
import numpy as np
import constants
from constants import INDEX, LIMITS, PAIR, ROW, SCALAR, TABLE, Grade, Limits, Stop
from stochship.runtime.compiling import jit

@jit
def small():
    return SCALAR + DERIVED

@jit
def large(stop: Stop):
    np.zeros(1, INDEX), np.zeros(1, ROW), Limits(), Grade.HEAVY, stop.window.opens
    return small() + PAIR[0] + TABLE[2500] + LIMITS.most + constants.DOTTED + constants.inner()

DERIVED = 2 * constants.BASE
"""
# A kernel that comes from the cache needs no Numba.
CALL = "import sys, kernel; print(kernel.small(), int('numba' not in sys.modules))"


@pytest.fixture
def value_and_cache_hits(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)

    def run(constants=CONSTANTS, first="", **variables):
        (tmp_path / "constants.py").write_text(constants)
        script = f"{first}\n{CALL}"
        variables |= {
            "STOCHSHIP_CACHE": str(tmp_path / "cache"),
            "PYTHONPATH": str(Path(stochship.__file__).parents[1]),
            "PYTHONHASHSEED": "random",
        }
        command, env = [sys.executable, "-B", "-c", script], os.environ | variables
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True).split()

    return run


def test_editing_an_imported_constant_recompiles_the_kernel(value_and_cache_hits):
    assert value_and_cache_hits() == ["28", "0"]
    assert value_and_cache_hits() == ["28", "1"]
    assert value_and_cache_hits(CONSTANTS.replace("= 2,", "= 5,")) == ["31", "0"]


def test_a_full_or_damaged_cache_only_costs_a_compile(value_and_cache_hits, tmp_path, capfd):
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    assert value_and_cache_hits(first=full_disk) == ["28", "0"]
    assert "set STOCHSHIP_CACHE" in capfd.readouterr().err
    assert value_and_cache_hits() == ["28", "0"]
    (file,) = tmp_path.glob("cache/kernels/*/*")
    file.write_bytes(file.read_bytes()[:500] + bytes(500) + file.read_bytes()[1000:])
    assert value_and_cache_hits() == ["28", "0"]
    assert value_and_cache_hits(NUMBA_CPU_NAME="generic") == ["28", "0"]
    assert len(list(tmp_path.glob("cache/kernels/*"))) == 2
    assert value_and_cache_hits() == ["28", "1"]


@pytest.fixture
def stamp_with(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "kernel.py").write_text(KERNEL)

    def load(constants):
        (tmp_path / "constants.py").write_text(constants)
        namespace = {}
        exec(compile(KERNEL, tmp_path / "kernel.py", "exec"), namespace)
        del sys.modules["constants"]
        return stamp(namespace["large"])

    return load


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("= 2,", "= 2.0,"),
        ("(3, 0.5)", "(4, 0.5)"),
        ("np.zeros(5000)", "np.eye(1, 5000, 2500)[0]"),
        ("np.int32", "np.int64"),
        ('"f8"', '"f4"'),
        ("Limits(7)", "Limits(8)"),
        ("int = 4", "int = 5"),
        ("opens: float; closes: float", "closes: float; opens: float"),
        ("HEAVY = 1", "HEAVY = 2"),
        ("= 11", "= 12"),
        (", 13", ", 14"),
    ],
)
def test_the_stamp_follows_each_kind_of_constant(stamp_with, old, new):
    # With no kernel in the edited file, its text is no part of the stamp.
    plain = CONSTANTS.replace("@jit", "")
    assert stamp_with(plain) == stamp_with(plain.replace(", 17", ", 18"))
    assert stamp_with(plain) != stamp_with(plain.replace(old, new))


def test_the_stamp_follows_a_kernel_called_through_its_module(stamp_with):
    assert stamp_with(CONSTANTS) == stamp_with(CONSTANTS)
    assert stamp_with(CONSTANTS) != stamp_with(CONSTANTS.replace("return 19", "return 20"))


class Pair(NamedTuple):
    first: np.ndarray
    count: int


@jit
def summed(pair, scale=1.0):
    if pair.count < 0:
        raise ValueError("It is negative.")
    return Pair(np.cumsum(pair.first) * scale, pair.count + 1), pair.first[1:]


@pytest.mark.parametrize("given", [np.arange(6.0), np.arange(12.0)[::2], np.arange(6)])
def test_values_cross_to_a_kernel_and_back(given):
    (sums, count), rest = summed(Pair(given, 3), scale=2.0)
    assert (sums.tolist(), count) == ((2 * given.cumsum()).tolist(), 4)
    assert rest.tolist() == given[1:].tolist() and not np.shares_memory(rest, given)


def test_a_kernels_error_and_a_bad_argument_are_raised():
    with pytest.raises(ValueError, match="It is negative"):
        summed(Pair(np.zeros(2), -1))
    with pytest.raises(OverflowError):
        summed(Pair(np.zeros(2), 2**70))
    with pytest.raises(TypeError, match="cannot take a list"):
        summed(Pair([1.0], 1))


def test_a_missing_symbol_is_an_error_and_no_crash():
    with pytest.raises(ImportError, match="needs no_such_function, which"):
        load(MachineCode((), (), ("PyErr_Occurred", "no_such_function")))
