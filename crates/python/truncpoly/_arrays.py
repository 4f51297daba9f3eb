"""NumPy arrays and SciPy matrices, taken in bulk. Neither library is imported here."""

import sys
from collections.abc import Iterator
from typing import Any

from ._errors import InputError, InputTypeError
from ._ring import DOUBLE_LIMIT, Ring, whole

#: Words in a chunk. It stays in the cache, and needs no fresh pages.
CHUNK = 1 << 13


def is_array(value: object) -> bool:
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def is_scalar(value: object) -> bool:
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].generic)


def is_scipy(value: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value)


def base_array(array: Any, ring: Ring) -> Any:
    """An array without its subclass, which may have a mask or a field."""
    numpy = sys.modules["numpy"]
    if type(array) is numpy.ndarray:
        return array
    if hasattr(array, "mask") and numpy.any(array.mask):
        raise InputError("the array has masked elements")
    if hasattr(type(array), "irreducible_poly"):
        ring.learn_prime(type(array).order)
    return numpy.asarray(array)


def unwrapped(value: Any) -> Any:
    """The array in a table or a tensor, which a loop might go through in another way."""
    is_wrapper = hasattr(type(value), "__array__") and hasattr(value, "ndim")
    if is_wrapper and not is_array(value) and not is_scalar(value) and not is_scipy(value):
        return value.__array__()
    return value


def numeric(value: Any, ring: Ring) -> Any:
    """The plain array, if this is one of machine numbers, and otherwise None."""
    value = unwrapped(value)
    if not is_array(value) or value.dtype.kind in "OUT":
        return None
    if value.dtype.kind not in "biuf":
        raise InputTypeError(f"expected an array of integers, found one of {value.dtype}")
    return base_array(value, ring)


def exact_limit(dtype: Any) -> int:
    """Floats of this type are exact integers below this."""
    return min(DOUBLE_LIMIT, 2 << int(sys.modules["numpy"].finfo(dtype).nmant))


def scalar(value: Any) -> Any:
    """A NumPy scalar as one of Python."""
    if value.dtype.kind == "f":
        return whole(value, exact_limit(value.dtype))
    return value.item() if value.dtype.kind in "biuU" else None


def words(array: Any) -> tuple[Iterator[bytes], bool]:
    """The elements as chunks of little-endian words, and whether those have a sign."""
    signed = array.dtype.kind != "u"
    return _chunks(array, "<i8" if signed else "<u8"), signed


def _chunks(array: Any, word: str) -> Iterator[bytes]:
    numpy = sys.modules["numpy"]
    flat = array.reshape(-1) if array.flags.c_contiguous else array.flat
    for start in range(0, array.size, CHUNK):
        chunk = flat[start : start + CHUNK]
        if array.dtype.kind == "f":
            limit = exact_limit(array.dtype)
            is_whole = (numpy.floor(chunk) == chunk) & (numpy.abs(chunk) < limit)
            if not is_whole.all():
                first = int(is_whole.argmin())
                place = [int(k) for k in numpy.unravel_index(start + first, array.shape)]
                try:
                    whole(chunk[first], limit)
                except InputError as error:
                    raise InputError(f"element {place} of the array: {error}") from None
        yield chunk.astype(word, copy=False).tobytes()


def index_bytes(indices: Any) -> bytes:
    return bytes(indices.astype("<u4").tobytes())
