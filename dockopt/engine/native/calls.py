"""Calls by address, so that the engine's cached code does not depend on which plugins exist."""

import ctypes
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from dockopt.engine.native.cache import forget_outdated

PythonCallback = ctypes.CFUNCTYPE(None, ctypes.c_int64, ctypes.c_int64)


def address_of(function: Any, *argument_types: Any) -> int:
    """Compile a Numba function for these types, and return what `call_compiled` needs."""
    forget_outdated(function)
    function.compile(argument_types)
    compiled = function.overloads[argument_types]
    if compiled.signature.return_type != types.none:
        raise TypeError("it must return nothing")
    return cast(int, compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


@intrinsic  # type: ignore[untyped-decorator]
def call_compiled(typing: Any, address: Any, first: Any, second: Any, third: Any) -> Any:
    """Call a compiled function of two or three structs; True unless it raised.

    The third is given by its address. A function of two ignores it, since in every 64-bit calling
    convention the caller clears the arguments away.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kinds = signature.args[1:]
        shape = context.call_conv.get_function_type(types.none, kinds)
        callee = builder.inttoptr(arguments[0], shape.as_pointer())
        status, _ = context.call_conv.call_function(
            builder, callee, types.none, kinds, arguments[1:]
        )
        return builder.not_(status.is_error)

    return types.boolean(types.int64, first, second, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def call_python(typing: Any, address: Any, request: Any, argument: Any) -> Any:
    """Call a PythonCallback, which takes the GIL for as long as it runs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = ir.FunctionType(ir.VoidType(), [ir.IntType(64)] * 2)
        builder.call(builder.inttoptr(arguments[0], shape.as_pointer()), arguments[1:])
        return context.get_dummy_value()

    return types.none(types.int64, types.int64, types.int64), generate
