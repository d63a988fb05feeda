"""Exercises that answer back.

`number`, `function`, `quantity` and `design` each make an `Exercise`. Call it with an answer to get
`Feedback`. No answer, however odd, raises, so that Run All always reaches the end of a lesson.
"""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any

import numpy as np

_TRY_AGAIN = "The hint below may help."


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
    """Feedback from `slotlib.check`, whose verdict has words, links and a plot of its own."""

    verdict: Any

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return self.verdict._repr_html_()


_UNANSWERED = Feedback(None, "When you are ready, put yours in place of the three dots.")


class _UnansweredError(Exception):
    """The reader's function still returns the three dots."""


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
            reason = error if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
            feedback = Feedback(False, f"That answer could not be checked. {reason}")
        return _UNANSWERED if blanks else feedback


def _numbers(answer: Any) -> np.ndarray:
    try:
        return np.asarray(answer, dtype=complex)
    except (TypeError, ValueError):
        raise ValueError(f"It gave {answer!r}, where a plain number is needed.") from None


def _close(value: np.ndarray, right: np.ndarray, tolerance: float) -> bool:
    # The floor lets rounding pass where an entry of the right answer is zero.
    allowed = tolerance * np.abs(right) + 1e-9 * np.abs(right).max()
    return bool(np.all(np.abs(value - right) <= allowed))


def _compare(value: Any, right: Any, slips: Mapping[str, Any], tolerance: float) -> Feedback:
    value, right = _numbers(value), _numbers(right)
    if value.shape != right.shape:
        return Feedback(False, f"That is {value.size} value(s), where {right.size} are needed.")
    if not np.isfinite(value).all():
        return Feedback(False, "That gives NaN or infinity. Look for a 0/0 or a negative root.")
    if _close(value, right, tolerance):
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
        if _close(value, _numbers(mistaken), tolerance):
            return Feedback(False, message)
    if np.iscomplex(right).any() and _close(np.abs(value), np.abs(right), tolerance):
        return Feedback(False, f"The magnitude is right, but the phase is not. {_TRY_AGAIN}")
    return Feedback(False, _TRY_AGAIN)


def number(
    right: Any, *, slips: Mapping[str, Any] | None = None, tolerance: float = 0.01
) -> Exercise:
    """Ask for a number, or a tuple of numbers.

    ``slips`` maps what to tell the reader to the value that the mistake gives. Any value that is
    slow to compute may be given as a function without arguments.

    Examples
    --------
    >>> area = number(np.pi, slips={"That is the circumference.": 2 * np.pi})
    >>> area(3.14)
    ✓ Right.
    >>> area(6.28)
    ✗ Not yet. That is the circumference.
    """

    def evaluate(value: Any) -> Any:
        return value() if callable(value) else value

    def judge(answer: Any) -> Feedback:
        mistaken = {message: evaluate(value) for message, value in (slips or {}).items()}
        return _compare(answer, evaluate(right), mistaken, tolerance)

    return Exercise(judge)


def function(
    right: Callable[..., Any],
    trials: Sequence[tuple[Any, ...]],
    *,
    slips: Mapping[str, Callable[..., Any]] | None = None,
    tolerance: float = 1e-3,
) -> Exercise:
    """Ask for a function, and try it on each tuple of arguments in ``trials``.

    ``slips`` maps what to tell the reader to a function that makes the mistake.

    Examples
    --------
    >>> square = function(lambda x: x**2, [(2,), (3,)])
    >>> square(lambda x: 2 * x)
    ✗ Not yet. The hint below may help. (First wrong for the arguments 3.)
    """

    def results(candidate: Callable[..., Any]) -> list[np.ndarray]:
        return [_numbers(candidate(*arguments)).ravel() for arguments in trials]

    def judge(answer: Any) -> Feedback:
        if not callable(answer):
            return Feedback(False, "Pass the function itself: its name, with no brackets after it.")
        values, expected = results(answer), results(right)
        mistaken = {text: np.concatenate(results(slip)) for text, slip in (slips or {}).items()}
        feedback = _compare(np.concatenate(values), np.concatenate(expected), mistaken, tolerance)
        if feedback.correct:
            return feedback
        for arguments, value, wanted in zip(trials, values, expected, strict=True):
            plain = all(isinstance(x, int | float | complex) for x in arguments)
            if plain and not _compare(value, wanted, {}, tolerance).correct:
                shown = ", ".join(f"{x:.4g}" for x in arguments)
                return Feedback(
                    False, f"{feedback.message} (First wrong for the arguments {shown}.)"
                )
        return feedback

    return Exercise(judge)


def quantity(name: str, **givens: Any) -> Exercise:
    """Ask for one of the quantities of `slotlib.check`, which names the mistake if it can."""

    def judge(answer: Any) -> Feedback:
        from slotlib.homework import check

        verdict = check(name, answer, **givens)
        return _CheckerFeedback(verdict.correct, verdict.message, verdict)

    return Exercise(judge)


def design(meets: Callable[[Any], tuple[bool, str]]) -> Exercise:
    """Ask for any answer that meets a goal. ``meets`` says if it does, and what it achieves.

    Examples
    --------
    >>> long_enough = design(lambda side: (side**2 >= 2, f"The area is {side**2:.2f}."))
    >>> long_enough(1.5)
    ✓ Right. The area is 2.25.
    """

    def judge(answer: Any) -> Feedback:
        met, message = meets(answer)
        return Feedback(bool(met), message)

    return Exercise(judge, open_ended=True)
