"""A second process compiles what this one is about to need."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from stochship.runtime.compiling import jit

@jit
def twice(number):
    return 2 * number
"""
PROGRAM = """
import sys
from kernel import twice
from stochship.runtime.compiling_aside import compile_aside

sys.executable = sys.argv[1]
compile_aside((twice, (0.0,)))
print(twice(2.5), "numba" in sys.modules)
"""


@pytest.mark.parametrize(("child", "here"), [(sys.executable, False), ("/nowhere/python", True)])
def test_it_compiles_here_only_if_the_other_process_fails(child, here, tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    environment = os.environ | {"STOCHSHIP_CACHE": str(tmp_path / "cache")}
    command = sys.executable, "-c", PROGRAM, child
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout.split() == ["5.0", str(here)], done.stderr
