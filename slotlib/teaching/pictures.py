"""Still figures as small PNGs that carry their own alt text."""

import functools
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec

from matplotlib.figure import Figure
from PIL import Image

from slotlib.teaching.style import DPI, course_style

Bundle = tuple[dict[str, Any], dict[str, Any]]
Arguments = ParamSpec("Arguments")

_SHARPNESS = 1.5  # stored pixels for each pixel shown, for projectors and dense screens


def picture_bundle(image: Image.Image, alt: str, width: int) -> Bundle:
    """Return Jupyter's data and metadata for an image that is shown ``width`` pixels wide."""
    stream = io.BytesIO()
    palette = image.convert("RGB").quantize(
        256, method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
    )
    palette.save(stream, "png")
    data = {"image/png": stream.getvalue(), "text/plain": alt}
    return data, {"image/png": {"alt": alt, "width": width}}


@dataclass(frozen=True)
class Picture:
    """A Matplotlib figure and what it shows, in words. A notebook displays it as a PNG."""

    figure: Figure
    alt: str

    def image(self) -> Image.Image:
        """Render the figure."""
        stream = io.BytesIO()
        with course_style():
            self.figure.savefig(stream, format="png", dpi=_SHARPNESS * DPI)
        return Image.open(stream)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        return picture_bundle(self.image(), self.alt, round(self.figure.get_figwidth() * DPI))


def picture(alt: str) -> Callable[[Callable[Arguments, Figure]], Callable[Arguments, Picture]]:
    """Make a function that returns a figure draw in the course's style and return a `Picture`.

    Examples
    --------
    >>> from slotlib.teaching.style import new_figure
    >>> @picture("A straight line that rises.")
    ... def line():
    ...     figure = new_figure()
    ...     figure.subplots().plot([0, 1])
    ...     return figure
    >>> line().alt
    'A straight line that rises.'
    """

    def decorate(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Picture]:
        @functools.wraps(draw)
        def styled(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Picture:
            with course_style():
                return Picture(draw(*args, **kwargs), alt)

        return styled

    return decorate
