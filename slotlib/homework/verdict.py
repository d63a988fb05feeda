"""The verdict, and how it looks in a notebook."""

import base64
import html
import re
from dataclasses import dataclass, field
from typing import Any

from .overlay import overlay
from .problem import LESSONS, Reading

_LESSON = re.compile(r"lesson (\d\d)")


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the answer is right.

    Attributes
    ----------
    correct : bool
    mistakes : tuple of str
        Ids from `MISTAKES` that reproduce a wrong answer, the likeliest first.
    message : str
        The verdict in words: what is off, why, which lesson helps, and how the answer was read.
    reading : str
        How the answer was read.
    expected : complex, float, ndarray or None
        The right value, if ``reveal=True`` asked for it.
    typeset : str
        For a formula, how it was read, in LaTeX.
    """

    correct: bool
    mistakes: tuple[str, ...]
    message: str
    reading: str = field(default="", repr=False)
    expected: Any = field(default=None, repr=False, compare=False)
    _curve: Reading | None = field(default=None, repr=False, compare=False)
    typeset: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return self.message

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.message)

    def _repr_html_(self) -> str:
        headline, *lines = (html.escape(line) for line in self.message.splitlines() or [""])
        body = f"<strong>{'✓' if self.correct else '✗'} {headline}</strong>"
        how_read = lines.pop() if lines and self.reading else ""
        for line in lines:
            body += f'<div style="margin-top:.3em">{_LESSON.sub(_link, line)}</div>'
        if how_read:
            body += f'<div style="opacity:.75;font-size:90%;margin-top:.3em">{how_read}</div>'
        if self._curve is not None:
            picture = base64.b64encode(overlay(self._curve)).decode()
            body += (
                f'<img src="data:image/png;base64,{picture}" style="max-width:100%;margin-top:.5em"'
                ' alt="Your values as dots on the reference curve">'
            )
        colour = "#2e7d32" if self.correct else "#c62828"
        # The classes keep MathJax away from dollar signs in what was handed in.
        body = f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'
        if self.typeset:
            body += f'<div style="overflow-x:auto">$${html.escape(self.typeset)}$$</div>'
        style = f"border-left:4px solid {colour};background:{colour}14;padding:.6em 1em"
        return f'<div style="{style}">{body}</div>'


def _link(match: re.Match[str]) -> str:
    notebook = LESSONS.get(int(match[1]))
    return f'<a href="{notebook}.ipynb">{match[0]}</a>' if notebook else match[0]
