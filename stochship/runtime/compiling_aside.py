"""Compile some kernels in a second process, while this one compiles the others."""

import pickle
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from threading import Thread

from stochship.runtime import kernel_cache
from stochship.runtime.child import DIED, Child
from stochship.runtime.compiling import Kernel, elsewhere
from stochship.runtime.loading import MachineCode, signature_of

_Job = tuple[str, str, tuple]  # a kernel's module and name, and a signature


def compile_aside(*calls: tuple[Callable[..., object], tuple]) -> None:
    """For kernels that will be called with such arguments, in this order. It returns at once."""
    jobs: dict[_Job, Future[MachineCode | None]] = {}
    for kernel, arguments in calls:
        signature = signature_of(arguments)
        if isinstance(kernel, Kernel) and signature not in kernel.entries:
            path = kernel_cache.path_of(kernel, signature)
            if not (path in elsewhere or path.exists()):
                jobs[kernel.__module__, kernel.__name__, signature] = elsewhere[path] = Future()
    if jobs:
        Thread(target=_ask_child, args=(jobs,), daemon=True).start()


def _ask_child(jobs: dict[_Job, Future[MachineCode | None]]) -> None:
    try:
        with suppress(*DIED), Child(quiet=True) as child:
            child.ask(pickle.dumps(_compile))
            for job, code in jobs.items():
                code.set_result(child.ask(pickle.dumps(job)))
    finally:
        for code in jobs.values():
            if not code.done():
                code.set_result(None)  # Its caller then compiles it.


def _compile(job: _Job) -> MachineCode:
    from stochship.runtime.lowering import compile_kernel

    kernel = getattr(import_module(job[0]), job[1])
    kernel_cache.write(kernel_cache.path_of(kernel, job[2]), code := compile_kernel(kernel, job[2]))
    return code
