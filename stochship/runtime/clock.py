"""When to stop: a deadline, or a signal."""

import math
import threading
import time
from dataclasses import dataclass, field

from stochship.runtime.compiling import compile_seconds

OVERTIME = 0.7  # seconds, for a whole run


@dataclass(frozen=True)
class Clock:
    """`halt` is set on Ctrl-C or SIGTERM, and is shared with every part of this clock.

    Compiling moves the deadline back, or a first run would have no time left to plan. A solve
    that has no fair plan by then may take `overtime` seconds more. Its parts may not.
    """

    deadline: float = math.inf
    started: float = field(default_factory=time.monotonic)
    halt: threading.Event = field(default_factory=threading.Event)
    compiled: float = field(default_factory=compile_seconds)
    overtime: float = 0.0

    @classmethod
    def start(cls, seconds: float | None) -> "Clock":
        return cls(math.inf if seconds is None else time.monotonic() + seconds)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        deadline = self.deadline + compile_seconds() - self.compiled
        return 0.0 if self.halt.is_set() else max(0.0, deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.left <= 0

    def part(self, share: float, at_least: float = 0.0) -> "Clock":
        """A clock for one step, with this share of the time that is left, or `at_least` seconds."""
        return self.within(max(self.left * share, at_least))

    def in_overtime(self) -> "Clock":
        return Clock(time.monotonic() + self.overtime, self.started, self.halt)

    def within(self, seconds: float) -> "Clock":
        """A clock for one step, with this many seconds or the time that is left."""
        return Clock(time.monotonic() + min(seconds, self.left), self.started, self.halt)
