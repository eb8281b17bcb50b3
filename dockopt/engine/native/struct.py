"""Named arrays and numbers that a kernel receives as one pointer.

A named tuple is copied word by word into every call, and Numba counts references to its arrays
with atomic instructions that threads fight over. A struct has neither cost. It is a table of
8-byte words: a number or nested struct takes one, an array its address and then its shape. The
Python object owns the memory, so it must outlive the call.
"""

import functools
import operator
from collections.abc import Callable, Iterator
from typing import Annotated, Any, ClassVar, dataclass_transform, get_type_hints

import numpy as np
from llvmlite import ir
from numba import extending, from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.np import arrayobj
from numpy.typing import NDArray

from dockopt.engine.native.jit import OPTIONS

Ints = Annotated[NDArray[np.int64], np.int64, 1]
Floats = Annotated[NDArray[np.float64], np.float64, 1]
Flags = Annotated[NDArray[np.bool_], np.bool_, 1]
Indices = Annotated[NDArray[np.int32], np.int32, 1]
IntGrid = Annotated[NDArray[np.int64], np.int64, 2]
FloatGrid = Annotated[NDArray[np.float64], np.float64, 2]
FlagGrid = Annotated[NDArray[np.bool_], np.bool_, 2]
IndexGrid = Annotated[NDArray[np.int32], np.int32, 2]
CodeStack = Annotated[NDArray[np.uint16], np.uint16, 3]
IntStack = Annotated[NDArray[np.int64], np.int64, 3]
FloatStack = Annotated[NDArray[np.float64], np.float64, 3]

_WORD = ir.IntType(64)
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
_CACHE_LINE = 128


class FieldArray(types.Array):  # type: ignore[misc]
    """An array whose indices do not wrap around, which saves a test at every access."""

    def __init__(self, dtype: Any, dimensions: int, read_only: bool) -> None:
        name = f"field({dtype}, {dimensions}d, read_only={read_only})"
        super().__init__(dtype, dimensions, "C", readonly=read_only, name=name)

    @property
    def key(self) -> tuple[Any, ...]:
        return "field", *super().key


class StructType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, fields: dict[str, tuple[int, Any]], read_only: bool) -> None:
        self.fields, self.read_only = fields, read_only
        self._layout = tuple(fields.items())
        super().__init__(name)

    @property
    def key(self) -> tuple[Any, ...]:
        return self.name, self._layout


@dataclass_transform(kw_only_default=True)
class Struct:
    """Declare fields as in a dataclass. Public methods work in Python and in kernels alike.

    Arrays and nested structs are bound for life. Numbers can be assigned, unless the class is
    declared with `read_only=True`, which also protects the contents of its arrays.
    """

    _numba_type_: ClassVar[StructType]
    _size: ClassVar[int]
    _address: ClassVar[int]  # Each instance has its own.
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls, read_only: bool = False) -> None:
        fields, cls._size, cls._defaults = {}, 0, {}
        for name, kind in _declared(cls, read_only):
            fields[name] = cls._size, kind
            if kind in _SCALARS.values():
                if name in vars(cls):
                    cls._defaults[name] = vars(cls)[name]
                setattr(cls, name, _number_property(cls._size, kind, read_only))
            cls._size += 1 + getattr(kind, "ndim", 0)
        cls._numba_type_ = StructType(f"{cls.__module__}.{cls.__name__}", fields, read_only)
        for name, member in vars(cls).items():
            if callable(member) and not name.startswith("_"):
                _compile_method(cls._numba_type_, name, member)

    def __init__(self, **given: Any) -> None:
        layout, given = self._numba_type_, self._defaults | given
        if given.keys() != layout.fields.keys():
            raise TypeError(f"{layout}: wrong fields {given.keys() ^ layout.fields.keys()}")
        words = padded(self._size, np.int64)
        vars(self).update(_words=words.data, _floats=words.view(np.float64).data)
        vars(self).update(_address=words.ctypes.data)
        for name, (offset, kind) in layout.fields.items():
            value = given[name]
            if isinstance(kind, FieldArray):
                array = np.ascontiguousarray(value, str(kind.dtype)).view()
                array.flags.writeable &= kind.mutable
                words[offset : offset + 1 + kind.ndim] = array.ctypes.data, *array.shape
                vars(self)[name] = array
            elif isinstance(kind, StructType):
                words[offset], vars(self)[name] = value._address, value
            else:
                (words.view(np.float64) if kind == types.float64 else words)[offset] = value

    def __setattr__(self, name: str, value: Any) -> None:
        if not isinstance(getattr(type(self), name, None), property):
            raise AttributeError(f"{name} cannot be assigned")
        super().__setattr__(name, value)

    def __reduce__(self) -> Any:
        raise TypeError("a struct holds addresses, so it cannot be copied or pickled")


def padded(length: int, dtype: Any) -> NDArray[Any]:
    """Zeros that begin a cache line and share none, so that workers do not slow each other."""
    size = length * np.dtype(dtype).itemsize
    memory = np.zeros(size + 2 * _CACHE_LINE, np.uint8)
    begin = -memory.ctypes.data % _CACHE_LINE
    return np.asarray(memory[begin : begin + size].view(dtype))


def _declared(cls: type, read_only: bool) -> Iterator[tuple[str, Any]]:
    hints = get_type_hints(cls, include_extras=True)
    for name in cls.__annotations__:
        hint = hints[name]
        if hasattr(hint, "__metadata__"):
            dtype, dimensions = hint.__metadata__
            yield name, FieldArray(from_dtype(np.dtype(dtype)), dimensions, read_only)
        else:
            yield name, _SCALARS.get(hint) or hint._numba_type_


def _number_property(offset: int, kind: Any, read_only: bool) -> property:
    store = "_floats" if kind == types.float64 else "_words"
    plain = next(python for python, native in _SCALARS.items() if native == kind)

    def read(self: Struct) -> Any:
        return plain(vars(self)[store][offset])

    def write(self: Struct, value: Any) -> None:
        vars(self)[store][offset] = plain(value)

    return property(read, None if read_only else write)


def _compile_method(owner: StructType, name: str, method: Callable[..., Any]) -> None:
    """Plugins call these methods, so they check their bounds. Each name serves one struct."""

    @functools.wraps(method)
    def choose(self: Any, *_: Any, **__: Any) -> Any:
        return method if self == owner else None

    options = OPTIONS | {"boundscheck": True, "forceinline": True}
    extending.overload_method(StructType, name, jit_options=options)(choose)


extending.register_model(StructType)(extending.models.OpaqueModel)
extending.register_model(FieldArray)(extending.models.ArrayModel)


@extending.unbox(StructType)  # type: ignore[untyped-decorator]
def _unbox(kind: StructType, struct: Any, unboxer: Any) -> Any:
    address = unboxer.pyapi.object_getattr_string(struct, "_address")
    pointer = unboxer.pyapi.long_as_voidptr(address)
    unboxer.pyapi.decref(address)
    return extending.NativeValue(pointer)


@extending.infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        return struct.fields[name][1] if name in struct.fields else None


def _word(builder: Any, struct: Any, offset: int, kind: Any) -> Any:
    words = builder.bitcast(struct, _WORD.as_pointer())
    return builder.bitcast(builder.gep(words, [_WORD(offset)], inbounds=True), kind.as_pointer())


@extending.lower_getattr_generic(StructType)  # type: ignore[untyped-decorator]
def _read(context: Any, builder: Any, layout: StructType, struct: Any, name: str) -> Any:
    offset, kind = layout.fields[name]

    def load(index: int, word_type: Any, fixed: bool = True) -> Any:
        value = builder.load(_word(builder, struct, offset + index, word_type))
        if fixed:  # Lets LLVM keep the word in a register across stores.
            value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(kind, StructType):
        return load(0, cgutils.voidptr_t)
    if not isinstance(kind, FieldArray):
        word = load(0, ir.DoubleType() if kind == types.float64 else _WORD, layout.read_only)
        return builder.trunc(word, ir.IntType(1)) if kind == types.boolean else word
    item = context.get_data_type(kind.dtype)
    shape = [load(1 + axis, _WORD) for axis in range(kind.ndim)]
    strides = [_WORD(context.get_abi_sizeof(item))]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(kind)(context, builder)
    arrayobj.populate_array(array, load(0, item.as_pointer()), shape, strides, strides[-1], None)
    return array._getvalue()


@extending.lower_setattr_generic(StructType)  # type: ignore[untyped-decorator]
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (layout, given), (struct, value) = signature.args, arguments
    offset, kind = layout.fields[name]
    if layout.read_only or kind not in _SCALARS.values():
        raise TypeError(f"{name} cannot be assigned")
    value = context.cast(builder, value, given, kind)
    word = builder.zext(value, _WORD) if kind == types.boolean else value
    builder.store(word, _word(builder, struct, offset, word.type))


def _cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of one cell of a FieldArray."""
    (kind, index_type), (array, index) = signature.args[:2], arguments[:2]
    if isinstance(index_type, types.BaseTuple):
        given = zip(cgutils.unpack_tuple(builder, index), index_type, strict=True)
    else:
        given = zip([index], [index_type], strict=True)
    indices = [context.cast(builder, value, source, types.intp) for value, source in given]
    view = context.make_array(kind)(context, builder, array)
    return cgutils.get_item_pointer(
        context, builder, kind, view, indices, boundscheck=context.enable_boundscheck
    )


def _is_cell(signature: Any) -> bool:
    kind, index = signature.args[:2]
    parts = list(index) if isinstance(index, types.BaseTuple) else [index]
    return len(parts) == kind.ndim and all(isinstance(part, types.Integer) for part in parts)


def _get_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    if _is_cell(signature):
        cell = _cell(context, builder, signature, arguments)
        return arrayobj.load_item(context, builder, signature.args[0], cell)
    several = isinstance(signature.args[1], types.BaseTuple)
    standard = arrayobj.getitem_array_tuple if several else arrayobj.getitem_arraynd_intp
    return standard(context, builder, signature, arguments)


def _set_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    if not _is_cell(signature):
        return arrayobj.setitem_array(context, builder, signature, arguments)
    kind = signature.args[0]
    value = context.cast(builder, arguments[2], signature.args[2], kind.dtype)
    cell = _cell(context, builder, signature, arguments)
    arrayobj.store_item(context, builder, kind, value, cell)
    return context.get_dummy_value()


for _index in (types.Integer, types.BaseTuple):
    extending.lower_builtin(operator.getitem, FieldArray, _index)(_get_cell)
    extending.lower_builtin(operator.setitem, FieldArray, _index, types.Any)(_set_cell)


def pointer_to(struct: Struct) -> int:
    return int(vars(struct)["_address"])
