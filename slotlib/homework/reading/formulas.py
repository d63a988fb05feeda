"""The ways in which a formula can be read, the likeliest first."""

import re
from collections.abc import Iterable, Mapping
from itertools import combinations, islice, product
from typing import Any

from ..problem import UnreadableAnswer
from .meaning import MAX_DEPTH, MAX_SIZE, Formula, Reader
from .statements import MAX_CHARACTERS, place_in
from .syntax import Misplaced

MAX_READINGS = 40


def read_formula(
    answer: Any, label: str = "", own: Iterable[str] = (), aliases: Mapping[str, str] | None = None
) -> Iterable[Formula]:
    """Read plain text, LaTeX or a SymPy expression, in each way that its notation allows.

    Of several statements, the one with this `label` counts. `own` are names known besides the
    usual ones, and `aliases` what some symbols more likely mean here.

    >>> from slotlib.homework.reading.expression import typed
    >>> [typed(formula.tree) for formula in read_formula("w/2a")]
    ['w/(2*a)', 'w/2*a']
    """
    text = text_of(answer)
    try:
        reader = Reader(text, label, tuple(own), aliases or {})
        yield reader.read({})
    except Misplaced as error:
        place = "" if error.place is None else ", " + place_in(text, error.place)
        raise UnreadableAnswer(f"cannot read the formula: {error}{place}") from None
    except RecursionError:
        message = f"cannot read the formula: operations may nest {MAX_DEPTH} deep at most"
        raise UnreadableAnswer(message) from None
    sites = dict(reader.sites)
    departures = (
        dict(zip(chosen, options, strict=True))
        for count in range(1, len(sites) + 1)
        for chosen in combinations(sites, count)
        for options in product(*(range(1, sites[site]) for site in chosen))
    )
    for choices in islice(departures, min(MAX_READINGS - 1, 2 * MAX_SIZE // reader.steps)):
        try:
            yield reader.read(choices)
        except (Misplaced, RecursionError):
            continue


def text_of(answer: Any) -> str:
    """A SymPy expression prints itself in a notation that the grammar reads."""
    if hasattr(answer, "free_symbols"):
        import sympy

        answer = answer.rhs if isinstance(answer, sympy.Equality) else answer
        for unworked in (sympy.Derivative, sympy.Subs):
            answer = answer.xreplace({part: part.doit() for part in answer.atoms(unworked)})
        # An integral comes with special cases, such as n = 0, which are its own limits.
        generic = {
            test: isinstance(test, sympy.Ne) or test.has(sympy.oo, -sympy.oo)
            for test in answer.atoms(sympy.Rel)
            if isinstance(test, sympy.Ne | sympy.Eq) or test.has(sympy.oo, -sympy.oo)
        }
        answer = str(answer.xreplace(generic))
    if isinstance(answer, bool) or not isinstance(answer, str | int | float):
        raise UnreadableAnswer(
            f"a formula must be text or a SymPy expression, not {type(answer).__name__}; "
            "put it in quotes"
        )
    if len(text := str(answer)) > MAX_CHARACTERS:
        raise UnreadableAnswer(
            f"the formula has {len(text)} characters, and may have {MAX_CHARACTERS} at most"
        )
    if re.search(r"[\a\b\f\v]|\t(heta|an|imes|ext|au)|\r(ho|ight)", text):
        raise UnreadableAnswer('Python ate a backslash of the formula; write r"\\frac{a}{b}"')
    return text
