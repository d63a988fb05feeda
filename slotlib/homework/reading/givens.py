"""The givens of a problem, from text with units, from numbers, or from Pint's quantities."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import slotlib as sl
from slotlib.constants import C0

from ..problem import APERTURES, BASE_UNITS, GIVENS, SLOTS, VARIABLES, AmbiguousAnswer, Kind
from .text import read_number

MAX_STEPS = 100_000
THIN = 1e-9  # the width of a thin slot, over its length

_WAVELENGTHS = "lambda lambda0 lambda_0 λ λ0 λ_0 wl wavelength wavelengths".split()  # noqa: SIM905
_FEET_OR_INCHES = re.compile(r"""(?P<size>[\d.][^"']*?) ?(["″”]|''|(?P<foot>['′]))""")


def electrical_units(kind: str, frequency: Any) -> dict[str, float]:
    """The units that depend on the frequency: the wavelength, or k0. NaN without one frequency."""
    wavelength = C0 / frequency if _is_single(frequency) else math.nan
    if kind == "length":
        return dict.fromkeys(_WAVELENGTHS, wavelength)
    if kind == "admittance per length":
        tops = {"s": 1, "ms": 1e-3}
        return {f"{top}/{name}": tops[top] / wavelength for top in tops for name in _WAVELENGTHS}
    return dict.fromkeys(("k0", "k_0"), 2 * math.pi / wavelength) if kind == "wavenumber" else {}


def _is_single(frequency: Any) -> bool:
    return frequency is not None and np.ndim(frequency) == 0 and frequency > 0


def _wavenumber(frequency: Any, user: str) -> float:
    if not _is_single(frequency):
        raise ValueError(
            f"{user} needs a single frequency to give it a size, "
            "unless every size is in wavelengths, as in 0.5lambda"
        )
    return 2 * math.pi * frequency / C0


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
    _require_known(name)
    given = GIVENS[name]
    if given.choices:
        if (choice := text.strip().lower()) not in given.choices:
            *most, last = given.choices
            raise ValueError(f"{name} must be {', '.join(most)} or {last}, not {text!r}")
        return choice
    if _is_electrical(name, text):
        _wavenumber(frequency, f"{name}: {text!r}")
    values = _numbers(name, text, frequency if _is_single(frequency) else C0)
    if not np.isfinite(values).all() or (values.imag.any() and not given.is_complex):
        raise ValueError(f"{name} must be real and finite, not {text!r}")
    if len(values) == 1:
        return values.item() if values.imag.any() else values.real.item()
    if len(values) == 2 and name == "n":
        values = np.insert(values, 1, 1)
    if len(values) == 3 and name in VARIABLES and values[1] and not values.imag.any():
        start, step, stop = values.real
        if 0 <= (steps := (stop - start) / step) <= MAX_STEPS:
            return start + step * np.arange(math.floor(steps + 1e-9) + 1)
    ranges = f" or start:step:stop with at most {MAX_STEPS} steps" * (name in VARIABLES)
    raise ValueError(f"{name} must be a number{ranges}, not {text!r}")


def _require_known(name: str) -> None:
    if name not in GIVENS:
        raise ValueError(f"{name!r} is not a given; the givens are slot, {', '.join(GIVENS)}")


def _numbers(name: str, text: str, frequency: float) -> np.ndarray:
    """The one to three numbers of a given. The last one's unit serves those that have none."""
    kind = GIVENS[name].kind
    units = electrical_units(kind, frequency)
    if kind == "length" and (marked := _FEET_OR_INCHES.fullmatch(text.strip())):
        text = f"{marked['size']} {'foot' if marked['foot'] else 'inch'}"
    try:
        numbers = [read_number(part, kind, None, units) for part in text.split(":", 3)]
        last_unit = numbers[-1].unit if len(numbers) > 1 else None
        scale = read_number(f"1 {last_unit}", kind, None, units).value if last_unit else 1
    except AmbiguousAnswer as error:  # the options of `check` do not reach the givens
        raise ValueError(f"{name}: {error.message}") from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    return np.array([value if unit else value * scale for value, unit in numbers], complex)


def _is_electrical(name: str, value: Any) -> bool:
    """Whether it is stated in wavelengths or in k0."""
    if not (isinstance(value, str) and electrical_units(GIVENS[name].kind, C0)):
        return False
    return not np.array_equal(_numbers(name, value, C0), _numbers(name, value, 2 * C0), True)


def _read(name: str, value: Any, frequency: Any = None) -> Any:
    if isinstance(value, str) or GIVENS[name].choices:
        return read_given(name, str(value), frequency)
    if hasattr(value, "units") or hasattr(value, "unit"):
        unit = BASE_UNITS[GIVENS[name].kind]
        # To Pint a radian is 1, so it would turn rad/s into Hz with no 2 pi.
        if unit != "Hz" or "radian" not in str(getattr(value, "units", "")):
            try:
                return value.m_as(unit)
            except (AttributeError, TypeError):
                pass
        raise ValueError(f"{name} must be in {unit or 'no unit'} or a multiple, not {value!r}")
    kinds = "iufc" if GIVENS[name].is_complex else "iuf"
    if np.ma.is_masked(value) or np.asarray(value).dtype.kind not in kinds or not np.size(value):
        raise ValueError(f"{name} must be real numbers in SI units, not {value!r}")
    return np.asarray(value)[()]


def read_givens(texts: Mapping[str, Any]) -> dict[str, Any]:
    """Turn the fields of a form into the givens of `check`. Blank fields are left out.

    Parameters
    ----------
    texts : mapping
        The slot's ``kind``, ``radius`` or ``ka``, ``length``, ``width``, ``shape``, ``tilt`` and
        ``voltage``; variables such as ``frequency``, ``theta`` and ``depth``; and for a second
        slot its place, ``phi_2`` and ``z_2``, with whichever of ``kind_2``, ``length_2`` and
        ``width_2`` differ from the first. Each is text with a unit, or a number in SI units.

    Returns
    -------
    dict
        With ``slot``, or with ``slot_1`` and ``slot_2`` if a second slot was given. If the width,
        the length or the frequency had to be stood in for, ``assumed`` says so.

    Examples
    --------
    >>> givens = read_givens(dict(radius="5cm", length="0.5lambda", width="4mm", frequency="3GHz"))
    >>> round(givens["slot"].length, 5), givens["frequency"]
    (0.04997, 3000000000.0)
    >>> list(read_givens(dict(ka="5", length="lambda/2"))["assumed"])
    ['frequency', 'width']
    """
    stated = {
        name: value
        for name, value in texts.items()
        if value is not None and not (isinstance(value, str) and not value.strip())
    }
    assumed = dict(stated.pop("assumed", {}))
    slots = {name: stated.pop(name) for name in SLOTS if name in stated}
    for name in stated:
        _require_known(name)
        if slots and name not in VARIABLES:
            raise ValueError(f"{name!r} is not a given when the slot itself is; leave one out")
    frequency = _frequency(stated, assumed, has_size=bool(slots))
    values = {name: _read(name, value, frequency) for name, value in stated.items()}
    variables = {name: values.pop(name) for name in VARIABLES if name in values}
    if frequency is not None:
        variables["frequency"] = frequency
    if not slots:
        second = {
            name.removesuffix("_2"): values.pop(name)
            for name in list(values)
            if GIVENS[name].of == "second"
        }
        slots = {"slot": build_aperture(values, frequency, assumed)}
        if second:
            if "kind" in second and "length" not in APERTURES[second["kind"]].sizes:
                values.pop("length", None)
            other = build_aperture(values | second, frequency, assumed)
            slots = {"slot_1": slots["slot"], "slot_2": other}
    return slots | variables | ({"assumed": assumed} if assumed else {})


def _frequency(stated: Mapping[str, Any], assumed: dict[str, str], has_size: bool) -> Any:
    """The frequency that is stated, or that follows, or any at all if no size is in metres."""
    if "frequency" in stated:
        if "ka" in stated and "radius" in stated:
            raise ValueError("ka, the radius and the frequency depend on each other; give two")
        return _read("frequency", stated["frequency"])
    if "ka" in stated and "radius" in stated:
        radius = sl.inputs.positive("radius", _read("radius", stated["radius"]))
        return float(sl.inputs.positive("ka", _read("ka", stated["ka"])) / radius * C0 / math.tau)
    sizes = [name for name in stated if electrical_units(GIVENS[name].kind, C0)]
    if not has_size and all(
        _is_electrical(name, stated[name]) or not np.any(_read(name, stated[name]))
        for name in sizes
    ):
        assumed["frequency"] = "All sizes are in wavelengths, so I took a wavelength of 1 m."
        return C0
    return None


def build_aperture(values: Mapping[str, Any], frequency: Any, assumed: dict[str, str]) -> Any:
    """The aperture that these givens, already read, describe. Stand-ins are noted in `assumed`."""
    values = dict(values)
    kind = APERTURES[values.pop("kind", "axial")]
    shape, tilt = values.pop("shape", "cosine"), values.pop("tilt", 0)
    if "ka" in values:
        values.setdefault("radius", values.pop("ka") / _wavenumber(frequency, "ka"))
    if "radius" not in values:
        raise ValueError("the slot needs its radius, such as 5cm or 0.5lambda, or else ka")
    is_shaped = shape != "cosine" or tilt != 0
    _require_fitting(kind, values, is_shaped, tilt)
    if "length" in kind.sizes and "length" not in values:
        if kind.tilt != 0 or is_shaped:
            raise ValueError("the slot needs its length, such as 6cm or lambda/2")
        # At theta = 90 degrees, the pattern of an axial slot is the same for any length.
        values["length"] = C0 / np.min(frequency) if frequency is not None else values["radius"]
        assumed["length"] = "No length was given, so I took the slot to be endless."
    if "width" not in values:
        values["width"] = THIN * values.get("length", values["radius"])
        assumed["width"] = "No width was given, so I took the slot to be thin."
    if not is_shaped:
        return kind.build(**{name: values[name] for name in values.keys() - kind.symmetric_in})
    if shape == "sinusoidal":
        shape = _sinusoidal(_wavenumber(frequency, "this shape"), values["length"], assumed)
    return sl.ShapedSlot(**values, shape=shape, tilt=kind.tilt + tilt)


def _require_fitting(kind: Kind, values: Mapping[str, Any], is_shaped: bool, tilt: float) -> None:
    if "length" in values and "length" not in kind.sizes:
        raise ValueError(f"a slot of the kind {kind.name} has no length; leave it out")
    if is_shaped and kind.tilt is None:
        raise ValueError(f"a slot of the kind {kind.name} has neither shape nor tilt")
    if tilt and kind.tilt:
        raise ValueError("tilt is measured from the cylinder's axis, so leave the kind axial")


def _sinusoidal(k0: float, length: float, assumed: dict[str, str]) -> Callable[[Any], Any]:
    centre = math.sin(k0 * length / 2)
    if abs(centre) < 0.01:
        centre = 1
        assumed["shape"] = "The field has a null at the centre, so I took V0 at its maximum."

    def sinusoidal(s: Any) -> Any:
        return np.sin(k0 * (length / 2 - abs(s))) / centre

    return sinusoidal


def bare_degrees(texts: Mapping[str, Any]) -> str | None:
    """A hint, if an angle was typed with no unit and is too large to be meant in radians."""
    for name, text in texts.items():
        if name in GIVENS and GIVENS[name].kind == "angle" and isinstance(text, str):
            bare = not any(map(str.isalpha, text.replace("°", "deg")))
            limit = 3.145 if name in ("theta", "tilt") else math.tau + 0.02
            if bare and text.strip() and np.max(np.abs(read_given(name, text))) > limit:
                return f"{name} has no unit; type {text.strip()} deg, or {text.strip()} rad"
    return None


def read_tolerance(text: str) -> float:
    """A relative tolerance, typed as a fraction or in per cent."""
    try:
        number = float(text.replace(",", ".").strip().removesuffix("%"))
    except ValueError:
        raise ValueError(f"tolerance must be like 0.02 or 2%, not {text!r}") from None
    return number / 100 if "%" in text else number
