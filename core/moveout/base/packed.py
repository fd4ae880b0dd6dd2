"""Arrays as compressed text, so that a project can hold them."""

import base64
import binascii
import math
import zlib
from dataclasses import dataclass, field
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.errors import MoveoutError, require

_Type = Literal["bool", "float32", "float64"]
_MOST_VALUES = 2**28


@dataclass(frozen=True)
class Packed:
    """An array, without loss, in a form that costs nothing to hash, compare or save.

    Each value's bits, as an integer, have those of the row before subtracted. All the lowest bytes
    come first, then the next, and so on. `text` is that, compressed by zlib, in Base64.
    """

    type: _Type
    shape: tuple[int, ...]
    text: str = field(repr=False)

    @classmethod
    def of(cls, values: ArrayLike, type: _Type = "float32") -> Self:
        array = np.ascontiguousarray(values, np.dtype(type).newbyteorder("<"))
        words = array.view(f"<u{array.itemsize}")
        steps = np.diff(words, axis=0, prepend=np.zeros_like(words[:1]))
        planes = steps.reshape(-1, 1).view(np.uint8).T.tobytes()
        return cls(type, array.shape, base64.b64encode(zlib.compress(planes)).decode())

    def unpacked(self) -> Array:
        kind, count = np.dtype(self.type).newbyteorder("<"), math.prod(self.shape)
        damaged = f"An array of shape {self.shape} is damaged."
        require(min(self.shape, default=0) > 0 and count <= _MOST_VALUES, damaged)
        size, stream = count * kind.itemsize, zlib.decompressobj()
        try:
            planes = stream.decompress(base64.b64decode(self.text.encode()), size + 1)
        except (binascii.Error, UnicodeError, zlib.error):
            raise MoveoutError(damaged) from None
        require(stream.eof and len(planes) == size, damaged)
        steps = np.frombuffer(planes, np.uint8).reshape(-1, count).T.copy()
        words = steps.view(f"<u{kind.itemsize}").reshape(self.shape)
        return np.cumsum(words, axis=0, dtype=words.dtype).view(kind)
