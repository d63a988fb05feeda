"""Checking a formula by its value.

`reading.formulas` makes trees of the text, `samples` draws geometries, `evaluation` gives each tree
its values there, `judge` compares them with the right ones, and `hints` says why they differ.
"""

from .judge import check_formula, compare_formulas

__all__ = ["check_formula", "compare_formulas"]
