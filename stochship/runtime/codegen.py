"""LLVM IR to machine code, in other processes, while this one lowers the next kernel.

Those processes run this file as a script, so it imports nothing of the package.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache

import llvmlite.binding as llvm

Emitted = tuple[bytes, set[str]]  # an object file, and the symbols that it needs

_WORKERS = 2  # Lowering cannot keep more busy.


@cache
def processor() -> tuple[str, str, str]:
    """The triple, name and features of the processor to compile for."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    if name := os.environ.get("NUMBA_CPU_NAME"):
        return llvm.get_process_triple(), name, ""
    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell them on every system.
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> llvm.TargetMachine:
    triple, name, features = processor()
    target = llvm.Target.from_triple(triple)
    reloc = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(name, features, 2, reloc, "jitdefault", jit=True)


def emit(texts: list[str], exported: str) -> Emitted:
    """Link these modules and optimise them as one. The object file defines only `exported`."""
    machine, context = target_machine(), llvm.create_context()
    module, *others = (llvm.parse_assembly(text, context) for text in texts)
    for other in others:
        module.link_in(other)
    for value in (*module.functions, *module.global_variables):
        # Numba's pass finds reference counts by the names and arguments of their functions.
        if not value.is_declaration and value.name != exported:
            value.linkage = "linkonce_odr" if value.name.startswith("NRT_") else "internal"
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(2))
    first = llvm.create_new_module_pass_manager()
    first.add_global_dead_code_eliminate_pass()
    first.add_sroa_pass()
    first.add_instruction_combine_pass()
    first.add_simplify_cfg_pass()
    first.add_refprune_pass()
    first.run(module, builder)
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(2))
    second = builder.getModulePassManager()
    second.add_refprune_pass()
    second.run(module, builder)
    values = (*module.functions, *module.global_variables)
    if any(value.name.startswith("numba.dynamic.globals") for value in values):
        raise TypeError("A kernel cannot read a large array or a Python object as a constant.")
    needs = {value.name for value in values if value.is_declaration}
    return machine.emit_object(module), {name for name in needs if not name.startswith("llvm.")}


class Emitters:
    """Runs `emit` in other processes, or in this one if they cannot start or are ended."""

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(_WORKERS)
        self._own = threading.local()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def submit(self, texts: list[str], exported: str) -> Future[Emitted]:
        return self._threads.submit(self._emit, texts, exported)

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.kill()
        self._threads.shutdown()
        for process in self._processes:
            with suppress(OSError), process:
                process.kill()

    def _emit(self, texts: list[str], exported: str) -> Emitted:
        try:
            if not hasattr(self._own, "process"):
                self._own.process = subprocess.Popen(
                    [sys.executable or "", "-P", __file__],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # Ctrl-C is for the parent.
                )
                self._processes.append(self._own.process)
            pickle.dump((texts, exported), self._own.process.stdin)
            self._own.process.stdin.flush()
            return pickle.load(self._own.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            if self._closed:
                raise
            return emit(texts, exported)


if __name__ == "__main__":
    with suppress(EOFError):
        while True:
            pickle.dump(emit(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()
