"""The givens of a problem from text with units, as typed in a form or on the command line."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.constants import c as SPEED_OF_LIGHT

import slotlib as sl

from .text import read_number

MAX_STEPS = 100_000

KINDS = {
    "frequency": "frequency",
    "theta": "angle",
    "phi": "angle",
    "n": "ratio",
    "kz": "wavenumber",
    "depth": "length",
    "probe_radius": "length",
}
_SLOT_KINDS = {"radius": "length", "length": "length", "width": "length", "voltage": "voltage"}
_SECOND_SLOT_KINDS = {"length_2": "length", "width_2": "length", "phi_2": "angle", "z_2": "length"}
_ALL_KINDS = KINDS | _SLOT_KINDS | _SECOND_SLOT_KINDS
_WAVELENGTHS = (
    "lambda",
    "lambda0",
    "lambda_0",
    "λ",
    "λ0",
    "λ_0",
    "wl",
    "wavelength",
    "wavelengths",
)


def electrical_units(kind: str, frequency: Any) -> dict[str, float]:
    """The units that depend on the frequency: the wavelength, or k0. NaN without one frequency."""
    known = frequency is not None and np.ndim(frequency) == 0 and frequency > 0
    wavelength = SPEED_OF_LIGHT / frequency if known else math.nan
    if kind == "length":
        return dict.fromkeys(_WAVELENGTHS, wavelength)
    return dict.fromkeys(("k0", "k_0"), 2 * math.pi / wavelength) if kind == "wavenumber" else {}


def read_given(name: str, text: str, frequency: Any = None) -> Any:
    """Read one given in SI units and radians. A bare number is SI already.

    Parameters
    ----------
    name : str
        What the text gives: ``radius``, ``frequency``, ``theta``, ``kz`` and so on.
    text : str
        A number with or without a unit, or a range ``start:step:stop`` that includes its end.
    frequency : float, optional
        In hertz. It gives the units ``lambda`` and ``k0`` their size.

    Examples
    --------
    >>> read_given("radius", "5cm"), read_given("depth", "lambda/4", frequency=299792458)
    (0.05, 0.25)
    >>> read_given("phi", "0:90:180deg").round(4)
    array([0.    , 1.5708, 3.1416])
    """
    if name not in _ALL_KINDS:
        raise ValueError(f"{name!r} is not a given; the givens are {', '.join(_ALL_KINDS)}")
    kind = _ALL_KINDS[name]
    extra = electrical_units(kind, frequency)
    try:
        # A stand-in size lets the text be read far enough to say what is missing.
        sizes = {unit: 1.0 if math.isnan(size) else size for unit, size in extra.items()}
        numbers = [read_number(part, kind, None, sizes) for part in text.split(":", 3)]
        last_unit = numbers[-1].unit
        if any(math.isnan(extra.get((unit or "").lower(), 0)) for _, unit in numbers):
            raise ValueError(f"{text!r} needs a single frequency to give its unit a size")
        scale = read_number(f"1 {last_unit}", kind, None, sizes).value if last_unit else 1
    except ValueError as error:
        raise ValueError(f"{name}: {error}".partition(", or set the option")[0]) from None
    values = np.array([value if unit else value * scale for value, unit in numbers])
    if not np.isfinite(values).all() or (values.imag.any() and name != "voltage"):
        raise ValueError(f"{name} must be real and finite, not {text!r}")
    if len(values) == 1:
        return values.item() if values.imag.any() else values.real.item()
    if len(values) == 2 and name == "n":
        values = np.insert(values, 1, 1)
    if len(values) == 3 and name in KINDS and values[1]:
        start, step, stop = values.real
        if 0 <= (steps := (stop - start) / step) <= MAX_STEPS:
            return start + step * np.arange(math.floor(steps + 1e-9) + 1)
    ranges = f" or start:step:stop with at most {MAX_STEPS} steps" if name in KINDS else ""
    raise ValueError(f"{name} must be a number{ranges}, not {text!r}")


def read_givens(texts: Mapping[str, str | None]) -> dict[str, Any]:
    """Turn the fields of a form into the givens of `check`. Blank fields are left out.

    Parameters
    ----------
    texts : mapping
        The slot's ``kind`` (axial or circumferential), ``radius``, ``length``, ``width`` and
        ``voltage``; any of ``frequency``, ``theta``, ``phi``, ``n``, ``kz``, ``depth`` and
        ``probe_radius``; and for a second slot its place, ``phi_2`` and ``z_2``, with whichever
        of ``kind_2``, ``length_2`` and ``width_2`` differ from the first.

    Returns
    -------
    dict
        With ``slot``, or with ``slot_1`` and ``slot_2`` if a second slot was given.

    Examples
    --------
    >>> givens = read_givens(dict(radius="5cm", length="0.5lambda", width="4mm", frequency="3GHz"))
    >>> round(givens["slot"].length, 5), givens["frequency"]
    (0.04997, 3000000000.0)
    """
    typed = {name: str(text) for name, text in texts.items() if text is not None}
    typed = {name: text.strip() for name, text in typed.items() if text.strip()}
    if missing := [name for name in ("radius", "length", "width") if name not in typed]:
        raise ValueError(f"the slot needs its {' and '.join(missing)}, such as 5cm or 0.5lambda")
    kind, kind_2 = typed.pop("kind", "axial"), typed.pop("kind_2", None)
    frequency = read_given("frequency", typed["frequency"]) if "frequency" in typed else None
    values = {name: read_given(name, text, frequency) for name, text in typed.items()}
    first = {name: values.pop(name) for name in _SLOT_KINDS if name in values}
    second = {name[:-2]: values.pop(name) for name in _SECOND_SLOT_KINDS if name in values}
    slot = _slot(kind, first)
    if not second and not kind_2:
        return {"slot": slot, **values}
    return {"slot_1": slot, "slot_2": _slot(kind_2 or kind, first | second), **values}


def _slot(kind: str, sizes: dict[str, Any]) -> Any:
    if kind.lower() not in ("axial", "circumferential"):
        raise ValueError(f"kind must be axial or circumferential, not {kind!r}")
    return (sl.AxialSlot if kind.lower() == "axial" else sl.CircumferentialSlot)(**sizes)
