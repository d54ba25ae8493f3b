"""Run a command in a child process, and measure it."""

import csv
import hashlib
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

ROOT = Path(__file__).resolve().parents[1]

# Between them, the solves of each kind compile its kernels.
_WARM_UPS = {
    "tramp": [("C9V3B4", "--routes", routes, "--time-limit", 2) for routes in ("auto", "alns")],
    "liner": [("V6T3D120", "--gap", 0.05)],
    "inventory": [("P4V2D60",)],
    "smps": [],
}


@dataclass(frozen=True)
class Run:
    """`json` is empty if the command wrote none. `megabytes` is its largest process at its peak."""

    json: dict
    seconds: float
    cpu_seconds: float
    megabytes: float
    exit_code: int
    output: str

    def succeeded(self) -> "Run":
        """A solve succeeds only with a plan that has passed the checker."""
        if self.exit_code:
            sys.exit(f"A run stopped with exit code {self.exit_code}.\n{self.output}")
        return self

    @property
    def objective(self) -> float:
        return self.json["cost" if self.json.get("kind") == "inventory" else "expected_profit"]

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.json["bound"])


@dataclass(frozen=True)
class Checkout:
    """A copy of the repository, whose command line runs on this Python's packages."""

    root: Path

    def stochship(self, *arguments: object, ranks: int = 1, kill_after: float | None = None) -> Run:
        """Run `stochship ARGUMENTS`, and again if it spent time compiling."""
        launcher = ["mpiexec", "-n", ranks] if ranks > 1 else []
        # Without -P, a package in the working directory would come before PYTHONPATH.
        command = *launcher, sys.executable, "-P", "-m", "stochship", *arguments
        done = run(*command, environment=self._environment(), kill_after=kill_after)
        if "Compiling" in done.output:
            done = run(*command, environment=self._environment(), kill_after=kill_after)
        return done

    def first_run(self, *arguments: object) -> Run:
        """With no kernels compiled."""
        with tempfile.TemporaryDirectory() as empty:
            environment = self._environment() | {"STOCHSHIP_CACHE": empty}
            return run(sys.executable, "-P", "-m", "stochship", *arguments, environment=environment)

    def logged(self, *arguments: object, ranks: int = 1) -> tuple[Run, list[dict[str, str]]]:
        """A run that succeeded, with the rows of its iteration log."""
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log.csv")
            done = self.stochship(*arguments, "--log", log, ranks=ranks).succeeded()
            return done, list(csv.DictReader(log.read_text("utf-8-sig").splitlines()))

    def _environment(self) -> dict[str, str]:
        kept = user_cache_path("stochship") / "checkouts"
        # Python's bytecode is kept too, so that both sides start alike, and neither is written to.
        environment = os.environ | {
            "PYTHONPATH": str(self.root),
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": str(kept / "bytecode"),
        }
        if self.root != ROOT:
            name = hashlib.sha256(bytes(self.root)).hexdigest()[:16]
            environment["STOCHSHIP_CACHE"] = str(kept / name)
        return environment


HERE = Checkout(ROOT)


@cache
def warm_up(checkout: Checkout, kind: str) -> None:
    """Compile the kernels, so that no measured run pays for that."""
    for arguments in _WARM_UPS[kind]:
        checkout.stochship("solve", *arguments).succeeded()


def run(
    *command: object, environment: Mapping[str, str] | None = None, kill_after: float | None = None
) -> Run:
    """Run `COMMAND --json FILE`. The time includes starting Python and reading the input."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        answer = Path(folder, "answer.json")
        words = [*map(str, command), "--json", str(answer)]
        started = time.perf_counter()
        child = subprocess.Popen(words, stdout=output, stderr=subprocess.STDOUT, env=environment)
        timer = threading.Timer(kill_after or threading.TIMEOUT_MAX, child.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)  # Popen.wait gives no peak memory
        finally:
            timer.cancel()
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(
            json=json.loads(answer.read_text("utf-8")) if answer.exists() else {},
            seconds=seconds,
            cpu_seconds=usage.ru_utime + usage.ru_stime,
            megabytes=usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
            exit_code=child.returncode,
            output=output.read().decode(errors="replace"),
        )


def relative_gap(objective: float, bound: float | None) -> float | None:
    return None if bound is None else abs(bound - objective) / max(abs(objective), 1)


def percent(gap: float | None, digits: int = 3) -> str:
    return "no bound" if gap is None else f"{gap:.{digits}%}"


def widest(gaps: Sequence[float | None]) -> float | None:
    return None if None in gaps else max(gaps, default=None)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as it comes, so that `rows` can be a generator of long runs."""
    print(line(header), line(["---"] * len(header)), sep="\n", flush=True)
    for row in rows:
        print(line(row), flush=True)


def line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"
