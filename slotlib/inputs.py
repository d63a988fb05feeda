"""Checks on arguments: a clear error for what is wrong, one warning for what is doubtful."""

import reprlib
import sys
import warnings
from math import isfinite, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .constants import C0

MEMORY_LIMIT = 2e9  # bytes that one call may need
COMPLEX = 16  # bytes; a function states its need as so many complex numbers for each result
ROUNDING = 1e-12  # a difference this small, in a number of order 1, is put down to rounding
_GRACE = 0.01  # a limit of the range may be missed by this share, as rounded input does


class ModelWarning(UserWarning):
    """The number is computed as asked, but the model behind it is doubtful for this input.

    Examples
    --------
    >>> import warnings
    >>> import slotlib as sl
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     y = sl.aperture_admittance(sl.AxialSlot(0.05, 0.05, 0.03), 3e9)
    >>> caught[0].category.__name__
    'ModelWarning'
    """


def warn(message: str) -> None:
    """Issue a ModelWarning at the caller's own line, so that Python shows it once."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("slotlib."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)


def _all(ok: Any) -> bool:
    """Do as `numpy.all`, which for a single number would cost more than the check itself."""
    return bool(ok if isinstance(ok, bool | np.bool_) else np.asarray(ok).all())


def require(ok: Any, name: str, value: Any, allowed: str) -> None:
    """Raise a ValueError that shows the first value for which `ok` is false."""
    if not _all(ok):
        bad = np.broadcast_to(value, np.shape(ok))[np.logical_not(ok)].flat[0]
        raise ValueError(f"{name} must be {allowed}, but got {bad:.10g}")


def numbers(name: str, value: Any, *, complex_ok: bool = False) -> NDArray:
    """Return finite numbers as an array. Text, booleans and objects with units are refused."""
    if type(value) is float and isfinite(value):  # the usual case, and a slider's
        return np.array(value)
    try:
        array = np.asarray(None if hasattr(value, "units") else value)
    except ValueError:  # a ragged list
        array = np.asarray(None)
    if array.dtype.kind not in ("iufc" if complex_ok else "iuf"):
        kind = "number" if complex_ok else "real number"
        raise ValueError(
            f"{name} must be a plain {kind} in SI units, but got {reprlib.repr(value)}"
        )
    require_memory(name, array.size, COMPLEX)
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    require(np.isfinite(array), name, array, "finite")
    return array


def positive(name: str, value: Any) -> NDArray:
    """Return finite, positive numbers as an array."""
    array = numbers(name, value)
    require(array[()] > 0, name, array, "positive")
    return array


def whole(name: str, value: Any) -> NDArray:
    """Return whole numbers as an array of floats."""
    array = numbers(name, value)
    require(array == np.round(array), name, array, "a whole number")
    return array


def single(name: str, array: NDArray) -> Any:
    """Return the one number in a checked array."""
    if array.ndim:
        raise ValueError(f"{name} must be a single number, but got an array of shape {array.shape}")
    return array.item()


def count(name: str, value: Any, least: int, most: int) -> int:
    """Return a single whole number from a range."""
    number = int(single(name, whole(name, value)))
    require(least <= number <= most, name, number, f"from {least} to {most}")
    return number


def wavenumber(frequency: Any) -> NDArray:
    """Return k0 for a checked frequency."""
    return 2 * np.pi * positive("frequency", frequency) / C0


def require_memory(what: str, points: float, bytes_each: float) -> None:
    """Refuse a request before it is allocated."""
    if points * bytes_each > MEMORY_LIMIT:
        raise ValueError(
            f"{what}: {points:.3g} values need about {points * bytes_each / 1e9:.3g} GB of memory, "
            f"and the limit is {MEMORY_LIMIT / 1e9:g} GB. Ask for fewer at a time, and check that "
            "no two arrays broadcast into a grid by accident."
        )


def common_shape(bytes_each: float, **arrays: NDArray) -> tuple[int, ...]:
    """Return the shape that the arguments broadcast to, if they do and it fits in memory."""
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes must broadcast together, but got {shapes}") from None
    require_memory(", ".join(arrays), prod(shape), bytes_each)
    return shape


def require_electrical_size(label: str, size: NDArray, least: float, most: float) -> None:
    """Refuse a size outside the supported range."""
    if not _all(size <= (1 + _GRACE) * most):
        worst, cause = size.max(), "Are the sizes in millimetres? They must be in metres."
    elif not _all(size >= (1 - _GRACE) * least):
        worst, cause = size.min(), "Is the frequency in GHz or MHz? It must be in Hz."
    else:
        return
    raise ValueError(
        f"{label} is {worst:.4g} at this frequency, outside the supported range "
        f"{least:g} to {most:g}. {cause}"
    )
