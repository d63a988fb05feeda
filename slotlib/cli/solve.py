"""`slotlib solve`: every intermediate quantity of a geometry."""

import argparse
import sys
from typing import Any

from slotlib.homework.reading.givens import bare_degrees, read_givens
from slotlib.homework.solve import solve
from slotlib.homework.wording import format_value

from .console import spelt_out
from .givens import add_givens, givens_of, print_json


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
    if hint := bare_degrees(givens_of(args)):
        print(f"warning: {hint}", file=sys.stderr)
    givens = read_givens(givens_of(args))
    sections = solve(givens)
    assumed = list(givens.get("assumed", {}).values())
    if args.json:
        values = {step.name: step.value for steps in sections.values() for step in steps}
        print_json(values | ({"assumed": assumed} if assumed else {}))
        return 0
    for title, steps in sections.items():
        print(title)
        for step in steps:
            value = spelt_out(format_value(step.value, step.kind))
            print(f"  {step.name:<21} {value:<30} {spelt_out(step.meaning)}".rstrip())
    for sentence in assumed:
        print(sentence)
    return 0
