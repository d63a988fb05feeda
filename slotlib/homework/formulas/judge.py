"""Is a formula right, and if not, why?"""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..diagnosis.mistakes import MISTAKES
from ..diagnosis.ranking import diagnose
from ..problem import APERTURES, FORMULAS, GIVENS, Quantity, Reading, UnreadableAnswer, look_up
from ..reading.expression import Node, apply, typed, typeset
from ..reading.formulas import Formula, read_formula, text_of
from ..reading.givens import read_given
from ..reading.notation import SYMBOLS, key_of
from ..verdict import Verdict
from .evaluation import Evaluator, TooMuchWork
from .hints import factor_between, repairs, special_cases
from .samples import Samples, needs, parsed

TOLERANCE = 1e-6
# Each step of the derivation may use the results of the earlier ones, but not its own.
_RESULTS = {
    "spectrum": {"Ez", "Ephi", "u", "v"},
    "f_n": {"f_n"},
    "g_n": {"g_n"},
    "line_impedance": {"Z0", "Y0"},
    "stub_admittance": {"Ystub"},
    "probe_reactance": {"Xprobe"},
}
_GENERAL = ("f_n", "g_n")
_VAGUE = ("constant-factor", "too-few-digits")
_SLOT_SYMBOLS = {"L", "w", "V0"}
_IN_THE_CAVITY = {"beta": "beta10", "kz": "beta10"}
# What turns the whole of Y_ap into its terms.
_SUM_AND_INTEGRAL = {
    r"\\sum[^\\]*(?:\\infty[^\\]*){0,2}\\int(?:[_^](?:\{[^{}]*\}|\\infty))*": "",
    r"(?:\\mathrm\{d\}|\bd) ?k_(?:z|\{z\})": "(1)",
    r"(?:\\mathrm\{d\}|\bd)\\bar(?: k|\{k\})_z": "/k0",
}
# The givens that make a different formula, and not only a different number.
OPTIONS = tuple(
    name
    for name, given in GIVENS.items()
    if name in ("kind", "shape", "tilt") or any(name in row.optional for row in FORMULAS.values())
    if name != "frequency" and given.default
)


def check_formula(quantity: str, formula: Any, kind: str = "axial", **givens: Any) -> Verdict:
    r"""Judge a formula by its value, at seeded geometries, to a relative 1e-6.

    Any equivalent form is right. The text is parsed, and never run as code.

    Parameters
    ----------
    quantity : str
        ``spectrum``, ``f_n``, ``g_n``, ``e_theta``, ``e_phi``, ``admittance_terms``,
        ``admittance_per_length``, ``line_impedance``, ``stub_admittance``, ``probe_reactance`` or
        ``input_impedance``. ``f_n`` and ``g_n`` are for any aperture, in terms of Ez and Ephi.
    formula : str or SymPy expression
        Plain text or LaTeX, in SI units. The students' page lists the notation.
    kind : str
        ``axial``, ``circumferential`` or ``ring``.
    **givens
        ``shape``, the field along the slot. Also ``tilt``, ``permittivity``, ``feed_offset`` and
        ``probe_radius``: True if the formula must hold for any, or the one value for which it is
        meant. Each of these counts as True if the formula holds its symbol.

    Returns
    -------
    Verdict
        True if the formula is right. It shows how the formula was read.

    Raises
    ------
    UnreadableAnswer
        A ValueError that names an unknown symbol or an open bracket, and its place.

    Examples
    --------
    >>> import slotlib as sl
    >>> bool(sl.check_formula("f_n", "j omega mu0 eps0 Ez/((k0^2 - kz^2) H2(n, krho a))"))
    True
    >>> print(sl.check_formula("line_impedance", r"\frac{2 \pi w}{L} Z_{TE}"))
    Not yet: your line impedance is pi times the right one.
    Compare your working with lesson 06, step by step.
    Read as 2*pi*w/L*Z_TE.
    """
    row = look_up("quantity", quantity, FORMULAS)
    text = text_of(formula)
    if row.name == "admittance_terms" and r"\int" in text:
        for pattern, rest in _SUM_AND_INTEGRAL.items():
            for match in re.findall(pattern, text):
                text = text.replace(match, rest.ljust(len(match)))
    readings = _read(text, row, ())
    samples = _samples(row, kind, givens, readings[0].tree)
    if not row.exists_for(samples.apertures[0]):
        raise ValueError(f"{row.name} is only for a plain {' or '.join(row.kinds)} slot")
    steps = list(FORMULAS)
    allowed = [name for name in _RESULTS if steps.index(name) < steps.index(row.name)]
    _require_derived(readings[0].tree, allowed)
    with _quietly():
        return _Case(samples, None, row.title, row.lesson).verdict(readings)


def compare_formulas(
    answer: Any,
    reference: str,
    symbols: Mapping[str, Any] | None = None,
    *,
    quantity: str | None = None,
    kind: str = "axial",
    lesson: int | None = None,
) -> Verdict:
    """Judge a formula against another, for results that are not among the quantities.

    `symbols` adds or replaces names. Each is a real range (low, high), a `range` of integers,
    `complex`, or a formula. Points are those of `quantity`; without one, kz is k0 cos(theta) if
    the reference holds theta, and free otherwise.

    >>> bool(compare_formulas("2 sin x cos x", "sin(2x)", {"x": (0, 3)}))
    True
    """
    own = {key_of(name): values for name, values in (symbols or {}).items()}
    own |= {k: _read(text, None, own)[0].tree for k, text in own.items() if isinstance(text, str)}
    row = look_up("quantity", quantity, FORMULAS) if quantity else None
    right, readings = _read(reference, row, own)[0].tree, _read(answer, row, own)
    whole = apply("+", right, *(tree for tree in own.values() if isinstance(tree, Node)))
    names = needs(whole) - {*own}
    samples = replace(_samples(row, kind, {}, whole), own=own)
    if not row:
        direction = "theta" if "theta" in names else "kz"
        variables = (*samples.variables, "n", "phi", direction)
        samples = replace(samples, variables=variables, is_general=bool(names & {"Ez", "Ephi"}))
    used = [place for place, results in enumerate(_RESULTS.values()) if results & names]
    _require_derived(readings[0].tree, list(_RESULTS)[: max(used, default=-1) + 1], own)
    with _quietly():
        case = _Case(samples, right, "formula", lesson)
        if not np.isfinite(case.expected(samples, right)).all():
            raise ValueError(f"the reference {reference!r} is not finite at every sample")
        return case.verdict(readings)


@contextmanager
def _quietly() -> Iterator[None]:
    """A warning about one of our samples would mean nothing to the student."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def _read(text: Any, row: Quantity | None, own: Iterable[str]) -> list[Formula]:
    aliases = _IN_THE_CAVITY if row and "permittivity" in row.optional else {}
    readings = list(read_formula(text, key_of(row.symbol) if row else "", own, aliases))
    if unknown := readings[0].tree.free_symbols - {*SYMBOLS, *own}:
        raise UnreadableAnswer(f"cannot read the formula: the symbol '{min(unknown)}' is unknown")
    return [reading for reading in readings if reading.tree.free_symbols <= {*SYMBOLS, *own}]


def _require_derived(tree: Node, allowed: list[str], own: Iterable[str] = ()) -> None:
    names = {node.name for node in tree} - {*own}
    for step, results in _RESULTS.items():
        if step not in allowed and (held := results & names):
            raise UnreadableAnswer(
                f"cannot judge the formula: {min(held)} is what is asked for, or follows from it; "
                "write it out"
            )


def _samples(row: Quantity | None, kind: str, givens: dict[str, Any], tree: Node) -> Samples:
    stated = {name: x for name, x in givens.items() if x is not None and x is not False and x != ""}
    options = [
        name for name in OPTIONS if GIVENS[name].of == "slot" or not row or name in row.optional
    ]
    for name in stated.keys() - {*OPTIONS}:
        raise ValueError(
            f"a formula must hold for any {name}, so leave it out; it may depend on "
            + ", ".join(OPTIONS)
            if name in GIVENS
            else f"{name!r} is not a given; a formula may depend on {', '.join(OPTIONS)}"
        )
    fixed = {
        name: read_given(name, str(value))
        for name, value in (stated | {"kind": kind}).items()
        if name in options and value is not True and value != "any"
    }
    names = {node.name for node in tree}
    implied = {"tau"} if names & {"k_s", "k_t"} else set()
    implied |= {"a_probe"} if "Xprobe" in names else set()
    free = [n for n in options if n in stated or GIVENS[n].symbol in names | implied]
    free = [name for name in free if not GIVENS[name].choices]
    variables = (*(row.variables if row else ()), "frequency", *free)
    spectra = needs(tree) & {"Ez", "Ephi"}
    # A formula that holds the transform which this slot lacks claims to be for any aperture.
    lacking = {"Ez"} if APERTURES[fixed["kind"]].tilt == 0 else {"Ephi"}
    claims_all = bool(spectra & lacking) and not needs(tree) & _SLOT_SYMBOLS
    is_general = row is not None and (row.name in _GENERAL or (claims_all and not row.kinds))
    return Samples(variables, fixed, row, is_general)


@dataclass
class _Case:
    """What a formula is held against: the quantity of the samples, or else the `right` formula."""

    samples: Samples
    right: Node | None
    title: str
    lesson: int | None

    def __post_init__(self) -> None:
        self.evaluate = Evaluator(self.samples)
        self.right_values = Evaluator(self.samples)(self.right) if self.right else None

    def expected(self, samples: Samples, tree: Node) -> np.ndarray:
        if self.right:
            return self.right_values if samples is self.samples else Evaluator(samples)(self.right)  # type: ignore[return-value]
        if "phi" in samples.variables and "r" in tree.free_symbols:
            return samples.reference * Evaluator(samples)(parsed("exp(-j*k0*r)/r"))
        return samples.reference

    def holds(self, tree: Node, evaluate: Evaluator) -> bool:
        samples = evaluate.samples
        values, expected = evaluate(tree), self.expected(samples, tree)
        # What rounding leaves of an exact zero is measured against the values around it.
        floor = 1e-12 * abs(expected).reshape(samples.geometries, -1).max(axis=1)
        floor = np.repeat(floor, samples.points)
        zero = samples.quantity.zero if samples.quantity and not self.right else 0
        return bool(np.all(abs(values - expected) <= TOLERANCE * abs(expected) + floor + zero))

    def verdict(self, readings: list[Formula]) -> Verdict:
        first = readings[0]
        self.evaluate(first.tree)  # a limit that it passes is reported
        other_root = Evaluator(self.samples, 1j)
        with suppress(UnreadableAnswer):
            for reading in readings:
                has_root = any(node.name in ("sqrt", "^") for node in reading.tree)
                for evaluate in (self.evaluate, other_root)[: 1 + has_root]:
                    if self.holds(reading.tree, evaluate):
                        return self._worded(reading, True, [], [self._praise()])
        if self._is_for_order_zero(first.tree):
            notes = (*first.notes, "I took it to be for n = 0; the other orders vanish.")
            return self._worded(Formula(first.tree, notes), True, [], [self._praise()])
        return self._explained(first)

    def _praise(self) -> str:
        scope = "aperture" if self.samples.is_general else "geometry"
        return f"Correct: your {self.title} is right for every {scope}."

    def _is_for_order_zero(self, tree: Node) -> bool:
        """A ring has no other order, so its formulas need not say so."""
        samples = self.samples
        is_ring = "phi" in APERTURES[samples.fixed["kind"]].symmetric_in and not samples.is_general
        if self.right or not is_ring or "n" not in samples.variables:
            return False
        return self.holds(tree, Evaluator(replace(samples, fixed={**samples.fixed, "n": 0})))

    def _explained(self, reading: Formula) -> Verdict:
        tree, evaluate = reading.tree, self.evaluate
        values, expected = evaluate(tree), self.expected(self.samples, tree)
        factor, causes, hints = None, dict[str, str](), list[str]()
        evaluate.work //= 2
        with suppress(TooMuchWork):
            factor = factor_between(values / expected, evaluate, self._present(tree))
        if not self.right and np.isfinite(values).all():
            causes = self._catalogued(values * self.samples.reference / expected, factor)
        if not (causes or factor):
            with suppress(UnreadableAnswer):
                for repair in repairs(tree):
                    if self.holds(repair.tree, evaluate):
                        if repair.mistake and not self.right:
                            causes[repair.mistake] = repair.detail
                        elif repair.detail or repair.mistake:
                            detail = f"{repair.mistake}, " * bool(repair.mistake) + repair.detail
                            hints.append(f"One change would make it right: {detail.strip(', ')}.")
                        break
        if not factor:
            hints += self._faults(tree, values, expected) + self._where_it_holds(tree)
        state = f"{factor} times the right one" if factor else "not right"
        lines = [f"Not yet: your {self.title} is {state}."]
        for id, detail in causes.items():
            lesson = MISTAKES[id].lesson or self.lesson
            lines.append(
                f"Likely cause: {id}{f' ({detail})' * bool(detail)}. {MISTAKES[id].explanation} "
                f"See lesson {lesson:02}."
            )
        lines += hints
        if self.lesson and not causes:
            lines.append(f"Compare your working with lesson {self.lesson:02}, step by step.")
        return self._worded(reading, False, [*causes, *["constant-factor"] * bool(factor)], lines)

    def _present(self, tree: Node) -> set[str]:
        """The symbols that a factor might be made of."""
        names = needs(tree) | (needs(self.right) if self.right else set())
        names |= {GIVENS[name].symbol for name in self.samples.variables}
        row = self.samples.quantity
        if row and "permittivity" in row.optional:
            names.add("beta10")
        if "n" in self.samples.variables:
            return names | {"H", "sinc"}
        return names - {"sinc", "Ez", "Ephi"} - ({"n"} - tree.free_symbols)

    def _catalogued(self, values: np.ndarray, factor: str | None) -> dict[str, str]:
        """The mistakes that reproduce the formula's values in two geometries alike."""
        if factor in ("-1", "2", "1/2"):
            return {"sign" if factor == "-1" else "factor-of-two": ""}
        row = self.samples.quantity
        if self.samples.is_general or not (row and row.as_number):
            return {}
        found: list[list[dict[str, str]]] = []
        parts = values.reshape(self.samples.geometries, -1)
        for problem, part in zip(self.samples.problems[:2], parts, strict=False):
            causes = [cause.mistakes for cause in diagnose(Reading(problem, part, ""))]
            found.append([c for c in causes if len(c) == 1 and c.keys().isdisjoint(_VAGUE)])
            if not found[-1]:
                return {}
        return next((one for one in found[0] if one.keys() in map(dict.keys, found[1])), {})

    def _faults(self, tree: Node, values: np.ndarray, expected: np.ndarray) -> list[str]:
        faults = []
        if not np.isfinite(values).all():
            has_sum = any(node.name == "sum" for node in tree)
            faults.append("Its sum does not converge." if has_sum else "It divides by zero.")
        if not expected.any():
            faults.append("Ask first whether this slot excites it at all.")
        if "n" in tree.free_symbols and "n" not in self.samples.variables:
            faults.append("It holds an n outside any sum; write sum(…, n).")
        if self.samples.is_general and not needs(tree) >= {"Ez"}:
            faults.append("It is wanted for any aperture, in terms of Ez and Ephi.")
        return faults

    def _where_it_holds(self, tree: Node) -> list[str]:
        cases: list[str] = []
        work = self.evaluate.work // 2
        for case, samples in special_cases(self.samples, tree):
            evaluate = Evaluator(samples)
            evaluate.work = work
            with suppress(ValueError):  # the case lies outside the theory
                is_empty = not self.expected(samples, tree).any() and tree != Node("0")
                if not is_empty and self.holds(tree, evaluate):
                    cases.append(case)
            work = evaluate.work
        if {"for n ≥ 0", "for even n"} & {*cases}:
            cases = [case for case in cases if case != "for n = 0"]
        return [f"It holds only {', or '.join(cases[:3])}."] if cases else []

    def _worded(self, formula: Formula, correct: bool, ids: list[str], lines: list[str]) -> Verdict:
        reading = typed(formula.tree)
        message = "\n".join([*lines, " ".join([f"Read as {reading}.", *formula.notes])])
        return Verdict(correct, tuple(ids), message, reading, typeset=typeset(formula.tree))
