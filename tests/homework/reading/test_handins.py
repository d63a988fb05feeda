"""Files from other programs, each with the verdict that is due."""

import csv
from pathlib import Path

import pytest

from slotlib.homework import UnreadableAnswer, check

FOLDER = Path(__file__).parents[2] / "data" / "handins"
CASES = list(csv.DictReader((FOLDER / "cases.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_verdict_that_is_due(case):
    quantity, *flags = case["arguments"].split()
    givens = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    due, _, word = case["expected"].partition(": ")
    try:
        verdict = check(
            quantity, FOLDER / case["file"], radius="5cm", length="6cm", width="4mm", **givens
        )
    except UnreadableAnswer as error:
        assert "refused" in due, error
        assert word in str(error).replace(case["file"], "")
    else:
        assert due.startswith("right" if verdict.correct else "wrong"), verdict.message
        if not verdict.correct:
            assert (word in verdict.mistakes) == (due == "wrong"), verdict.message
