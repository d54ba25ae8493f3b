"""The LLVM function through which Python calls a kernel.

Numba's own needs Numba at run time, and is often larger than the kernel. This one trusts the types,
which the signature has settled. It borrows the arrays, so no reference to them is ever counted.
"""

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.np.numpy_support import as_dtype

from stochship.runtime.loading import ENTRY, pack, raise_pickled
from stochship.runtime.untyped import NumbaObject

_INT = ir.IntType(32)


class Entry:
    """`module` defines ENTRY(constants, arguments), which takes two tuples."""

    def __init__(self, compiled: NumbaObject) -> None:
        self._context = context = compiled.target_context.subtarget(enable_nrt=True)
        self.module = context.create_module("entry")
        self.constants: list[object] = []
        pointer = context.get_value_type(types.pyobject)
        function = ir.Function(self.module, ir.FunctionType(pointer, [pointer] * 2), ENTRY)
        self._builder = builder = ir.IRBuilder(function.append_basic_block())
        self._python = python = context.get_python_api(builder)
        kernel = compiled.fndesc

        values = self._unbox_each(kernel.argtypes, function.args[1])
        with builder.if_then(python.c_api_error(), likely=False):  # An integer was too large.
            builder.ret(python.get_null_object())
        callee = context.declare_function(self.module, kernel)
        thread = python.save_thread()
        status, result = context.call_conv.call_function(
            builder, callee, kernel.restype, kernel.argtypes, values, attrs=("noinline",)
        )
        python.restore_thread(thread)
        with builder.if_then(status.is_error, likely=False):
            with builder.if_then(status.is_user_exc):
                text, size = cgutils.unpack_tuple(builder, builder.load(status.excinfoptr))[:2]
                pickled = python.bytes_from_string_and_size(
                    text, builder.sext(size, python.py_ssize_t)
                )
                self._call(raise_pickled, [pickled])
            builder.ret(python.get_null_object())
        boxed = self._box(kernel.restype, result)
        context.nrt.decref(builder, kernel.restype, result)
        builder.ret(boxed)

    def _unbox_each(self, kinds: NumbaObject, values: ir.Value) -> list[ir.Value]:
        item = self._python.tuple_getitem
        return [self._unbox(kind, item(values, at)) for at, kind in enumerate(kinds)]

    def _unbox(self, kind: NumbaObject, value: ir.Value) -> ir.Value:
        builder, python = self._builder, self._python
        if isinstance(kind, types.BaseTuple):
            return self._context.make_tuple(builder, kind, self._unbox_each(kind, value))
        if isinstance(kind, types.Array):
            array = self._context.make_array(kind)(self._context, builder)
            borrowing = self._context.subtarget(enable_nrt=False).get_python_api(builder)
            fields = builder.bitcast(array._getpointer(), python.voidptr)
            borrowing.numba_array_adaptor(value, fields)
            return array._getvalue()
        return python.to_native_value(kind, value).value

    def _box(self, kind: NumbaObject, value: ir.Value) -> ir.Value:
        builder, python = self._builder, self._python
        if isinstance(kind, types.BaseTuple):
            items = [self._box(of, builder.extract_value(value, at)) for at, of in enumerate(kind)]
            return self._call(getattr(kind, "instance_class", pack), items)
        if isinstance(kind, types.Array):
            return self._box_array(kind, value)
        if isinstance(kind, types.Number | types.Boolean | types.NoneType):
            return python.from_native_value(kind, value)
        raise TypeError(f"A kernel cannot return {kind} to Python.")

    def _box_array(self, kind: NumbaObject, value: ir.Value) -> ir.Value:
        builder, python = self._builder, self._python
        stored = builder.bitcast(cgutils.alloca_once_value(builder, value), python.voidptr)
        dtype = self._constant(as_dtype(kind.dtype))
        dimensions, writeable = _INT(kind.ndim), _INT(int(kind.mutable))
        parts = [stored, self._constant(np.ndarray), dimensions, writeable, dtype]
        adapt = cgutils.get_or_insert_function(
            self.module,
            ir.FunctionType(python.pyobj, [part.type for part in parts]),
            "NRT_adapt_ndarray_to_python_acqref",
        )
        boxed = cgutils.alloca_once_value(builder, builder.call(adapt, parts))
        array = self._context.make_array(kind)(self._context, builder, value)
        with builder.if_then(cgutils.is_null(builder, array.meminfo)):  # It is borrowed.
            builder.store(self._call(np.copy, [builder.load(boxed)]), boxed)
        return builder.load(boxed)

    def _call(self, function: object, arguments: list[ir.Value]) -> ir.Value:
        """The arguments are given up."""
        result = self._python.call_function_objargs(self._constant(function), arguments)
        for argument in arguments:
            self._python.decref(argument)
        return result

    def _constant(self, value: object) -> ir.Value:
        self.constants.append(value)
        return self._python.tuple_getitem(self._builder.function.args[0], len(self.constants) - 1)
