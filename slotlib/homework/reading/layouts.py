"""Which column of a table may be which: a variable, the answer or a part of it, or neither."""

import math
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ..problem import VARIABLES, Problem
from .columns import Column
from .headings import PARTS, read_headings

MAX_COLUMNS = 200

_PAIRS = (["real", "imaginary"], ["magnitude", "phase"])


def layouts(columns: list[Column], problem: Problem) -> Iterator[tuple[list[str], int]]:
    """Each possible list of roles for the columns, and how far-fetched it is."""
    if len(columns) > MAX_COLUMNS:
        return
    roles = _stated_roles(columns, problem)
    theta = problem.givens.get("theta", np.array([]))
    if theta.size == 1 and "theta" not in roles and len(columns) > 2:
        for n, column in enumerate(columns[:2]):  # a column that only repeats the given angle
            same = (np.allclose(column.values, t, 1e-3) for t in (theta, np.degrees(theta)))
            roles[n] = roles[n] or "theta" * any(same)
    # 0, 1, 2, … may be an index, or just as well orders or degrees. pandas gives it no heading.
    bare = [n for n, column in enumerate(columns) if not column.heading]
    place = bare[0] if len(bare) == 1 else 0
    index = columns[place].values
    counts_up = index.size > 1 and index[0] in (0, 1) and (np.diff(index) == 1).all()
    may_be_index = (counts_up or bare == [0]) and not roles[place] and len(columns) > 1
    if may_be_index:
        without = [*roles[:place], "ignored", *roles[place + 1 :]]
        yield from _assigned(without, problem, int(not counts_up and len(columns) == 2))
    yield from _assigned(roles, problem, int(may_be_index and min(index.size, len(columns)) > 2))


def _stated_roles(columns: list[Column], problem: Problem) -> list[str]:
    """Roles from the headings. Of several columns of values, those are meant that name the
    quantity best and together make up the whole of it."""
    headings = read_headings(columns, problem)
    roles = [heading.role or "value" * bool(heading.naming) for heading in headings]
    offered = [n for n, role in enumerate(roles) if role in ("value", *PARTS)]
    pools = [[n for n in offered if headings[n].naming >= least] for least in (3, 2, 1, 0)]
    if not offered:
        return roles
    forms = [*_PAIRS, ["value", "phase"], ["value", "imaginary"]]
    has_complex = any(columns[n].values.imag.any() for n in offered if roles[n] == "value")
    if has_complex or not problem.quantity.is_complex:
        forms = [["value"], ["magnitude"], *forms]
    whole = (
        [n for n in pool if roles[n] in form]
        for pool in pools
        for form in forms
        if {roles[n] for n in pool}.issuperset(form)
    )
    meant = next(whole, None) or next(pool for pool in pools if pool)
    is_located = any(role in (*VARIABLES, "angle") for role in roles) or (
        not problem.missing and len(columns[0].values) == math.prod(problem.shape)
    )
    has_spare = is_located and len(columns) > len(problem.missing) + len(meant)
    lacks_magnitude = [roles[n] for n in meant] == ["phase"]
    for n, column in enumerate(columns):
        if n in offered and n not in meant:
            roles[n] = "ignored"
        elif not roles[n] and column.heading and has_spare:
            roles[n] = "value" if lacks_magnitude else "ignored"
    return roles


def _assigned(roles: list[str], problem: Problem, doubt: int) -> Iterator[tuple[list[str], int]]:
    """Fill in the roles that no heading gave: variables at one end, values at the other."""
    if "angle" in roles:
        for name in ("phi", "theta"):
            if name not in roles:
                filled = [*roles]
                filled[roles.index("angle")] = name
                unlikely = name not in (problem.missing or problem.swept or ["phi"])
                yield from _assigned(filled, problem, doubt + 2 * unlikely)
        return
    free = [n for n, role in enumerate(roles) if not role]
    needed = [name for name in problem.missing if name not in roles]
    spare = [name for name in problem.quantity.variables[::-1] if name not in roles + needed]
    choices = [(needed, 0)]
    if swept := [name for name in spare[::-1] if name in problem.swept]:
        choices.append((needed + swept, 0))
    if not needed and not set(roles) & set(VARIABLES):
        choices += [([name], 1 + n) for n, name in enumerate(spare[:2]) if not problem.swept]
    for names, extra in choices:
        rest = len(free) - len(names)
        has_values = any(role in ("value", *PARTS) for role in roles)
        forms = [[]] if has_values else [["value"], *_PAIRS]
        for form in forms:
            if len(form) != rest or (rest == 2 and not problem.quantity.is_complex):
                continue
            for order in permutations(names):
                for last in (0, 1) if form and order else (0,):
                    filled = [*roles]
                    in_order = [*form, *order] if last else [*order, *form]
                    for n, role in zip(free, in_order, strict=True):
                        filled[n] = role
                    yield filled, doubt + extra + last + (list(order) != names)
