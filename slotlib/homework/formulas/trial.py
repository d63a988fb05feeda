"""Is a formula right at the samples, and if not, why?"""

import warnings
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..diagnosis.mistakes import MISTAKES
from ..diagnosis.ranking import exact_mistake
from ..problem import GIVENS, Reading, UnreadableAnswer
from ..reading.expression import Node, typed, typeset
from ..reading.meaning import Formula
from ..verdict import Verdict
from .evaluation import MAX_WORK, Evaluator
from .hints import Repair, factor_between, repairs, special_cases
from .samples import Samples, is_of_cavity, needs, parsed

TOLERANCE = 1e-6

_FACTORS = {"-1": "sign", "2": "factor-of-two", "1/2": "factor-of-two"}


class Trial:
    """What a formula is held against: the samples' quantity, or else the `right` formula."""

    def __init__(self, samples: Samples, right: Node | None, title: str, lesson: int | None):
        self.samples, self.right, self.title, self.lesson = samples, right, title, lesson
        self.evaluate = Evaluator(samples)

    def verdict(self, readings: Sequence[Formula]) -> Verdict:
        """Right if any reading is; otherwise the first is explained."""
        # A warning about one of our samples would mean nothing to the student.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            if self.right and not np.isfinite(self.evaluate(self.right)).all():
                raise ValueError(f"the reference {typed(self.right)} is not finite everywhere")
            self.evaluate(readings[0].tree)  # only here is passing a limit a refusal
            if reading := self._right_one(readings):
                scope = "aperture" if self.samples.is_general else self.samples.scope
                praise = f"Correct: your {self.title} is right for every {scope}."
                return _worded(reading, True, [], [praise])
            tree = readings[0].tree
            is_narrow = self.samples.is_general and not self.right and "Ez" not in needs(tree)
            explain = self._explained_without_ez if is_narrow else self._explained
            return _worded(readings[0], False, *explain(tree))

    def _expected(self, tree: Node, evaluate: Evaluator) -> np.ndarray:
        if self.right:
            return evaluate(self.right)
        if "phi" in evaluate.samples.variables and "r" in tree.free_symbols:
            return evaluate.samples.reference * evaluate(parsed("exp(-j*k0*r)/r"))
        return evaluate.samples.reference

    def _holds(self, tree: Node, evaluate: Evaluator, beside: Evaluator | None = None) -> bool:
        samples, expected = evaluate.samples, self._expected(tree, beside or evaluate)
        # What rounding leaves of an exact zero is measured against the values around it.
        peaks = abs(expected).reshape(samples.geometries, -1).max(axis=1).repeat(samples.points)
        zero = samples.quantity.zero if samples.quantity and not self.right else 0
        allowed = TOLERANCE * abs(expected) + 1e-12 * peaks + zero
        return bool(np.all(abs(evaluate(tree) - expected) <= allowed))

    def _right_one(self, readings: Sequence[Formula]) -> Formula | None:
        """A root of a negative number may be the course's, or a computer's."""
        other_root = Evaluator(self.samples, 1j)
        with suppress(UnreadableAnswer):
            for tree, notes in readings:
                is_right = self._holds(tree, self.evaluate)
                if _has_root(tree) and is_right != self._holds(tree, other_root, self.evaluate):
                    root = "-j" if is_right else "+j"
                    return Formula(tree, (*notes, f"I took the square root of -1 as {root}."))
                if is_right:
                    return Formula(tree, notes)
        return None

    def _explained(self, tree: Node) -> tuple[list[str], list[str]]:
        """The ids of the mistakes, and the lines of the verdict."""
        self.evaluate.work = MAX_WORK // 4
        values, expected = self.evaluate(tree), self._expected(tree, self.evaluate)
        factor, repair = None, None
        with suppress(UnreadableAnswer):  # the search ends when its share of work is spent
            factor = factor_between(values / expected, self.evaluate, self._present(tree))
            repair = self._repair(tree, factor)
        causes = {} if self.right else self._causes(values / expected, factor, repair)
        state = f"{factor} times the right one" if factor else "not right"
        lines = [f"Not yet: your {self.title} is {state}."]
        for id, detail in causes.items():
            lines.append(
                f"Likely cause: {id}{f' ({detail})' * bool(detail)}. {MISTAKES[id].explanation} "
                f"See lesson {MISTAKES[id].lesson or self.lesson:02}."
            )
        if repair and not (factor or causes):
            lines.append(f"One change would make it right: {repair.detail}.")
        if not factor and "truncated-sum" not in causes:
            lines += self._faults(tree, values, expected) + self._where_it_holds(tree)
        if self.lesson and not causes:
            lines.append(f"Compare your working with lesson {self.lesson:02}, step by step.")
        return [*causes, *["constant-factor"] * bool(factor)], lines

    def _explained_without_ez(self, tree: Node) -> tuple[list[str], list[str]]:
        """The lessons' axial slot has no Ez, so a student may well have dropped it."""
        samples = self.samples.where(self.samples.geometries, kind="axial")
        axial = Trial(samples, None, self.title, self.lesson)
        wanted = "It is wanted for any aperture, in terms of Ez and Ephi."
        if axial._holds(tree, axial.evaluate):
            state = "holds only when Ez = 0, as in an axial slot"
            return [], [f"Not yet: your {self.title} {state}.", wanted]
        if not samples.reference.any():
            return [], [f"Not yet: your {self.title} is not right.", wanted]
        ids, (headline, *lines) = axial._explained(tree)
        return ids, [f"{headline[:-1]}, even for an axial slot.", *lines, wanted]

    def _present(self, tree: Node) -> set[str]:
        """The symbols that a factor might be made of."""
        names = needs(tree) | (needs(self.right) if self.right else set())
        names |= {GIVENS[name].symbol for name in self.samples.variables}
        if is_of_cavity(self.samples.quantity):
            names.add("beta10")
        if "n" in self.samples.variables:
            return names | {"H", "sinc"}
        return names - {"sinc", "Ez", "Ephi"} - ({"n"} - tree.free_symbols)

    def _repair(self, tree: Node, factor: str | None) -> Repair | None:
        # Beside a factor, only a mistake with a name would add anything.
        worthwhile = [r for r in repairs(tree) if not factor or (r.mistake and factor != "-1")]
        few = Evaluator(self.samples.few, work=MAX_WORK // 2)
        likely = (repair for repair in worthwhile if self._holds(repair.tree, few))
        return next((repair for repair in likely if self._holds(repair.tree, self.evaluate)), None)

    def _causes(
        self, ratio: np.ndarray, factor: str | None, repair: Repair | None
    ) -> dict[str, str]:
        """The mistake that a factor or a repair shows, or that reproduces the worst geometry."""
        if factor in _FACTORS:
            return {_FACTORS[factor]: ""}
        if repair and repair.mistake:
            return {repair.mistake: repair.detail}
        samples = self.samples
        if samples.is_general or not (samples.quantity and samples.quantity.as_number):
            return {}
        ratio = ratio.reshape(samples.geometries, -1)
        row = abs(ratio - 1).max(axis=1).argmax()
        is_telling = np.isfinite(ratio[row]).all() and ratio.any()
        if not is_telling or (factor and not is_of_cavity(samples.quantity)):
            return {}
        problem = samples.problems[row]
        return exact_mistake(Reading(problem, ratio[row] * problem.reference, ""), 10 * TOLERANCE)

    def _faults(self, tree: Node, values: np.ndarray, expected: np.ndarray) -> list[str]:
        faults = []
        if not np.isfinite(values).all():
            has_sum = any(node.name == "sum" for node in tree)
            faults.append("Its sum does not converge." if has_sum else "It is not always finite.")
        if not expected.any():
            faults.append("Ask first whether this slot excites it at all.")
        if "n" in tree.free_symbols and "n" not in self.samples.variables:
            faults.append("It holds an n outside any sum; write sum(…, n).")
        return faults

    def _where_it_holds(self, tree: Node) -> list[str]:
        work = MAX_WORK * 3 // 4
        cases: dict[tuple[str, ...], str] = {}
        for words, changes in [("", {}), *special_cases(self.samples, tree)]:
            samples = self.samples.where(**changes) if changes else self.samples.few
            evaluate = Evaluator(samples, work=work)
            with suppress(ValueError):  # the case lies outside the theory
                is_new = not any({*case} <= {*changes} for case in cases)
                if is_new and self._holds(tree, evaluate):
                    if not changes:  # so few samples cannot tell
                        return []
                    if tree == Node("0") or self._expected(tree, evaluate).any():
                        cases[*changes] = words
            work = evaluate.work
        return [f"It holds only {', or '.join(list(cases.values())[:3])}."] if cases else []


def _has_root(tree: Node) -> bool:
    powers = [node.arguments[1] for node in tree if node.name == "^"]
    is_whole = all(power.name.isdigit() or power.name == "n" for power in powers)
    return not is_whole or any(node.name == "sqrt" for node in tree)


def _worded(formula: Formula, correct: bool, ids: list[str], lines: list[str]) -> Verdict:
    reading = typed(formula.tree)
    message = "\n".join([*lines, " ".join([f"Read as {reading}.", *formula.notes])])
    return Verdict(correct, tuple(ids), message, reading, typeset=typeset(formula.tree))
