"""Numba as a front end: it types kernels and lowers them to LLVM IR, and no more.

Left alone, Numba optimises and emits each function, and then again inside every caller above it.
Here a large kernel is emitted once, as a unit that its callers link to, with the small ones that it
calls. This module and `entry.py` rely on Numba's internals, so pyproject.toml bounds its version.
"""

import gc
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import cached_property
from types import SimpleNamespace

import llvmlite.binding as llvm
import numpy as np
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.runtime import rtsys
from numba.np.numpy_support import from_dtype

from stochship.runtime.codegen import Emitted, Emitters
from stochship.runtime.entry import Entry
from stochship.runtime.loading import ENTRY, MachineCode
from stochship.runtime.untyped import NumbaObject

_UNIT_BYTES = (
    1500  # of bytecode, with the callees that are in no unit. LLVM inlines nothing so big.
)
_OPTIONS = {
    "nopython": True,
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def compile_kernel(kernel: NumbaObject, signature: tuple) -> MachineCode:
    with global_compiler_lock, _front_end_only() as emitters:
        dispatcher, arguments = kernel._numba_type_.dispatcher, tuple(_numba_type(signature))
        dispatcher.compile(arguments)
        compiled = dispatcher.overloads[arguments]
        entry = Entry(compiled)
        library = _Library(cpu_target.target_context.codegen(), ENTRY)
        library.add_ir_module(entry.module)
        library.add_linking_library(compiled.library)
        library.add_linking_library(rtsys.library)
        library.symbol = ENTRY
        units = list(filter(_is_unit, _reach(library, set(), through_units=True)))
        emitting = [unit.emit(emitters) for unit in units]
        objects, needs = zip(*(each.result() for each in emitting), strict=True)
        outside = set().union(*needs) - {unit.symbol for unit in units}
        return MachineCode(objects, tuple(entry.constants), tuple(sorted(outside)))


def type_of_kernel(kernel: NumbaObject) -> NumbaObject:
    dispatcher = _Dispatcher(kernel.py_func, targetoptions=_OPTIONS | kernel.options)
    kernel.dispatcher = dispatcher  # The type's own reference is weak.
    return types.Dispatcher(dispatcher)


def _numba_type(signature: NumbaObject) -> NumbaObject:
    """Of a part of what `loading.signature_of` returns."""
    match signature:
        case (np.dtype() as dtype, dimensions, (layout, readonly)):
            return types.Array(from_dtype(dtype), dimensions, layout, readonly=readonly)
        case (tuple_class, *items):
            return types.BaseTuple.from_types([_numba_type(item) for item in items], tuple_class)
    if signature is type(None):
        return types.none
    for number in (bool, int, float):
        if issubclass(signature, number):
            return from_dtype(np.dtype(number))
    if issubclass(signature, np.number | np.bool_):
        return from_dtype(np.dtype(signature))
    raise TypeError(f"A kernel cannot take a {signature.__name__} from Python.")


class _Library(JITCodeLibrary):
    """One function's IR. It is a unit if it has a `symbol`."""

    emitters: Emitters | None = None  # while a kernel is compiled

    def __init__(self, codegen: NumbaObject, name: str) -> None:
        super().__init__(codegen, name)
        self.modules: list[NumbaObject] = []
        self.symbol, self.size = "", 0
        self._emitted: Future[Emitted] | None = None

    @cached_property
    def texts(self) -> list[str]:
        return [str(self.modules.pop()) for _ in range(len(self.modules))]

    def emit(self, emitters: Emitters) -> Future[Emitted]:
        before = self._emitted
        if before is None or (before.done() and (before.cancelled() or before.exception())):
            # Of an ordinary library, the linker keeps only what has been asked for before it.
            reached = _reach(self, set(), through_units=False)
            parts = sorted(reached, key=lambda part: not isinstance(part, _Library))
            before = emitters.submit([text for p in parts for text in _texts(p)], self.symbol)
        self._emitted = before
        return before

    # The rest stands in for Numba's methods.

    @property
    def codegen(self) -> NumbaObject:
        return SimpleNamespace(set_env=lambda *_: None)

    def add_ir_module(self, ir_module: NumbaObject) -> None:
        self.modules.append(ir_module)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _get_module_for_linking(self) -> NumbaObject:
        """For the program's own Numba code, which shares the likes of `np.zeros` with kernels."""
        return self._ordinary._get_module_for_linking()

    @cached_property
    def _ordinary(self) -> NumbaObject:
        library = JITCodeLibrary(self._codegen, self.name)
        for text in self.texts:
            library.add_llvm_module(llvm.parse_assembly(text))
        for linked in self._linking_libraries:
            library.add_linking_library(linked)
        return library


class _Dispatcher(CPUDispatcher):
    def get_call_template(self, args: NumbaObject, kws: NumbaObject) -> NumbaObject:
        """Or each literal argument would compile a copy of the callee."""
        plain = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), plain)

    def add_overload(self, cres: NumbaObject) -> None:
        super().add_overload(cres)
        library = cres.library
        if isinstance(library, _Library) and library.emitters:
            library.size = len(self.py_func.__code__.co_code)
            parts = _reach(library, set(), through_units=False)
            if sum(getattr(part, "size", 0) for part in parts) >= _UNIT_BYTES:
                library.symbol = cres.fndesc.mangled_name
                library.emit(library.emitters)


def _is_unit(library: NumbaObject) -> bool:
    return isinstance(library, _Library) and bool(library.symbol)


def _reach(library: NumbaObject, seen: set[object], through_units: bool) -> Iterator[NumbaObject]:
    seen.add(library)
    yield library
    if isinstance(library, _Library):  # Any other holds its callees.
        for linked in library._linking_libraries:
            if linked not in seen and (through_units or not _is_unit(linked)):
                yield from _reach(linked, seen, through_units)


def _texts(library: NumbaObject) -> list[str]:
    if isinstance(library, _Library):
        return library.texts
    return [str(library._get_module_for_linking())]


@contextmanager
def _front_end_only() -> Iterator[Emitters]:
    collecting = gc.isenabled()
    gc.disable()  # Numba makes millions of objects, and each collection walks them all.
    context = cpu_target.target_context
    context.refresh()  # This compiles Numba's runtime, which must be an ordinary library.
    context.codegen()._library_class = _Library
    _Library.emitters = emitters = Emitters()
    try:
        yield emitters
    finally:
        del context.codegen()._library_class
        _Library.emitters = None
        emitters.close()
        if collecting:
            gc.enable()
