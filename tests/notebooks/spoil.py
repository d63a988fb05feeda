"""Spoil what each check stands on, and list what goes unnoticed.

    python -m tests.notebooks.spoil [NOTEBOOK...]

Cells are counted from 0. There are three kinds of finding:

never red   no spoiling makes the check fail
blind       the check passes with one slip made everywhere, such as the other Hankel function
unnoticed   every check passes with a slip in a formula that feeds one side of a check

Where the spoiled claim is as true as the original, copy the finding's text into
harmless/NOTEBOOK.toml as a key, with the reason as its value.
"""

import argparse
import contextlib
import sys
import tempfile
import tomllib
import warnings
from pathlib import Path
from typing import NamedTuple

from tests.notebooks.course import ALL
from tests.notebooks.replay import Check, Replay
from tests.notebooks.spoilings import THROUGHOUT, THROUGHOUT_A_PROOF, parts, rewritten, spoilings

HARMLESS = Path(__file__).parent / "harmless"


class Finding(NamedTuple):
    cell: int
    kind: str
    text: str
    check: Check


def is_one_sided(statement, check):
    """What feeds both sides alike is the check's input, and any input should pass."""
    sides = check.sides()
    is_equation = len(sides) == 2
    return is_equation and (statement is check.statement or sum(statement in s for s in sides) == 1)


def single_slips(replay):
    """Yield the slips that no check notices, then the checks that never fail."""
    never_red = set(replay.checks)
    trials = [(s, spoiling) for s in reversed(replay.statements) for spoiling in spoilings(s.tree)]
    for statement, spoiling in sorted(trials, key=lambda trial: not trial[1].in_formula):
        fed = [check for check in replay.checks if statement in check.statement.ancestors]
        on_guard = [check for check in fed if is_one_sided(statement, check)]
        unnoticed = spoiling.in_formula and bool(on_guard)
        outcome = replay.with_changes({statement: spoiling.tree})
        for check in fed:
            if unnoticed or check in never_red:
                unnoticed &= outcome(check) == "green"
                if outcome(check) == "red":
                    never_red.discard(check)
        if unnoticed:
            yield Finding(statement.cell, "unnoticed", spoiling.description, on_guard[0])
    for check in never_red:
        yield Finding(check.statement.cell, "never red", check.claim, check)


def slips_throughout(replay):
    for check in replay.checks:
        is_proof = check.call.func.attr == "exactly"
        for slip, rule in (THROUGHOUT | (THROUGHOUT_A_PROOF if is_proof else {})).items():
            places = [
                statement
                for statement in check.statement.ancestors
                for node, in_formula in parts(statement.tree)
                if in_formula and rule(node)
            ]
            if len(places) > 1:
                changes = {place: rewritten(place.tree, rule) for place in set(places)}
                if replay.with_changes(changes)(check) == "green":
                    yield Finding(check.statement.cell, "blind", f"{check.claim}: {slip}", check)


def examine(path):
    """Return the notebook's checks, and the findings in the order of its cells."""
    path = path.resolve()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # 06 saves a file
        with warnings.catch_warnings(action="ignore"):
            replay = Replay(path)
            findings = {*single_slips(replay), *slips_throughout(replay)}
        return replay.checks, sorted(findings, key=lambda finding: finding[:3])


def main(arguments=None):
    """Print the findings and the counts. Return 1 if a finding is not listed as harmless."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="*", type=Path, default=ALL, metavar="NOTEBOOK")
    status = 0
    for path in parser.parse_args(arguments).paths:
        listing = HARMLESS / f"{path.stem}.toml"
        harmless = tomllib.loads(listing.read_text(encoding="utf-8")) if listing.exists() else {}
        checks, findings = examine(path)
        faults = [finding for finding in findings if finding.text not in harmless]
        for finding in faults:
            print(f"{path.stem[:2]}[{finding.cell}] {finding.kind}: {finding.text}")
        for text in sorted(harmless.keys() - {finding.text for finding in findings}):
            print(f"{listing.name} lists what is no longer found: {text}")
        suspect = {finding.check for finding in faults}
        print(
            f"{path.name}: {len(checks)} checks, {len(suspect)} in doubt; "
            f"{len(faults)} findings, and {len(findings) - len(faults)} listed as harmless",
            flush=True,
        )
        status |= bool(faults)
    return status


if __name__ == "__main__":
    sys.exit(main())
