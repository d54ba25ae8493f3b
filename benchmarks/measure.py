"""Run a command in a child process, measure it, and print the figures as a Markdown table."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

STOCHSHIP = (sys.executable, "-c", "from stochship.cli import main; main()")


@dataclass(frozen=True)
class Run:
    """`json` is None if the command wrote none. `megabytes` is its largest process at its peak."""

    json: Any
    seconds: float
    cpu_seconds: float
    megabytes: float
    exit_code: int
    output: str


def stochship(*arguments: object, kill_after: float | None = None) -> Run:
    """Run `stochship ARGUMENTS --json FILE`."""
    return run(*STOCHSHIP, *arguments, kill_after=kill_after)


def run(*command: object, kill_after: float | None = None) -> Run:
    """Run `COMMAND --json FILE`. The time includes starting Python and reading the input."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        answer = Path(folder, "answer.json")
        words = [*map(str, command), "--json", str(answer)]
        started = time.perf_counter()
        child = subprocess.Popen(words, stdout=output, stderr=subprocess.STDOUT)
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
            json=json.loads(answer.read_text(encoding="utf-8")) if answer.exists() else None,
            seconds=seconds,
            cpu_seconds=usage.ru_utime + usage.ru_stime,
            megabytes=usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
            exit_code=child.returncode,
            output=output.read().decode(errors="replace"),
        )


def warm_up() -> None:
    """Compile the engine, so that no measured run pays for it."""
    for routes in ("auto", "alns"):
        done = stochship("solve", "C9V3B4", "--routes", routes, "--time-limit", 2)
        if done.exit_code:
            sys.exit(done.output)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as it comes, so that `rows` can be a generator of long runs."""
    print(_line(header), _line(["---"] * len(header)), sep="\n", flush=True)
    for row in rows:
        print(_line(row), flush=True)


def _line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"
