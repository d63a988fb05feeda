"""`slotlib solve`: every intermediate quantity of a geometry."""

import argparse
import json
import math
from typing import Any

GIVENS = {
    "kind": "axial (the default) or circumferential",
    "radius": "of the cylinder, such as 5cm or 0.25lambda",
    "length": "of the slot",
    "width": "of the slot",
    "voltage": "peak, across the slot's centre (1V)",
    "frequency": "such as 3GHz",
    "theta": "from the axis, such as 90deg",
    "phi": "around the cylinder, from the slot",
    "n": "order of the spectrum",
    "kz": "such as 20rad/m or 0.5k0",
    "depth": "of the cavity",
    "probe_radius": "of the feed wire",
}
SECOND_SLOT = {
    "phi_2": "its centre, from the first slot's (0)",
    "z_2": "its centre, from the first slot's (0)",
    "kind_2": "if it differs from the first slot's",
    "length_2": "if it differs from the first slot's",
    "width_2": "if it differs from the first slot's",
}


def add_givens(parser: argparse.ArgumentParser) -> None:
    """The options that `solve` and `check` share."""
    for title, options in (
        ("givens (each takes a unit; a bare number is in SI units or radians)", GIVENS),
        ("a second slot, for mutual_admittance", SECOND_SLOT),
    ):
        group = parser.add_argument_group(title)
        for name, help in options.items():
            required = name in ("radius", "length", "width")
            group.add_argument("--" + name.replace("_", "-"), required=required, help=help)
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")


def givens_of(args: argparse.Namespace) -> dict[str, Any]:
    from slotlib.homework import read_givens

    return read_givens({name: getattr(args, name) for name in GIVENS | SECOND_SLOT})


def print_json(document: dict[str, Any]) -> None:
    """Strict JSON: a complex number is {"re", "im"}, and an infinite one is "inf" or "-inf"."""

    def strict(value: Any) -> Any:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, complex):
            value = {"re": value.real, "im": value.imag}
        if isinstance(value, dict):
            return {key: strict(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [strict(item) for item in value]
        return str(value) if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps(strict(document), indent=2, allow_nan=False))


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "solve",
        help="print every intermediate quantity of a geometry",
        description="Print every intermediate quantity, to find where your own working departs. "
        "The far field is at theta = 90deg, phi = 0 and the spectrum at n = 0, kz = k0 cos(theta), "
        "unless you give others.",
        epilog="example: slotlib solve --radius 5cm --length 6cm --width 4mm --frequency 3GHz",
    )
    add_givens(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from slotlib.homework.solve import solve
    from slotlib.homework.wording import format_value

    sections = solve(givens_of(args))
    if args.json:
        print_json({step.name: step.value for steps in sections.values() for step in steps})
        return 0
    for title, steps in sections.items():
        print(title)
        for step in steps:
            value = format_value(step.value, step.kind).replace("Ω", "ohm").replace("°", " deg")
            print(f"  {step.name:<20} {value:<30} {step.meaning}".rstrip())
    return 0
