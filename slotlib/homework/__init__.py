"""Checking homework: reading what people hand in, judging it, and naming the mistake.

`checking` runs the three stages:

1. `answers` turns an answer into readings, through `typed`, `functions`, or `files`, `grids`,
   `headings`, `layouts` and `tables`.
2. `comparing` holds each against the right value from `quantities`.
3. `diagnosis` tries the catalogue in `mistakes` on the `working`, and `wording` says what it found.
"""

from .check import check
from .diagnosis.mistakes import MISTAKES
from .problem import QUANTITIES
from .reading.answers import Text, Upload
from .reading.givens import read_given, read_givens
from .reading.units import UnreadableAnswer
from .verdict import Verdict

__all__ = [
    "MISTAKES",
    "QUANTITIES",
    "Text",
    "UnreadableAnswer",
    "Upload",
    "Verdict",
    "check",
    "read_given",
    "read_givens",
]
