"""Figures without controls: small PNGs with alt text, live if they hold a solid or a wave."""

import functools
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec

from matplotlib.figure import Figure
from PIL import Image

from slotlib.teaching.display import SOURCE
from slotlib.teaching.display.frames import Stage
from slotlib.teaching.display.tags import PHASORS, SOLIDS
from slotlib.teaching.style import DPI, course_style

Bundle = tuple[dict[str, Any], dict[str, Any]]
Arguments = ParamSpec("Arguments")

_SHARPNESS = 1.5  # stored pixels for each pixel shown, for projectors and dense screens


def render(figure: Figure, sharpness: float = 1) -> Image.Image:
    """Return a figure's pixels."""
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=sharpness * DPI, pil_kwargs={"compress_level": 0})
    return Image.open(stream).convert("RGB")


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
        with course_style():
            return render(self.figure, _SHARPNESS)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        width = round(self.figure.get_figwidth() * DPI)
        data, metadata = picture_bundle(self.image(), self.alt, width)
        if any(artist.figure is self.figure for artist in (*SOLIDS, *PHASORS)):
            from slotlib.teaching.display import live

            with course_style():
                frame = Stage.of_finished(self.figure).frame()
            about = {"name": "figure", "alt": self.alt, "controls": [], "glossary": []}
            scene = live.scene(about, {"": frame})
            data |= live.widget_view(live.FigureWidget(scene), data["image/png"], self.alt)
            metadata[SOURCE] = {"scene": scene}
        return data, metadata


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
