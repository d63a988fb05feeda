"""An answer that is a Python function: where to try it, and how to call it."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ..problem import Problem
from .givens import SPEED_OF_LIGHT
from .units import UnreadableAnswer

_SHORT_NAMES = {
    "f": "frequency",
    "freq": "frequency",
    "d": "depth",
    "k_z": "kz",
    "aperture": "slot",
}
_SLOT_NAMES = {"a": "radius", "L": "length", "w": "width", "V": "voltage", "V0": "voltage"}


def with_trial_points(problem: Problem) -> Problem:
    """Sweep each variable that was not given, along an axis of its own."""
    length = getattr(problem.slot, "length", problem.slot.radius)
    # The steps are uneven fractions, so that they miss the points where a formula is 0/0.
    sweeps = {
        "phi": np.radians(np.arange(-175.0, 180, 10)),
        "theta": np.radians(np.linspace(7, 173, 12)),
        "n": np.arange(-12, 13),
        "kz": np.linspace(-7.3, 9.1, 12) / length,
        "frequency": np.linspace(0.53, 0.87, 6) * SPEED_OF_LIGHT / length,
        "depth": np.linspace(0.13, 0.61, 5) * length,
        "probe_radius": np.linspace(0.002, 0.01, 5) * length,
    }
    for name in problem.missing[::-1]:
        problem = problem.changed(**{name: sweeps[name].reshape(-1, *[1] * len(problem.shape))})
    return problem


def call(
    function: Callable[..., Any], problem: Problem, missing: list[str], pick: Callable[[Any], Any]
) -> Any:
    """Call it on arrays, or point by point if it cannot take them. `pick` takes the answer from
    what it returns."""
    arguments = _arguments(function, problem, missing)
    known = {name: value for name, (value, _) in arguments.items()}

    def run(values: dict[str, Any]) -> Any:
        by_position = [values[name] for name, (_, keyword) in arguments.items() if not keyword]
        by_name = {name: values[name] for name, (_, keyword) in arguments.items() if keyword}
        result = function(*by_position, **by_name)
        if result is None or result is Ellipsis:
            raise UnreadableAnswer("your function returns nothing; end it with a return statement")
        return pick(result)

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
            result = np.asarray(run(copies), complex)
            varied = np.broadcast_shapes(
                *(v.shape for v in known.values() if isinstance(v, np.ndarray))
            )
            if result.shape in (varied, problem.shape):
                return np.broadcast_to(result, problem.shape)
        except Exception:  # the second try will report it, if it is not about arrays
            pass
        try:
            return np.array(
                [np.asarray(run(at(i)), complex).item() for i in np.ndindex(problem.shape)]
            )
        except UnreadableAnswer:
            raise
        except Exception as error:
            raise UnreadableAnswer(
                f"your function raised {type(error).__name__}: {error}"
            ) from error


def _arguments(
    function: Callable[..., Any], problem: Problem, missing: list[str]
) -> dict[str, tuple[Any, bool]]:
    """For each parameter its value, and whether to pass it by name."""
    known = dict(problem.givens)
    known |= {
        name: getattr(problem.slot, name)
        for name in _SLOT_NAMES.values()
        if hasattr(problem.slot, name)
    }
    if "frequency" in known:
        wavelength = np.asarray(SPEED_OF_LIGHT / known["frequency"])
        known |= {"wavelength": wavelength, "k0": np.asarray(2 * np.pi / wavelength)}
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in, which takes one argument for all we know
        parameters = [inspect.Parameter("x", inspect.Parameter.POSITIONAL_ONLY)]
    meanings = {p.name: (_SHORT_NAMES | _SLOT_NAMES).get(p.name, p.name) for p in parameters}
    # Parameters with names of the student's own take the swept variables, and as many of the
    # last givens as it takes to fill them, all in the usual order.
    order = ["slot", "frequency", "theta", "phi", "n", "kz", "depth", "probe_radius"]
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
