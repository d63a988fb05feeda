"""What `check`, `solve` and `formula` share: options from the table of givens, and JSON."""

import argparse
import json
import math
from collections.abc import Iterable
from typing import Any

from slotlib.homework.problem import GIVENS

_GROUPS = {
    "slot": "the slot (each takes a unit; a bare number is in SI units or radians)",
    "variable": "the other givens",
    "second": "a second slot, for mutual_admittance",
}


def add_givens(parser: argparse.ArgumentParser, names: Iterable[str] = GIVENS) -> None:
    groups = {of: parser.add_argument_group(title) for of, title in _GROUPS.items()}
    for given in (GIVENS[name] for name in names):
        values = ", ".join(given.choices) or f"such as {given.example}"
        default = f" (if left out: {given.default})" if given.default else ""
        option = "--" + given.name.replace("_", "-")
        groups[given.of].add_argument(option, help=f"{given.title}: {values}{default}")
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")


def givens_of(args: argparse.Namespace) -> dict[str, str]:
    return {name: text for name, text in vars(args).items() if name in GIVENS and text}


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
