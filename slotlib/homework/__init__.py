"""Checking homework: reading what people hand in, judging it, and naming the mistake."""

from .answers import Text, Upload
from .checking import check
from .givens import read_given, read_givens
from .mistakes import MISTAKES
from .quantities import QUANTITIES
from .units import UnreadableAnswer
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
