import csv
from pathlib import Path

import pytest

import slotlib as sl
from slotlib.homework import UnreadableAnswer

with open(Path(__file__).parents[2] / "data/homework/formulas.csv", encoding="utf-8") as file:
    SAMPLES = list(csv.DictReader(file))


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: f"{row['quantity']}-{row['expected']}")
def test_samples(row):
    due, _, detail = row["expected"].partition(": ")
    if due == "unreadable":
        with pytest.raises(UnreadableAnswer) as caught:
            sl.check_formula(row["quantity"], row["formula"], kind=row["kind"])
        assert f"'{detail}'" in str(caught.value)
        return
    verdict = sl.check_formula(row["quantity"], row["formula"], kind=row["kind"])
    assert verdict.correct == (due == "right")
    if due == "factor":
        assert f" is {detail} times the right one" in verdict.message
    if due == "mistake":
        assert verdict.mistakes[0] == detail
