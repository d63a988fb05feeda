"""An answer that is a Python function: where to try it, and how to call it."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from slotlib.constants import C0

from ..problem import GIVENS, VARIABLES, Problem, UnreadableAnswer
from .cells import is_number
from .objects import as_cells

_ALIASES = {"freq": "frequency", "k_z": "kz", "aperture": "slot", "V": "voltage"}
_ALIASES |= {given.symbol: name for name, given in GIVENS.items()}


def with_trial_points(problem: Problem) -> Problem:
    """Sweep each variable that was not given over its typical range, along an axis of its own."""
    wavelength = getattr(problem.slot, "length", problem.slot.radius) / 0.7
    for name in problem.missing[::-1]:
        kind, (low, high) = VARIABLES[name].kind, VARIABLES[name].typical
        # The ranges end on odd values, so that the steps miss the points where a formula is 0/0.
        if kind == "ratio":
            sweep = np.arange(low, high + 1)
        elif kind == "frequency":
            sweep = np.linspace(0.757, 1.243, 6) * C0 / wavelength
        else:
            unit = {"length": wavelength, "wavenumber": 2 * np.pi / wavelength}.get(kind, 1)
            sweep = np.linspace(low, high, 2 * max(3, int(3 * (high - low)))) * unit
        problem = problem.changed(**{name: sweep.reshape(-1, *[1] * len(problem.shape))})
    return problem


def call(
    function: Callable[..., Any], problem: Problem, missing: list[str], pick: Callable[[Any], Any]
) -> Any:
    """Its results as cells, from one call on arrays, or point by point if it cannot take them.
    `pick` takes the answer from what it returns."""
    arguments = _arguments(function, problem, missing)
    known = {name: value for name, (value, _) in arguments.items()}

    def run(values: dict[str, Any]) -> Any:
        by_position = [values[name] for name, (_, keyword) in arguments.items() if not keyword]
        by_name = {name: values[name] for name, (_, keyword) in arguments.items() if keyword}
        result = function(*by_position, **by_name)
        if result is None or result is Ellipsis:
            raise UnreadableAnswer("your function returns nothing; end it with a return statement")
        if (cells := as_cells(pick(result))).dtype.kind == "O" and not all(
            map(is_number, cells.flat)
        ):
            raise UnreadableAnswer(f"your function returns {result!r:.60}, which is not a number")
        return cells

    def at(index: tuple[int, ...]) -> dict[str, Any]:
        return {
            name: np.broadcast_to(value, problem.shape)[index].item()
            if isinstance(value, np.ndarray)
            else value
            for name, value in known.items()
        }

    with np.errstate(all="ignore"):
        try:
            # Copies, since the function may write into its arguments.
            copies = {k: v.copy()[()] if isinstance(v, np.ndarray) else v for k, v in known.items()}
            result = run(copies)
            varied = np.broadcast_shapes(
                *(v.shape for v in known.values() if isinstance(v, np.ndarray))
            )
            if result.shape in (varied, problem.shape):
                return np.broadcast_to(result, problem.shape)
        except Exception:  # the second try will report it, if it is not about arrays
            pass
        try:
            results = [run(at(index)).ravel() for index in np.ndindex(problem.shape)]
        except UnreadableAnswer:
            raise
        except Exception as error:
            raise UnreadableAnswer(
                f"your function raised {type(error).__name__}: {error}"
            ) from error
    if counts := {result.size for result in results} - {1}:
        raise UnreadableAnswer(f"your function returns {max(counts)} values for one point")
    return np.concatenate(results, dtype=object)


def _arguments(
    function: Callable[..., Any], problem: Problem, missing: list[str]
) -> dict[str, tuple[Any, bool]]:
    """For each parameter its value, and whether to pass it by name."""
    known = dict(problem.givens)
    known |= {
        name: getattr(problem.slot, name)
        for name, given in GIVENS.items()
        if given.of == "slot" and hasattr(problem.slot, name)
    }
    if "frequency" in known:
        wavelength = np.asarray(C0 / known["frequency"])
        known |= {"wavelength": wavelength, "k0": np.asarray(2 * np.pi / wavelength)}
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in, which takes one argument for all we know
        parameters = [inspect.Parameter("x", inspect.Parameter.POSITIONAL_ONLY)]
    meanings = {p.name: _ALIASES.get(p.name, p.name) for p in parameters}
    # Parameters with names of the student's own take the swept variables, and as many of the
    # last givens as it takes to fill them, all in the usual order.
    order = ["slot", *VARIABLES]
    unnamed = [name for name in order if name in problem.givens and name not in meanings.values()]
    required = [p for p in parameters if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    swept = [name for name in unnamed if name in (missing or problem.swept)]
    count = sum(meanings[p.name] not in known for p in required) or len(swept)
    spare = sorted(list(dict.fromkeys(swept + unnamed[::-1]))[:count], key=order.index)
    arguments: dict[str, tuple[Any, bool]] = {}
    for p in parameters:
        if p.kind is p.VAR_POSITIONAL:
            arguments |= {name: (known[name], False) for name in spare}
        elif meanings[p.name] in known:
            arguments[p.name] = (
                known[meanings[p.name]],
                p.default is not p.empty or p.kind is p.KEYWORD_ONLY,
            )
        elif p.default is p.empty and p.kind is not p.VAR_KEYWORD:
            if not spare:
                raise UnreadableAnswer(
                    f"nothing is known to pass as {p.name!r}; name your function's parameters "
                    f"from: {', '.join(known)}"
                )
            arguments[p.name] = (known[spare.pop(0)], p.kind is p.KEYWORD_ONLY)
    return arguments
