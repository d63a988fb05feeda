"""Checking homework: reading what people hand in, judging it, and naming the mistake.

`problem` declares what can be asked. `check` then runs three stages:

1. `reading` turns an answer into the ways in which it can be taken.
2. `comparing` holds each against the right value, with the `allowances` that are due.
3. `diagnosis` looks for the mistake, and `wording` and `verdict` say what it found.
"""

from .check import check
from .diagnosis.mistakes import MISTAKES
from .formulas import check_formula
from .problem import QUANTITIES, UnreadableAnswer
from .reading.answers import Text, Upload
from .reading.givens import read_given, read_givens
from .verdict import Verdict

__all__ = [
    "MISTAKES",
    "QUANTITIES",
    "Text",
    "UnreadableAnswer",
    "Upload",
    "Verdict",
    "check",
    "check_formula",
    "read_given",
    "read_givens",
]
