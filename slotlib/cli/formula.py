"""`slotlib formula`: is this formula right for every geometry, and if not, why?"""

import argparse
import re
from typing import Any

from slotlib.homework import check_formula
from slotlib.homework.formulas.judge import OPTIONS
from slotlib.homework.formulas.narrowing import NARROWINGS
from slotlib.homework.problem import FORMULAS, GIVENS

from .check import report

_STARTS_WITH_MINUS = re.compile(r"-(?!h$|-)")


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "formula",
        help="check a formula, typed as plain text or LaTeX",
        description="Check a formula by its value at many geometries. The exit code is 0 if it is "
        "right, 1 if it is wrong, and 2 if it could not be read.",
        epilog='example: slotlib formula f_n "j*omega*mu0*eps0*Ez/(krho^2*H2(n, krho*a))"',
    )
    # A formula may start with a minus sign and any symbol; only -h is an option.
    parser._negative_number_matcher = _STARTS_WITH_MINUS
    parser.add_argument("quantity", metavar="QUANTITY", help=", ".join(FORMULAS))
    parser.add_argument("formula", metavar="TEXT", help="in quotes; LaTeX in single quotes")
    for given in (GIVENS[name] for name in OPTIONS):
        values = ", ".join(given.choices) or f"any, for {given.symbol}; or such as {given.example}"
        option = "--" + given.name.replace("_", "-")
        parser.add_argument(option, help=f"{given.title}: {values} (if left out: {given.default})")
    for name, values in NARROWINGS.items():
        parser.add_argument("--" + name, help=f"{GIVENS[name].title}: {values} (if left out: any)")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    givens = {name: getattr(args, name) for name in (*OPTIONS, *NARROWINGS) if getattr(args, name)}
    return report(lambda: check_formula(args.quantity, args.formula, **givens), args.json)
