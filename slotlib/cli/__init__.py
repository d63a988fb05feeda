"""The `slotlib` command.

Each command's module has `register(subparsers)`, which adds its parser and names the function
that runs it: `parser.set_defaults(run=function)`, with `function(args) -> exit code`. Those
modules import heavy libraries only inside that function, so that `--help` answers at once.
"""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import slotlib
from slotlib.cli import book, check, classroom, course, formula, solve
from slotlib.cli.console import tolerate_narrow_consoles

__all__ = ["main"]

EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, and takes `-0.2+j3` or `-30deg` for a value."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # An abbreviation in somebody's script would break as soon as we add a similar option.
        super().__init__(*args, **{"allow_abbrev": False, **kwargs})
        # argparse offers no public way to say which words with a minus sign are values.
        self._negative_number_matcher = re.compile(r"-([\d.,(jJiIπ]|pi)")

    def error(self, message: str) -> NoReturn:
        self.exit(EXIT_BAD_INPUT, f"{self.prog}: {one_line(message)} (see `{self.prog} --help`)\n")


def build_parser() -> Parser:
    parser = Parser(
        prog="slotlib",
        description="A course on how a slot in a conducting cylinder radiates.",
        epilog="Start with `slotlib lab`. Every command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"slotlib {slotlib.__version__}")
    subparsers = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    for module in (course, solve, check, formula, classroom, book):
        module.register(subparsers)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv` (by default, the command line's) and return its exit code."""
    tolerate_narrow_consoles()
    parser = build_parser()
    try:
        args = parser.parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    if args.command is None:
        parser.print_help()
        return 0
    try:
        with warnings.catch_warnings():
            show_warnings_once_in_one_line()
            code: int = args.run(args)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        # The reader (`| head`) has gone; without this, Python complains again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_BROKEN_PIPE
    except (ValueError, OSError) as error:
        print(f"slotlib {args.command}: {describe(error)}", file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        print(f"slotlib {args.command}: interrupted", file=sys.stderr)
        return EXIT_INTERRUPTED


def one_line(text: object) -> str:
    return " ".join(line.strip() for line in str(text).splitlines() if line.strip())


def describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return one_line(error)


def show_warnings_once_in_one_line() -> None:
    shown = set()

    def show(message: object, *_where: object, **_more: object) -> None:
        if (text := one_line(message)) not in shown:
            shown.add(text)
            print(f"warning: {text}", file=sys.stderr)

    warnings.showwarning = show
