"""Exercises that answer back.

`number`, `function`, `quantity`, `formula` and `design` each make an `Exercise`. Call it with an
answer to get `Feedback`. No answer, however odd, raises, so Run All always reaches a lesson's end.
"""

import html
import inspect
import re
import reprlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

import numpy as np

_TRY_AGAIN = "The hint below may help."
_NEAR = 0.1  # a wrong answer with a smaller relative error is called near
_LESSON_POINTER = re.compile(r" See lesson \d+\.|\s*Compare your working with lesson \d+[^.]*\.")


@dataclass(frozen=True, repr=False)
class Feedback:
    """What the reader is told. ``correct`` is None while there is no answer."""

    correct: bool | None
    message: str

    def __repr__(self) -> str:
        opening = {True: "✓ Right.", False: "✗ Not yet.", None: "No answer yet."}[self.correct]
        return f"{opening} {self.message}".strip()

    def _repr_html_(self) -> str:
        colour = {True: "#1b8a5a", False: "#e07b00", None: "#909090"}[self.correct]
        style = f"border-left: 5px solid {colour}; padding: 0.4em 0.8em; white-space: pre-wrap"
        return f'<div style="{style}">{html.escape(repr(self))}</div>'


@dataclass(frozen=True, repr=False)
class _CheckerFeedback(Feedback):
    """Feedback from a homework checker, whose verdict has words, links and a plot of its own."""

    verdict: Any

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return self.verdict._repr_html_()


def _from_verdict(verdict: Any) -> Feedback:
    # The reader is in the right lesson already, and has a hint below.
    verdict = replace(verdict, message=_LESSON_POINTER.sub("", verdict.message))
    return _CheckerFeedback(verdict.correct, verdict.message, verdict)


_UNANSWERED = Feedback(None, "When you are ready, put yours in place of the three dots.")


class _UnansweredError(Exception):
    """The reader's function still returns the three dots."""


class _WrongKindError(ValueError):
    """The answer is not the kind of thing that the problem asks for."""


def _complaint(error: Exception) -> str:
    if isinstance(error, _WrongKindError):
        return str(error)
    reason = error if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
    return f"That answer could not be checked. {reason}"


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, tuple | list):
        return any(_is_blank(part) for part in answer)
    return answer is ... or answer is None


@dataclass(frozen=True)
class Exercise:
    """A judge of answers. An open-ended exercise has more than one right answer."""

    judge: Callable[[Any], Feedback]
    open_ended: bool = False

    def __call__(self, answer: Any) -> Feedback:
        """Say whether the answer is right and, if not, what is known about why."""
        if _is_blank(answer):
            return _UNANSWERED
        blanks = []

        def watched(*args: Any, **kwargs: Any) -> Any:
            result = answer(*args, **kwargs)
            if _is_blank(result):
                blanks.append(result)
                raise _UnansweredError
            return result

        try:
            with np.errstate(all="ignore"):
                feedback = self.judge(wraps(answer)(watched) if callable(answer) else answer)
        except Exception as error:  # the reader's own code runs in here, and may raise anything
            feedback = Feedback(False, _complaint(error))
        return _UNANSWERED if blanks else feedback


def _describe(shape: tuple[int, ...]) -> str:
    sizes = [size for size in shape if size != 1]
    if len(sizes) > 1:
        return f"a {' × '.join(map(str, sizes))} array"
    return f"{sizes[0]} numbers" if sizes else "one number"


def _refuse_symbols(answer: Any) -> None:
    """The lessons' checks leave SymPy symbols under such names as ``a`` and ``k0``."""
    if symbols := sorted(map(str, getattr(answer, "free_symbols", ()))):
        raise _WrongKindError(
            f"Your answer still holds SymPy's {', '.join(symbols)}, from a check further up. "
            "Put in a number for each."
        )


def _typed(answer: Any, unit: str) -> Any:
    """Read any text in the answer as the homework checker would, and convert it to ``unit``."""
    from slotlib.homework.problem import BASE_UNITS
    from slotlib.homework.reading.text import read_number
    from slotlib.homework.reading.units import is_unit, unit_scale

    if isinstance(answer, tuple | list):
        return [_typed(part, unit) for part in answer]
    if not isinstance(answer, str):
        _refuse_symbols(answer)
        return answer
    if unit in ("", "λ"):
        names = dict.fromkeys(("λ", "lambda", "wavelength", "wavelengths") if unit else (), 1.0)
        value, given = read_number(answer, "ratio", extra_units=names)
        if given and given.lower() not in names:
            raise ValueError("decibels are not a plain number")
        return value
    kind = next(kind for kind in BASE_UNITS if is_unit(unit, kind))
    value, given = read_number(answer, kind)
    return value / unit_scale(unit, kind) if given else value


def _numbers(answer: Any, shape: tuple[int, ...], asks: str, unit: str = "") -> np.ndarray:
    """Return the answer in the shape that is asked for, whatever axes of length 1 it has."""
    wanted = _describe(shape) + (f" ({asks})" if asks else "")
    try:
        value = np.asarray(_typed(answer, unit), dtype=complex)
    except _WrongKindError:
        raise
    except (TypeError, ValueError):
        given = "a function" if callable(answer) else reprlib.repr(answer)
        raise _WrongKindError(f"The problem asks for {wanted}, and you gave {given}.") from None
    if _describe(value.shape) != _describe(shape):
        given = _describe(value.shape)
        raise _WrongKindError(f"The problem asks for {wanted}, and you gave {given}.")
    return value.reshape(shape)


def _errors(value: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return each entry's relative error. A floor lets rounding pass where zero is right."""
    excess = np.abs(value - right) - 1e-9 * np.abs(right).max()
    return np.where(excess <= 0, 0, excess / np.abs(right))


def _to_two_digits(right: np.ndarray) -> np.ndarray:
    """Round both parts of each entry at the second digit of its larger part."""
    size = np.maximum(abs(right.real), abs(right.imag))
    step = 10 ** (np.floor(np.log10(np.where(size, size, 1))) - 1)
    return np.round(right / step) * step


def _compare(
    value: np.ndarray, right: np.ndarray, slips: Mapping[str, Any], tolerance: float
) -> Feedback:
    def is_close(one: Any, other: Any) -> bool:
        return bool(np.all(_errors(one, np.asarray(other)) <= tolerance))

    if not np.isfinite(value).all():
        return Feedback(
            False,
            "That gives NaN or infinity. Look for a 0/0, a negative root, or a Hankel function "
            "that overflows, at zero or at a high order.",
        )
    if is_close(value, right):
        return Feedback(True, "")
    usual = {
        "The sign is wrong.": -right,
        "That is the complex conjugate. This course uses exp(+jωt).": right.conj(),
        "That is twice too large.": 2 * right,
        "That is half of the answer.": right / 2,
        "That is too large by a factor of 2π.": 2 * np.pi * right,
        "That is too small by a factor of 2π.": right / (2 * np.pi),
    }
    for message, mistaken in [*slips.items(), *usual.items()]:
        if is_close(value, mistaken):
            return Feedback(False, message)
    if (error := _errors(value, right).max()) <= _NEAR:
        return Feedback(
            False,
            f"That is near: {100 * error:.3g} % off, where {100 * tolerance:g} % is allowed. "
            "Did you round on the way, or leave out something small?",
        )
    if is_close(np.abs(value), np.abs(right)):
        is_real = np.abs(right.imag).max() <= 1e-9 * np.abs(right).max()
        what = "a sign, or a factor j, is not" if is_real else "the phase is not"
        return Feedback(False, f"The magnitude is right, but {what}. {_TRY_AGAIN}")
    return Feedback(False, _TRY_AGAIN)


def number(
    right: Any,
    *,
    slips: Mapping[str, Any] | None = None,
    tolerance: float = 0.01,
    asks: str = "",
    unit: str = "",
) -> Exercise:
    """Ask for a number, or a tuple of numbers.

    ``slips`` maps what to tell the reader to the value that the mistake gives. Any value that is
    slow to compute may be given as a function without arguments. ``asks`` names the answer in the
    problem's words, for a reader who gives another kind of thing. Text such as ``"1.06 kΩ"`` is
    converted to ``unit``. With the usual tolerance or a wider one, two right digits are enough.

    Examples
    --------
    >>> area = number(np.pi, slips={"That is the circumference.": 2 * np.pi}, asks="the area")
    >>> area(3.14)
    ✓ Right.
    >>> area(6.28)
    ✗ Not yet. That is the circumference.
    >>> area([1, 3.14])
    ✗ Not yet. The problem asks for one number (the area), and you gave 2 numbers.
    """

    def evaluate(value: Any) -> np.ndarray:
        return np.asarray(value() if callable(value) else value, dtype=complex)

    def judge(answer: Any) -> Feedback:
        expected = evaluate(right)
        mistaken = {message: evaluate(value) for message, value in (slips or {}).items()}
        value = _numbers(answer, expected.shape, asks, unit)
        feedback = _compare(value, expected, mistaken, tolerance)
        is_rounded = np.allclose(value, _to_two_digits(expected), rtol=1e-9, atol=0)
        if not feedback.correct and is_rounded and tolerance >= 0.01:
            return Feedback(True, "That is the answer to two digits.")
        return feedback

    return Exercise(judge)


def _as_text(argument: Any) -> str:
    if isinstance(argument, np.ndarray):
        return _describe(argument.shape)
    return f"{argument:.4g}" if isinstance(argument, float | complex) else repr(argument)


def _call_as_text(answer: Callable[..., Any], arguments: tuple[Any, ...]) -> str:
    """Write a trial's arguments under the names that the reader gave them."""
    shown = [_as_text(x) for x in arguments]
    try:
        bound = inspect.signature(answer).bind(*shown).arguments
    except ValueError:  # some built-in functions have no signature
        return ", ".join(shown)
    except TypeError:
        raise _WrongKindError(
            f"Your function must take the {len(arguments)} argument{'s' * (len(arguments) > 1)} "
            "that the problem gives it. Keep its def line as it was."
        ) from None
    return ", ".join(f"{name} = {x}" for name, x in bound.items())


def function(
    right: Callable[..., Any],
    trials: Sequence[tuple[Any, ...]],
    *,
    slips: Mapping[str, Callable[..., Any]] | None = None,
    tolerance: float = 1e-3,
    asks: str = "",
) -> Exercise:
    """Ask for a function, and try it on each tuple of arguments in ``trials``.

    ``slips`` maps what to tell the reader to a function that makes the mistake. ``asks`` names
    what the function returns.

    Examples
    --------
    >>> square = function(lambda x: x**2, [(2,), (3,)])
    >>> square(lambda side: -side**2)
    ✗ Not yet. The sign is wrong. (First wrong for side = 2.)
    """

    def results(candidate: Callable[..., Any]) -> np.ndarray:
        return np.concatenate([np.ravel(candidate(*trial)) for trial in trials]).astype(complex)

    def judge(answer: Any) -> Feedback:
        if not callable(answer):
            return Feedback(False, "Pass the function itself: its name, with no brackets after it.")
        values, places = [], []
        for trial in trials:
            place = _call_as_text(answer, trial)
            try:
                value = _numbers(answer(*trial), np.shape(right(*trial)), asks)
            except Exception as error:  # the reader's own code may raise anything
                return Feedback(False, f"{_complaint(error)} (That was for {place}.)")
            values.append(value.ravel())
            places += [place] * value.size
        found, expected = np.concatenate(values), results(right)
        mistaken = {text: results(slip) for text, slip in (slips or {}).items()}
        feedback = _compare(found, expected, mistaken, tolerance)
        if feedback.correct:
            return feedback
        first = np.argmin(_errors(found, expected) <= tolerance)
        message = f"{feedback.message} (First wrong for {places[first]}.)"
        ratio = abs(found[first] / expected[first])
        if feedback.message == _TRY_AGAIN and 1e-9 < ratio < 1e9 and abs(ratio - 1) > _NEAR:
            message += f" There yours has {ratio:.4g} times the right size."
        return Feedback(False, message)

    return Exercise(judge)


def quantity(name: str, **givens: Any) -> Exercise:
    """Ask for one of the quantities of `slotlib.check`, which names the mistake if it can."""

    def judge(answer: Any) -> Feedback:
        from slotlib.homework import check

        _refuse_symbols(answer)
        return _from_verdict(check(name, answer, **givens))

    return Exercise(judge)


def formula(
    right: str,
    *,
    kind: str = "axial",
    symbols: Mapping[str, Any] | None = None,
    slips: Mapping[str, str] | None = None,
    **givens: Any,
) -> Exercise:
    """Ask for a formula, as text, LaTeX or a SymPy expression. Any equal form is right.

    ``right`` is a quantity of `slotlib.check_formula`, or else the right formula as text, for
    `compare_formulas`. Whichever judges gets ``kind`` and ``givens``. ``symbols`` adds names to the
    course's own, each with its range. ``slips`` maps what to tell the reader to the formula that
    the mistake gives.

    Examples
    --------
    >>> slope = formula("2*x", symbols={"x": (1, 3)}, slips={"That is the integral.": "x^3/3"})
    >>> slope("x + x").correct
    True
    >>> slope("x*x*x/3").message.splitlines()[1]
    'That is the integral.'
    """

    def judge(answer: Any) -> Feedback:
        from slotlib.homework.formulas import check_formula, compare_formulas
        from slotlib.homework.problem import FORMULAS, UnreadableAnswer

        if not (isinstance(answer, str) or hasattr(answer, "free_symbols")):
            raise _WrongKindError('The problem asks for a formula in quotes, such as "2*pi*a".')
        is_quantity = right in FORMULAS
        options = {"quantity": right} if is_quantity else givens

        def compared_with(reference: str) -> Any:
            return compare_formulas(answer, reference, symbols, kind=kind, **options)

        try:
            if is_quantity:
                verdict = check_formula(right, answer, kind=kind, **givens)
            else:
                verdict = compared_with(right)
        except UnreadableAnswer as error:
            return Feedback(False, f"I {error}")
        if not verdict.correct:
            for advice, mistaken in (slips or {}).items():
                if compared_with(mistaken).correct:
                    headline, *_, how_read = verdict.message.splitlines()
                    verdict = replace(verdict, message=f"{headline}\n{advice}\n{how_read}")
                    break
        return _from_verdict(verdict)

    return Exercise(judge)


def design(
    meets: Callable[[Any], tuple[bool, str]], *, asks: Sequence[str] = (), unit: str = ""
) -> Exercise:
    """Ask for any answer that meets a goal. ``meets`` says if it does, and what it achieves.

    If the answer is made of real numbers, name each in ``asks``. Then ``meets`` gets a float, or a
    tuple of them, and anything else is refused in those words. Text is converted to ``unit``.
    Judge by the figure that the message prints, or the two may disagree at the limit.

    Examples
    --------
    >>> long_enough = design(lambda side: (side**2 >= 2, f"The area is {side**2:.2f}."))
    >>> long_enough(1.5)
    ✓ Right. The area is 2.25.
    """

    def judge(answer: Any) -> Feedback:
        if asks:
            names = [asks] if isinstance(asks, str) else asks
            values = _numbers(answer, (len(names),), " and ".join(names), unit)
            if not np.isfinite(values).all() or np.any(abs(values.imag) > 1e-9 * abs(values)):
                return Feedback(False, f"Give {' and '.join(names)}, real and finite.")
            answer = tuple(values.real.tolist()) if len(names) > 1 else values.real.item()
        met, message = meets(answer if asks else _typed(answer, unit))
        return Feedback(bool(met), message)

    return Exercise(judge, open_ended=True)
