"""Checking a formula by its value.

`judge` has `reading.formulas` make trees of the text, and `samples` draw geometries. `trial` holds
the trees' values there, from `evaluation`, against the right ones; `hints` says why they differ.
"""

from .judge import check_formula, compare_formulas

__all__ = ["check_formula", "compare_formulas"]
