"""Kernels: functions that are compiled at their first call, and kept on disk as machine code.

Only a run that compiles imports Numba. `lowering.py` turns a kernel into LLVM IR with it,
`codegen.py` turns that into machine code, and `loading.py` makes the code callable.
"""

import functools
import hashlib
import inspect
import logging
import math
import os
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from stochship.runtime.untyped import NumbaObject

if TYPE_CHECKING:
    from concurrent.futures import Future

    from stochship.runtime.loading import MachineCode

Function = TypeVar("Function", bound=Callable[..., object])

_spans: list[list[float]] = []  # when each compilation began, and ended if it has
_preparing = threading.RLock()
elsewhere: dict[Path, "Future[MachineCode | None]"] = {}  # what another process is compiling


def compile_seconds() -> float:
    """How long this process has spent compiling. Time limits leave that out."""
    return sum(min(ended, time.monotonic()) - began for began, ended in _spans)


def jit(function: Function) -> Function:
    """A kernel. When Python calls it, it releases the GIL for other threads."""
    return _kernel(function)


def jit_lean(function: Function) -> Function:
    """A kernel that allocates nothing, so it can skip counting references to arrays."""
    return _kernel(function, _nrt=False)


def jit_reordered(function: Function) -> Function:
    """A lean kernel on finite numbers, whose sums may be taken in any order, several at once."""
    return _kernel(function, _nrt=False, fastmath=True)


def prepare(kernel: Callable[..., object], *arguments: object) -> None:
    """Load or compile now what this call would need."""
    if isinstance(kernel, Kernel):
        kernel.entry(arguments)


def _kernel(function: Function, **options: bool) -> Function:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return function
    return cast(Function, Kernel(function, options))


class Kernel:
    """Python may pass it numbers, arrays, and plain or named tuples of those, and get such back."""

    __name__: str

    def __init__(self, function: Callable[..., object], options: dict[str, bool]) -> None:
        from stochship.runtime.loading import signature_of

        functools.update_wrapper(self, function)
        self.py_func, self.options = function, options
        self.entries: dict[Hashable, Callable[[tuple], object]] = {}
        # Read now: by the first call, the file may no longer hold the code that was imported.
        self.source_digest = hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).digest()
        self._arity, self._signature_of = function.__code__.co_argcount, signature_of

    def __call__(self, *arguments: object, **named: object) -> object:
        if named or len(arguments) != self._arity:
            bound = inspect.signature(self.py_func).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        return self.entry(arguments)(arguments)

    def entry(self, arguments: tuple) -> Callable[[tuple], object]:
        """The machine code for arguments of these types."""
        signature = self._signature_of(arguments)
        if (entry := self.entries.get(signature)) is None:
            with _preparing:
                if (entry := self.entries.get(signature)) is None:
                    entry = self.entries[signature] = self._load(signature)
        return entry

    def _load(self, signature: tuple) -> Callable[[tuple], object]:
        from stochship.runtime import kernel_cache, loading

        path = kernel_cache.path_of(self, signature)
        if (code := kernel_cache.read(path)) is None:
            with _compiling():
                if not (code := elsewhere[path].result() if path in elsewhere else None):
                    from stochship.runtime.lowering import compile_kernel

                    code = compile_kernel(self, signature)
            kernel_cache.write(path, code)
        return loading.load(code)

    @functools.cached_property
    def _numba_type_(self) -> NumbaObject:
        """Numba asks for this when it meets the kernel in another."""
        from stochship.runtime.lowering import type_of_kernel

        return type_of_kernel(self)


@contextmanager
def _compiling() -> Iterator[None]:
    if not _spans:
        logging.getLogger("stochship").info(
            "Compiling the route engine. This happens once, and is no part of a time limit."
        )
    _spans.append([time.monotonic(), math.inf])
    try:
        yield
    finally:
        _spans[-1][1] = time.monotonic()
