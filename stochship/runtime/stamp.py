"""A digest of all that Numba builds into a kernel, which names the kernel's file on disk.

Numba's own cache watches only the kernel's file. But it also freezes the constants that a kernel
reads, the kernels that it calls and the order of a named tuple's fields, wherever they are defined.
"""

import hashlib
import sys
from collections.abc import Iterator
from enum import Enum, EnumType
from types import CodeType, ModuleType
from typing import get_args

import numpy as np

from stochship.runtime.untyped import NumbaObject

_LIBRARIES = {"numpy", "numba", *sys.stdlib_module_names}


def stamp(kernel: NumbaObject, signature: tuple = ()) -> str:
    """The same in every process. It reads values, so the kernel's module must have loaded."""
    parts = _describe((kernel, signature), [], set())
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:16]


def _describe(value: object, names: list[str], seen: set[object]) -> Iterator[str]:
    """`names` are those in the code that reads `value`, and so cover the attributes it takes."""
    if isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.strides}"
        yield hashlib.sha256(value.tobytes()).hexdigest()
    elif isinstance(value, tuple):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, np.generic):
        yield f"{value.dtype} {value.tobytes().hex()}"
    elif isinstance(value, int | float | complex | str | bytes | Enum | np.dtype | None):
        yield repr(value)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in _LIBRARIES and (value, *names) not in seen:
            seen.add((value, *names))
            yield from _describe(_named(vars(value), names), names, seen)
    else:
        yield getattr(value, "__name__", type(value).__name__)
        if hasattr(value, "py_func") or isinstance(value, type):
            if value not in seen:
                seen.add(value)
                yield from _definition(value, seen)
        else:  # Such as tuple[Stop, Stop] in an annotation.
            yield from _describe(get_args(value), names, seen)


def _definition(value: NumbaObject, seen: set[object]) -> Iterator[str]:
    """Of a kernel, an enum or a named tuple's class."""
    if isinstance(value, EnumType):
        yield repr(dict(value.__members__))
    elif hasattr(value, "_fields"):
        parts = value._fields, *value._field_defaults.values(), *value.__annotations__.values()
        yield from _describe(parts, [], seen)
    elif function := getattr(value, "py_func", None):
        yield f"{value.source_digest.hex()} {value.options}"
        names = list(_names(function.__code__))
        cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
        read = _named(function.__globals__, names), cells, function.__defaults__
        yield from _describe((*read, *function.__annotations__.values()), names, seen)


def _named(namespace: dict[str, object], names: list[str]) -> tuple[object, ...]:
    return tuple(namespace[name] for name in names if name in namespace)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
