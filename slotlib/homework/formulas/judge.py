"""The two ways in: a formula for one of the quantities, or one against another."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..problem import APERTURES, FORMULAS, GIVENS, Quantity, UnreadableAnswer, look_up
from ..reading.expression import Node, apply
from ..reading.formulas import read_formula, text_of
from ..reading.givens import read_given
from ..reading.meaning import Formula
from ..reading.notation import SYMBOLS, key_of
from ..verdict import Verdict
from .narrowing import NARROWINGS, narrowed
from .samples import Samples, is_of_cavity, needs, parsed
from .trial import Trial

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
_SLOT_SYMBOLS = {"L", "w", "V0"}
_IMPLIED = {"k_s": "tau", "k_t": "tau", "Xprobe": "a_probe"}
_IN_THE_CAVITY = {"beta": "beta10", "kz": "beta10"}
_COMPONENTS = {"Ephi": "cos(tau)", "Ez": "sin(tau)"}  # of the field across a tilted slot
_ALONE = "I took it for {} alone, and divided by {} for the field across the slot."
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
        ``probe_radius``: True if the formula must hold for any, which is also taken if it holds
        their symbol. A tilt or a permittivity may instead be the one value that is meant. A
        spectrum or a far field may be for a book's special case: ``width="thin"``,
        ``length="lambda/2"``, ``theta="90deg"``.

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
    case = {name: str(x) for name in NARROWINGS if (x := givens.pop(name, None)) not in (None, "")}
    samples = narrowed(_samples(row, kind, givens, readings[0].tree), row, case)
    if not row.exists_for(samples.apertures[0]):
        raise ValueError(f"{row.name} needs a plain slot of a kind among: {', '.join(row.kinds)}")
    steps = list(FORMULAS)
    allowed = [name for name in _RESULTS if steps.index(name) < steps.index(row.name)]
    _require_derived(readings[0].tree, allowed)
    is_ring = "phi" in APERTURES[samples.fixed["kind"]].symmetric_in and not samples.is_general
    if is_ring and "n" in row.variables and not needs(readings[0].tree) & {"n", "Ez"}:
        samples = samples.where(samples.geometries, n=0)
        note = "I took it for n = 0, the only order of a ring."
        readings = [Formula(tree, (*notes, note)) for tree, notes in readings]
    if row.name == "spectrum" and "tilt" in samples.variables:
        readings += [
            Formula(apply("*", tree, parsed(f"1/{share}")), (*notes, _ALONE.format(name, share)))
            for tree, notes in readings
            for name, share in _COMPONENTS.items()
        ]
    return Trial(samples, None, row.title, row.lesson).verdict(readings)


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
    names = needs(whole, own)
    samples = replace(_samples(row, kind, {}, whole), own=own)
    if not row:
        direction = "theta" if "theta" in names else "kz"
        variables = (*samples.variables, "n", "phi", direction)
        samples = replace(samples, variables=variables, is_general=bool(names & {"Ez", "Ephi"}))
    used = [place for place, results in enumerate(_RESULTS.values()) if results & names]
    _require_derived(readings[0].tree, list(_RESULTS)[: max(used, default=-1) + 1], own)
    return Trial(samples, right, "formula", lesson).verdict(readings)


def _read(text: Any, row: Quantity | None, own: Iterable[str]) -> list[Formula]:
    aliases = _IN_THE_CAVITY if is_of_cavity(row) else {}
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
    if extra := stated.keys() - {*OPTIONS}:
        raise ValueError(
            f"a formula takes no {min(extra)}, since it must hold for every geometry; "
            f"it takes {', '.join((*OPTIONS, *NARROWINGS))}"
        )
    names = {node.name for node in tree}
    names |= {symbol for name, symbol in _IMPLIED.items() if name in names}
    fixed, free = {"kind": read_given("kind", str(kind))}, []
    for given in (GIVENS[name] for name in OPTIONS):
        if given.of == "variable" and row and given.name not in row.optional:
            continue
        value = stated.get(given.name)
        if given.symbol in names or (value is not None and not given.choices):
            free.append(given.name)
        # One length cannot suit every geometry, so it stands for any.
        if value is not None and value is not True and value != "any" and given.kind != "length":
            fixed[given.name] = read_given(given.name, str(value))
    # A formula that holds the transform which this slot lacks claims to be for any aperture.
    lacking = "Ez" if APERTURES[fixed["kind"]].tilt == 0 else "Ephi"
    claims_all = lacking in needs(tree) and not needs(tree) & _SLOT_SYMBOLS
    is_general = row is not None and (row.name in _GENERAL or (claims_all and not row.kinds))
    variables = (*(row.variables if row else ()), "frequency", *free)
    return _kept(variables, tuple(fixed.items()), row, is_general)


@lru_cache(maxsize=32)
def _kept(
    variables: tuple[str, ...], fixed: Any, row: Quantity | None, is_general: bool
) -> Samples:
    """The same samples, with their right values, serve a student's next attempt."""
    return Samples(variables, dict(fixed), row, is_general)
