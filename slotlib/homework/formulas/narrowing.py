"""A book's problem may be narrower than ours: a thin slot, half a wavelength long, in one cut."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from slotlib.constants import C0

from ..problem import APERTURES, Quantity
from ..reading.givens import read_given
from .samples import Samples

NARROWINGS = {
    "length": "in wavelengths, such as lambda/2",
    "width": "thin",
    "theta": "one angle, such as 90deg",
}


def thin(drawn: Mapping[str, Any]) -> float:
    """A width at which no sinc differs from 1."""
    return drawn["width"] * 1e-5


def narrowings_of(row: Quantity, kind: str) -> list[str]:
    """Those that a formula for this quantity can take."""
    allowed = {"width", *APERTURES[kind].sizes, *row.variables} if "width" in row.without else set()
    return [name for name in NARROWINGS if name in allowed]


def narrowed(samples: Samples, row: Quantity, stated: Mapping[str, str]) -> Samples:
    """The samples of the case that is stated, for a spectrum or a far field."""
    if not stated:
        return samples
    if extra := stated.keys() - narrowings_of(row, samples.fixed["kind"]):
        raise ValueError(f"a formula for this {row.title} takes no {min(extra)}; leave it out")
    fixed: dict[str, Any] = {}
    words = []
    if "width" in stated:
        _require(stated["width"].strip().lower() == "thin", "width", stated)
        fixed["width"] = thin
        words.append("thin slot")
    if "length" in stated:
        waves, shorter = (read_given("length", stated["length"], f) for f in (C0, 2 * C0))
        _require(waves > shorter > 0, "length", stated)
        fixed["length"] = lambda drawn: waves * C0 / drawn["frequency"]
        # A long slot around a thin cylinder would meet itself.
        fixed["radius"] = lambda drawn: max(drawn["radius"], drawn["length"] / 5)
        words.append(f"with L = {waves:.4g} lambda")
    if "theta" in stated:
        fixed["theta"] = theta = read_given("theta", stated["theta"])
        _require(np.ndim(theta) == 0 and 0 < theta < np.pi, "theta", stated)
        words.append(f"at theta = {np.degrees(theta):.4g} degrees")
    scope = " ".join(words if "width" in stated else ["slot", *words])
    return replace(samples, fixed={**samples.fixed, **fixed}, scope=scope)


def _require(is_good: bool, name: str, stated: Mapping[str, str]) -> None:
    if not is_good:
        raise ValueError(f"a formula's {name} must be {NARROWINGS[name]}, not {stated[name]!r}")
