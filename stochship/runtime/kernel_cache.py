"""Compiled kernels on disk. Whatever cannot be read back is compiled again.

There is no index, and so no lock: each signature on each kind of processor has one file, which
opens with its checksum.
"""

import hashlib
import logging
import os
import pickle
import sys
from functools import cache
from pathlib import Path

import llvmlite
import numpy as np
from platformdirs import user_cache_path

from stochship.errors import InputError
from stochship.files import replacing
from stochship.runtime.codegen import processor
from stochship.runtime.loading import MachineCode, numba_folder
from stochship.runtime.stamp import stamp
from stochship.runtime.untyped import NumbaObject

_CHECKSUM = hashlib.sha256().digest_size
_COMPILER = "lowering.py", "entry.py", "codegen.py", "loading.py"


def path_of(kernel: NumbaObject, signature: tuple) -> Path:
    chosen = os.environ.get("STOCHSHIP_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    name = f"{kernel.__name__}-{_digest(kernel.__module__, stamp(kernel, signature))}"
    return Path(chosen or user_cache_path("stochship")) / "kernels" / _platform() / name


def read(path: Path) -> MachineCode | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    if stored[:_CHECKSUM] != hashlib.sha256(stored[_CHECKSUM:]).digest():
        return None
    return pickle.loads(stored[_CHECKSUM:])


def write(path: Path, code: MachineCode) -> None:
    compiled = pickle.dumps(code)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_bytes(hashlib.sha256(compiled).digest() + compiled)
    except (OSError, InputError):
        _warn(path.parent)


@cache
def _platform() -> str:
    """The processor and the compiler. The text of ours stands for the version of the format."""
    texts = [numba_folder() / "_version.py", *map(Path(__file__).with_name, _COMPILER)]
    versions = llvmlite.__version__, np.__version__, sys.implementation.cache_tag
    checked = os.environ.get("NUMBA_BOUNDSCHECK")
    return _digest(processor(), versions, checked, [text.read_bytes() for text in texts])


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


@cache
def _warn(folder: Path) -> None:
    logging.getLogger("stochship").warning(
        "The compiled engine cannot be kept in %s, so the next run compiles it again. "
        "Make room there, or set STOCHSHIP_CACHE to another folder.",
        folder,
    )
