"""Share work between this process and workers on the machine's other cores.

`multiprocessing` would either fork beside the solvers' threads or run the user's script again in
each worker. So a worker is a plain child that reads pickles from a pipe, and ends when it closes.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import IO, Any

# A worker takes about this long to start, so a study that is over sooner is better off without.
PATIENCE_SECONDS = 1.0

_BOOT = "import sys; sys.path[:] = sys.argv[1:]; import stochship.studies.cores as c; c.serve()"


class Crew:
    """This process and `size - 1` workers. `done(index, result)` is called here, one at a time."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        items: Sequence[Any],
        done: Callable[[int, Any], None],
        size: int,
    ) -> None:
        self.function, self.items, self.done, self.size = function, items, done, size
        self.waiting = deque(range(len(items)))
        self.unfinished = len(items)
        self.workers: list[subprocess.Popen[bytes]] = []
        self.lock = threading.Lock()
        self.over = threading.Event()
        self.error: Exception | None = None

    def run(self, halt: threading.Event) -> None:
        """Return when every item is done, or soon after `halt` is set."""
        packed = pickle.dumps(self.function)
        threads = [
            threading.Thread(target=self._employ, args=(packed,), daemon=True)
            for _ in range(self.size - 1)
        ]
        try:
            for thread in threads:
                thread.start()
            while self.unfinished and not self.error and not halt.is_set():
                if (index := self._take()) is None:
                    halt.wait(0.02)
                else:
                    self._keep(index, self.function(self.items[index]))
        finally:
            with self.lock:
                self.over.set()
            for worker in self.workers:
                worker.kill()
            for thread in (thread for thread in threads if thread.ident):
                thread.join()
        if self.error:
            raise self.error

    def _take(self) -> int | None:
        with self.lock:
            return self.waiting.popleft() if self.waiting else None

    def _keep(self, index: int, result: Any) -> None:
        with self.lock:
            self.done(index, result)
            self.unfinished -= 1

    def _employ(self, function: bytes) -> None:
        self.over.wait(PATIENCE_SECONDS)
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            with self.lock:
                if self.over.is_set() or not self.waiting:
                    return
                self.workers.append(worker := _start())
            with worker:
                assert worker.stdin and worker.stdout
                _send(worker.stdin, function)
                pickle.load(worker.stdout)
                self._feed(worker.stdin, worker.stdout)

    def _feed(self, orders: IO[bytes], replies: IO[bytes]) -> None:
        while (index := self._take()) is not None:
            try:
                _send(orders, pickle.dumps(self.items[index]))
                result = pickle.load(replies)
            except BaseException:
                # The worker has died. The leader does its item, and so meets any error itself.
                self.waiting.appendleft(index)
                raise
            try:
                self._keep(index, result)
            except Exception as error:
                self.error = error
                return


def _start() -> "subprocess.Popen[bytes]":
    # In a session of its own it gets no Ctrl-C from the terminal: the leader decides when it ends.
    return subprocess.Popen(
        [sys.executable, "-c", _BOOT, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"STOCHSHIP_MPI": "0"},
        start_new_session=True,
    )


def _send(pipe: IO[bytes], message: bytes) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """Be a worker: take a function, say that we are ready, then answer each item."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with os.fdopen(os.dup(0), "rb") as pipe:
                while True:
                    orders.put(pickle.load(pipe))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    function, reply = pickle.loads(orders.get()), None
    while True:
        pickle.dump(reply, replies)
        replies.flush()
        reply = function(pickle.loads(orders.get()))
