"""The Slurm scripts, with stand-ins for Slurm's commands."""

import os
import re
import subprocess

import pytest

from tests.runtime.launch import ROOT, run, said

WARM = """
import contextlib, importlib, io, json, pathlib, re, sys
import stochship
from stochship.cli import main
from stochship.runtime.stamp import _describe

with contextlib.redirect_stdout(io.StringIO()):
    codes = [main(line.split()) for line in sys.argv[1:]]
kernels, reached = [], set()
root = pathlib.Path(stochship.__file__).parent
for file in root.rglob("*.py"):
    module = ".".join(file.relative_to(root.parent).with_suffix("").parts)
    for name in re.findall(r"^@jit\\ndef (\\w+)", file.read_text(), re.M):
        kernels.append(getattr(importlib.import_module(module), name))
list(_describe(tuple(kernel for kernel in kernels if kernel.entries), [], reached))
print(json.dumps([codes, len(kernels), [k.__name__ for k in kernels if k not in reached]]))
"""


def test_the_set_up_compiles_every_kernel(tmp_path):
    script = (ROOT / "hpc/setup.sh").read_text().replace('"$scratch"', str(tmp_path))
    commands = re.findall(r"^warm (.*)", script, re.M)
    ((codes, kernels, missed),) = said(run(0, "-c", WARM, *commands))
    assert (set(codes), kernels > 10, missed) == ({0}, True, [])


@pytest.mark.parametrize(
    ("array", "requeued"),
    [({}, "70"), ({"SLURM_ARRAY_JOB_ID": "70", "SLURM_ARRAY_TASK_ID": "3"}, "70_3")],
)
def test_a_warned_job_requeues_only_itself(array, requeued, tmp_path):
    script = f"""
        source {ROOT}/hpc/job.sh
        scontrol() {{ echo "scontrol $*"; }}
        launch() {{ trap exit USR1; sleep 0.5; kill -USR1 $$; sleep 0.2; }}
        run_resumably out solve
    """
    env = os.environ | array | {"SLURM_JOB_ID": "70", "LAUNCH": "launch"}
    said = subprocess.run(["bash", "-c", script], cwd=tmp_path, env=env, capture_output=True)
    assert said.stdout.decode().splitlines()[-1] == f"scontrol requeue {requeued}"
