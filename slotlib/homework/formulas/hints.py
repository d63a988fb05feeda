"""Why a formula is wrong: a factor, one fault that can be repaired, or a case where it holds."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from slotlib.constants import C0, EPS0, ETA0, MU0

from ..reading.expression import Node, apply, typed
from ..reading.meaning import ALL_ORDERS
from ..wording import format_value
from .evaluation import Evaluator
from .narrowing import thin
from .samples import Samples, needs, parsed

MAX_REPAIRED = 150  # nodes; a larger formula has too many places to try

# What a factor may be made of, and the symbol that must occur somewhere for it to count.
_BASES = {
    "a": "", "L": "", "w": "", "V0": "", "k0": "", "sin(theta)": "theta", "cos(theta)": "theta",
    "krho": "kz", "kz": "kz", "n": "n", "beta10": "beta10", "d": "d", "a_probe": "a_probe",
    "r": "r", "exp(-j*k0*r)": "r", "eps_r": "eps_r", "Ez": "Ez", "Ephi": "Ephi",
    "H2(n, krho*a)": "H", "H2p(n, krho*a)": "H", "j^n": "n", "sinc(n*alpha/2)": "sinc",
    "sinc(kz*w/2)": "sinc", "cos(kz*L/2)": "kz",
}  # fmt: skip
_PHASES = ("exp(-j*k0*r)", "j^n")  # their size is 1, so it cannot tell their power
_CONSTANTS = {
    "1": 1, "eta0": ETA0, "c": C0, "mu0": MU0, "eps0": EPS0, "eta0^2": ETA0**2, "c^2": C0**2,
    "ln(10)": np.log(10), "sqrt(2)": 2**0.5, "sqrt(pi)": np.pi**0.5,
    "sqrt(2*pi)": (2 * np.pi) ** 0.5,
}  # fmt: skip


def factor_between(ratio: np.ndarray, evaluate: Evaluator, present: set[str]) -> str | None:
    """The ratio as a product of powers of symbols and simple constants, if it is one.

    The powers come from a fit to the logarithm of its size; what is left must be a constant.
    """
    usable = np.isfinite(ratio) & (abs(ratio) > 1e-60)
    orders = evaluate(Node("n"))
    if "n" in present and orders[usable].any():
        usable &= orders != 0
    if not usable.any():
        return None
    names = [name for name, need in _BASES.items() if not need or need in present]
    names += evaluate.samples.own
    bases = {name: evaluate(Node(name) if name not in _BASES else parsed(name)) for name in names}
    bases = {name: values[usable] for name, values in bases.items()}
    ratio, columns, kept = ratio[usable], [np.ones(usable.sum())], []
    for name, values in bases.items():
        wider = np.column_stack([*columns, np.log(abs(values))])
        if np.isfinite(wider).all() and np.linalg.matrix_rank(wider, 1e-6) > len(columns):
            columns.append(wider[:, -1])
            kept.append(name)
    fit = np.linalg.lstsq(np.column_stack(columns), np.log(abs(ratio)), rcond=None)[0][1:]
    if abs(fit).max(initial=0) > 8.5 or len(columns) >= ratio.size:
        return None
    powers = dict(zip(kept, np.round(2 * fit) / 2, strict=True))
    phases = [name for name in _PHASES if name in bases]
    for turns in product((0, 1, -1, 2, -2), repeat=len(phases)):
        powers |= dict(zip(phases, turns, strict=True))
        rest = ratio / np.prod([bases[name] ** power for name, power in powers.items()], axis=0)
        if np.allclose(rest / rest[0], 1, rtol=0, atol=1e-6):
            return _written(rest[0], powers)
    return None


def _written(constant: complex, powers: dict[str, float]) -> str:
    digits = format_value(np.round(constant / abs(constant), 7) * abs(constant), "ratio", 7)
    sign, simple = "", {f"({digits})" if " " in digits else digits: 1.0}
    for name, power, pis, turns in product(_CONSTANTS, (1, -1), (0, 1, -1, 2, -2, 3, -3), range(4)):
        rest = constant / (_CONSTANTS[name] ** power * np.pi**pis * 1j**turns)
        if not 1 / 1001 < rest.real < 1001 or abs(rest.imag) > 1e-7 * rest.real:
            continue
        part = Fraction(max(rest.real, 1 / rest.real)).limit_denominator(9)
        part = part if rest.real >= 1 else 1 / part
        if abs(part / rest.real - 1) < 1e-8:
            sign = "-" * (turns > 1)
            simple = {"j": turns % 2, str(part.numerator): 1, str(part.denominator): -1}
            simple |= {"pi": pis, name: power}
            break
    powers = simple | powers
    if powers.get("c", 0) * powers.get("k0", 0) > 0:
        step = powers.pop("c")
        powers |= {"k0": powers["k0"] - step, "omega": step}
    above, below = (
        [
            name if power == 1 else f"({name})^{power:g}" if "^" in name else f"{name}^{power:g}"
            for name, power in ((name, side * power) for name, power in powers.items())
            if power > 0 and name != "1"
        ]
        for side in (1, -1)
    )
    divisor = f"({'*'.join(below)})" if len(below) > 1 else "".join(below)
    return sign + ("*".join(above) or "1") + f"/{divisor}" * bool(below)


class Repair(NamedTuple):
    """A formula with one kind of fault undone."""

    tree: Node
    mistake: str  # an id from the catalogue, or ""
    detail: str


_SWAPS = [
    ("H2", "H2p", "hankel-not-derivative"), ("H2p", "H2", ""), ("H1", "H2", "conjugate"),
    ("H1p", "H2p", "conjugate"), ("J", "H2", ""), ("Jp", "H2p", ""), ("log10", "ln", "common-log"),
    ("k0", "beta10", "free-space-stub"), ("eta0", "Z_TE", "free-space-stub"), ("sin", "cos", ""),
    ("cos", "sin", ""), ("sin", "sinc", ""), ("tan", "cot", ""), ("k0", "krho", ""),
    ("krho", "k0", ""), ("k0", "kz", ""), ("kz", "k0", ""), ("kz", "krho", ""), ("krho", "kz", ""),
    ("w", "alpha", ""), ("alpha", "w", ""), ("L", "beta", ""), ("alpha", "beta", ""),
    ("beta", "alpha", ""), ("L", "w", ""), ("w", "L", ""), ("Ez", "Ephi", ""), ("Ephi", "Ez", ""),
    ("theta", "phi", ""), ("phi", "theta", ""),
]  # fmt: skip
# What the argument of a function is most often off by.
_SCALES = {"H2": ("2", "a"), "H2p": ("2", "a")}


def _changes(node: Node) -> Iterator[Repair]:
    """What might belong in place of this one node."""
    name, parts, here = node.name, node.arguments, typed(node)
    for old, new, mistake in _SWAPS:
        if name == old:
            yield Repair(Node(new, parts), mistake, f"you have {old} where {new} belongs")
    for place, term in enumerate(parts if name == "+" else ()):
        before, after = parts[:place], parts[place + 1 :]
        flipped = apply("+", *before, apply("-", term), *after)
        yield Repair(flipped, "sign", f"look at the signs in {here}")
        for scale in map(parsed, ("j", "-j", "2", "1/2")):
            scaled = apply("+", *before, apply("*", scale, term), *after)
            yield Repair(scaled, "", f"look at the factor of the term {typed(term)}")
    if name == "exp":
        yield Repair(apply(name, apply("-", parts[0])), "sign", f"look at the sign in {here}")
    if name == "sum":
        yield from _sum_changes(*parts)
    elif name == "^":
        for digit in ("1", "2"):
            yield Repair(apply("^", parts[0], digit), "", f"look at the power in {here}")
    elif name[0].isalpha():
        yield Repair(apply("^", node, "2"), "", f"look at the power of {here}")
        for size in _SCALES.get(name, ("2",)) if parts else ():
            for scale in (Node(size), apply("/", size)):
                scaled = apply(name, *parts[:-1], apply("*", scale, parts[-1]))
                yield Repair(scaled, "", f"the argument of {here} is off by a factor {size}")
    if name == "sinc":
        smaller, larger = (apply(name, apply("*", x, *parts)) for x in (parsed("1/pi"), "pi"))
        yield Repair(smaller, "normalized-sinc", f"in {here}")
        yield Repair(larger, "", "sinc x is sin(x)/x here; for sin(πx)/(πx), write np.sinc")


def _sum_changes(term: Node, index: Node, first: Node, last: Node) -> Iterator[Repair]:
    if (first, last) != ALL_ORDERS:
        mistake = "positive-orders-only" if first.name in ("0", "1") else "truncated-sum"
        yield Repair(apply("sum", term, index, *ALL_ORDERS), mistake, "the sum is over all n")
        yield Repair(apply("sum", term, index, first, "inf"), "truncated-sum", "it never ends")
    for base, detail in (("j", "each term needs jⁿ"), ("-1", "each term is off by (−1)ⁿ")):
        whole = apply("*", apply("^", parsed(base), index), term)
        yield Repair(apply("sum", whole, index, first, last), "missing-j-power", detail)


def _one_place(tree: Node) -> Iterator[Repair]:
    yield from _changes(tree)
    for place, part in enumerate(tree.arguments[: 1 if tree.name == "sum" else None]):
        for repair in _one_place(part):
            parts = (*tree.arguments[:place], repair.tree, *tree.arguments[place + 1 :])
            yield repair._replace(tree=Node(tree.name, parts))


def _renamed(tree: Node, old: str, new: str) -> Node:
    parts = tuple(_renamed(part, old, new) for part in tree.arguments)
    return Node(new if tree.name == old else tree.name, parts)


def repairs(tree: Node) -> list[Repair]:
    """The formula with one fault undone, everywhere or in one place; named mistakes first."""
    if tree.size > MAX_REPAIRED:
        return []
    nodes = Counter(tree)
    found = [
        Repair(apply("/", tree), "reciprocal", "it is upside down"),
        Repair(apply("conj", tree), "conjugate", "it is the conjugate"),
        *(
            repair._replace(tree=tree.replaced(node, repair.tree))
            for node, count in nodes.items()
            if node.name == "sum" or (count > 1 and node.arguments)
            for repair in _changes(node)
        ),
        *(
            Repair(_renamed(tree, old, new), mistake, f"you have {old} where {new} belongs")
            for old, new, mistake in _SWAPS
            if any(node.name == old for node in nodes)
        ),
        *_one_place(tree),
        Repair(tree.replaced(Node("j"), parsed("-j")), "conjugate", "every j has the wrong sign"),
    ]
    return sorted(found, key=lambda repair: not repair.mistake)


def special_cases(samples: Samples, tree: Node) -> Iterator[tuple[str, dict[str, Any]]]:
    """The cases in which a wrong formula may yet hold, the widest first."""
    variables, names = samples.variables, needs(tree)
    if samples.is_general:
        yield "when Ez = 0", dict(kind="axial")
        yield "when Ephi = 0", dict(kind="circumferential")
    elif samples.fixed["kind"] in ("axial", "circumferential") and "tilt" not in variables:
        other = "axial" if samples.fixed["kind"] != "axial" else "circumferential"
        yield f"for the {other} slot", dict(kind=other)
    if "shape" in samples.fixed:
        yield "for a half-cosine field", dict(shape="cosine")
    if "tilt" in variables:
        yield "with no tilt", dict(tilt=0.0)
    if "permittivity" in variables:
        yield "for a cavity of air", dict(permittivity=1.0)
    if "feed_offset" in variables:
        yield "for a feed at the centre", dict(feed_offset=0.0)
    if "kz" in variables:
        yield "for |kz| < k0", dict(kz=lambda x: x["k0"] * np.cos(x["theta"]))
        yield "for |kz| > k0", dict(kz=lambda x: x["kz"] + 3 * x["k0"])
    if "n" in variables:
        yield "for n ≠ 0", dict(n=lambda x: x["n"] + (x["n"] == 0))
        yield "for n ≥ 0", dict(n=lambda x: abs(x["n"]) + np.arange(x["n"].size))
        yield "for even n", dict(n=lambda x: 2 * x["n"])
        yield "for n = 0", dict(n=0)
    if "kz" in variables:
        yield "for kz = 0", dict(kz=1e-12)
    if "theta" in variables:
        yield "at theta = 90 degrees", dict(theta=np.pi / 2)
    if "phi" in variables:
        yield "at phi = 0", dict(phi=1e-12)
    if "V0" not in names:
        yield "for V0 = 1 V", dict(voltage=1.0)
    if "beta10" in names or "depth" in variables:
        yield "below cutoff", dict(length=lambda x: x["length"] / 2)
    half_wave = dict(length=lambda x: np.pi / x["k0"] * (1 + 1e-9))
    yield "for a thin slot", dict(width=thin)
    yield "for L = lambda/2", half_wave
    yield "for a thin slot with L = lambda/2", dict(width=thin, **half_wave)
