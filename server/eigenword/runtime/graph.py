"""Writing an ONNX graph. The package `onnx` would do it, for 50 MB more to install and a slower start.

The field numbers are those of `onnx.proto`.
"""

import struct
from collections.abc import Sequence
from itertools import count

from eigenword.arrays import Array

Value = str
"""The name of a tensor in a graph."""
_Attribute = int | float | Sequence[int]
_IR_VERSION, _OPSET = 9, 20
_CONTRIBUTED = "com.microsoft"
_ELEMENT_TYPES = {"float32": 1, "uint8": 2, "int8": 3, "int32": 6, "int64": 7}
_FLOAT, _INT, _INTS = 1, 2, 7


class Graph:
    def __init__(self) -> None:
        self._fields: list[bytes] = []
        self._names = map("v{}".format, count())

    def input(self, dtype: str = "float32") -> Value:
        self._fields.append(_field(11, _typed(name := next(self._names), dtype)))
        return name

    def op(self, operator: str, *inputs: Value | Array, **attributes: _Attribute) -> Value:
        """An array among the inputs is a constant. The runtime's own operators are written `com.microsoft.Name`."""
        return self.ops(1, operator, *inputs, **attributes)[0]

    def ops(self, outputs: int, operator: str, *inputs: Value | Array, **attributes: _Attribute) -> list[Value]:
        domain, _, operator = operator.rpartition(".")
        results = [next(self._names) for _ in range(outputs)]
        node = [_field(1, each if isinstance(each, str) else self._constant(each)) for each in inputs]
        node += [*(_field(2, name) for name in results), _field(4, operator), _field(7, domain)]
        node += [_field(5, _field(1, name) + _attribute(value)) for name, value in attributes.items()]
        self._fields.append(_field(1, b"".join(node)))
        return results

    def model(self, *outputs: Value, dtype: str = "float32") -> bytes:
        graph = b"".join([_field(2, "eigenword"), *self._fields, *(_field(12, _typed(o, dtype)) for o in outputs)])
        opsets = (_field(8, _field(1, name) + _field(2, at)) for name, at in (("", _OPSET), (_CONTRIBUTED, 1)))
        return b"".join([_field(1, _IR_VERSION), *opsets, _field(7, graph)])

    def _constant(self, array: Array) -> Value:
        tensor = [*(_field(1, length) for length in array.shape), _field(2, _ELEMENT_TYPES[array.dtype.name])]
        data = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
        self._fields.append(_field(5, b"".join([*tensor, _field(8, name := next(self._names)), _field(9, data)])))
        return name


def _typed(name: Value, dtype: str) -> bytes:
    return _field(1, name) + _field(2, _field(1, _field(1, _ELEMENT_TYPES[dtype])))


def _attribute(value: _Attribute) -> bytes:
    if isinstance(value, float):
        return _field(20, _FLOAT) + _field(2, value)
    if isinstance(value, int):
        return _field(20, _INT) + _field(3, value)
    return _field(20, _INTS) + b"".join(_field(8, each) for each in value)


def _field(number: int, value: int | float | str | bytes) -> bytes:
    """Protocol Buffers' wire format."""
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value % (1 << 64))
    if isinstance(value, float):
        return _varint(number << 3 | 5) + struct.pack("<f", value)
    data = value.encode() if isinstance(value, str) else value
    return _varint(number << 3 | 2) + _varint(len(data)) + data


def _varint(number: int) -> bytes:
    data = bytearray()
    while number > 0x7F:
        data.append(number & 0x7F | 0x80)
        number >>= 7
    data.append(number)
    return bytes(data)
