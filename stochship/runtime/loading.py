"""Make a kernel's machine code callable, without importing Numba, which takes most of a second.

The code calls into two of Numba's C extensions, to allocate arrays and the like. They load alone.
"""

import ctypes
import importlib.machinery
import importlib.util
import pickle
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple, NoReturn

import llvmlite.binding as llvm
import numpy as np

from stochship.runtime.codegen import target_machine

ENTRY = "stochship_entry"

_C, _FORTRAN, _WRITEABLE = 0x1, 0x2, 0x400  # NumPy's flags
_FLAGS = _C | _FORTRAN | _WRITEABLE
_LAYOUTS = {
    order | writeable: (layout, not writeable)
    for order, layout in enumerate("ACFC")
    for writeable in (0, _WRITEABLE)
}
_Entry = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.py_object, ctypes.py_object)


class MachineCode(NamedTuple):
    """Object files that define ENTRY, and the Python objects from which it builds its result."""

    objects: tuple[bytes, ...]
    constants: tuple
    needs: tuple[str, ...]  # symbols of Python, Numba and the C library


def signature_of(values: tuple) -> tuple:
    """The tuple's class, and then the type of each value: all that the machine code assumes.

    An array's is its dtype, its dimensions, and its layout with whether it is read-only.
    """
    return type(values), *[
        (value.dtype, value.ndim, _LAYOUTS[value.flags.num & _FLAGS])
        if isinstance(value, np.ndarray)
        else signature_of(value)
        if isinstance(value, tuple)
        else float
        if isinstance(value, float)  # NumPy's too, or it would compile a copy
        else type(value)
        for value in values
    ]


def load(code: MachineCode) -> Callable[[tuple], object]:
    """A function of the tuple of arguments."""
    _add_symbols()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    # LLVM would take a missing symbol's address for 0, and crash at the call.
    if missing := [name for name in code.needs if not llvm.address_of_symbol(name)]:
        raise ImportError(f"A compiled kernel needs {', '.join(missing)}, which is not loaded.")
    for data in code.objects:
        engine.add_object_file(llvm.ObjectFileRef.from_data(data))
    engine.finalize_object()
    entry = _Entry(engine.get_function_address(ENTRY))
    engine.detach()  # The code is never freed, since a thread may be running it at exit.
    return partial(entry, code.constants)


def pack(*values: object) -> tuple:
    return values


def raise_pickled(pickled: bytes) -> NoReturn:
    """Raise what a kernel raised."""
    error, arguments, _ = pickle.loads(pickled)
    raise error(*arguments or ())


def numba_folder() -> Path:
    spec = importlib.util.find_spec("numba")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("No module named 'numba'", name="numba")
    return Path(spec.origin).parent


@cache
def _add_symbols() -> None:
    """Under the names that Numba gives them."""
    if sys.platform != "linux":  # Elsewhere Numba also supplies functions of the C library.
        importlib.import_module("numba.core.registry").cpu_target.target_context.refresh()
    runtime = _extension("numba.core.runtime._nrt_python")
    runtime.memsys_use_cpython_allocator()
    for name, address in runtime.c_helpers.items():
        llvm.add_symbol(name if name.startswith("_") else f"NRT_{name}", address)
    for name, address in _extension("numba._helperlib").c_helpers.items():
        llvm.add_symbol(f"numba_{name}", address)


def _extension(name: str) -> ModuleType:
    if "numba" in sys.modules:
        return importlib.import_module(name)
    folder = numba_folder().joinpath(*name.split(".")[1:-1])
    spec = importlib.machinery.PathFinder.find_spec(name, [str(folder)])
    if spec is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)
    module = importlib.util.module_from_spec(spec)
    sys.modules.pop(name, None)  # Or a later import of Numba would not bind it to its package.
    return module
