"""`slotlib check`: is this answer right, and if not, why?"""

import argparse
from collections.abc import Callable
from typing import Any

from slotlib.homework import QUANTITIES, Verdict, check
from slotlib.homework.problem import AmbiguousAnswer
from slotlib.homework.reading.givens import read_tolerance

from .givens import add_givens, givens_of, print_json

READING_OPTIONS = {
    "unit": "of an answer that states none, such as mS or dBi",
    "decimal": "'.' or ',': the decimal mark, for numbers like 1,277",
    "columns": "a heading for each column, as in '-, phi (deg), real, imaginary', "
    "or which of the table's own headings to use",
    "sheet": "the sheet of a workbook, or the variable of a .mat or .npz file",
}


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check",
        help="check a homework answer, and name the mistake",
        description="Check an answer. The exit code is 0 if it is right, 1 if it is wrong, and 2 "
        "if it could not be read. Leave out a given that the answer's table lists, or give a "
        "range, such as --phi 0:15:180deg.",
        epilog='example: slotlib check aperture_admittance "1.3 + j1.84 mS" --radius 0.5lambda '
        "--length 0.6lambda --width 0.04lambda",
    )
    parser.add_argument("quantity", metavar="QUANTITY", help=", ".join(QUANTITIES))
    parser.add_argument(
        "answer",
        metavar="ANSWER_OR_FILE",
        nargs="+",
        help="a number with its unit, or a CSV, text, .xlsx, .mat, .npy, .npz or .s1p file",
    )
    parser.add_argument("--tolerance", default="1%", help="relative: 0.01 or 1%% (the default)")
    parser.add_argument("--reveal", action="store_true", help="show the right value")
    add_givens(parser)
    group = parser.add_argument_group("if the answer is ambiguous")
    for name, help in READING_OPTIONS.items():
        group.add_argument("--" + name, help=help)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    def judge() -> Verdict:
        return check(
            args.quantity,
            " ".join(args.answer),  # 1.3 + j1.84 mS needs no quotes
            tolerance=read_tolerance(args.tolerance),
            reveal=args.reveal,
            **{name: getattr(args, name) for name in READING_OPTIONS} | givens_of(args),
        )

    return report(judge, args.json)


def report(judge: Callable[[], Verdict], as_json: bool) -> int:
    """Print a verdict and return its exit code. A refusal is raised, after its JSON if asked."""
    try:
        verdict = judge()
    except ValueError as error:
        message = error.advice("--") if isinstance(error, AmbiguousAnswer) else str(error)
        if as_json:
            print_json({"correct": None, "mistakes": [], "message": message, "error": message})
        raise ValueError(message) from None
    if as_json:
        names = ["correct", "mistakes", "message", "reading"]
        names += ["expected"] * (verdict.expected is not None)
        print_json({name: getattr(verdict, name) for name in names})
    else:
        print(verdict.message)
    return 0 if verdict.correct else 1
