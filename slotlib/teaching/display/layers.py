"""One artist as a layer of the picture: a piece of SVG, a map, or a solid."""

import io
import re
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from slotlib.teaching.display.packing import pack_bytes
from slotlib.teaching.display.readings import describe_curve
from slotlib.teaching.display.tags import PHASORS, SOLIDS

Layer = dict[str, Any]

_RASTER_DPI = 200  # for colour bars, and meshes that would be huge as vectors
_NO_METADATA = dict.fromkeys(("Format", "Type", "Creator", "Date"))
_WAVE_LIMIT = 63  # the byte for the end of the colour scale; a phasor may be twice as long
_BLANK = -128


class _Renderer(RendererSVG):
    def open_group(self, s: str, gid: Any = None) -> None:
        """Leave out the groups, which would be most of the elements."""

    def close_group(self, s: str) -> None:
        pass


def svg_of(artist: Artist, figure: Figure) -> str:
    """Return the SVG elements that draw an artist. The figure must be at 72 dots an inch."""
    stream = io.StringIO()
    renderer: Any = _Renderer(*figure.bbox.size, stream, None, _RASTER_DPI, metadata=_NO_METADATA)
    if artist is figure:
        width, height = figure.get_size_inches()
        renderer = MixedModeRenderer(figure, width, height, _RASTER_DPI, renderer)
    artist.draw(renderer)
    renderer.finalize()
    elements = stream.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]
    elements = re.sub(r"\s+", " ", re.sub(r"<!--.*?-->", "", elements, flags=re.DOTALL))
    return re.sub(r"(?<=\d\d\.\d\d)\d+", "", elements).replace("> <", "><").strip()


def _is_plain_map(image: AxesImage, axes: Axes) -> bool:
    linear = axes.name == "rectilinear" and axes.get_xscale() == axes.get_yscale() == "linear"
    opaque = image.get_alpha() is None
    return linear and opaque and np.ndim(image.get_array()) == 2  # type: ignore[arg-type]


def _describe_map(image: AxesImage) -> dict[str, Any]:
    """A byte for each sample, or two for a phasor, and the colour of each of the 256 bytes."""
    levels = np.arange(-128, 128)
    if image in PHASORS:
        values = PHASORS[image] / image.get_clim()[1]
        values = np.round(_WAVE_LIMIT * values / np.maximum(abs(values) / 2, 1))
        planes, shades = [values.real, values.imag], (1 + levels / _WAVE_LIMIT) / 2
    else:
        shade: Any = np.ma.masked_invalid(image.norm(image.get_array()))  # type: ignore[arg-type]
        planes = [np.ma.filled(np.round(254 * shade.clip(0, 1)) - 127, _BLANK)]
        shades = (levels + 127) / 254
    palette = image.cmap(shades.clip(0, 1), bytes=True)
    palette[0] = 0
    scale = None  # the values of the bytes 0 and 1, if the colour scale is even
    if type(image.norm) is Normalize:
        scale = [float(image.norm.inverse(shade)) for shade in shades[128:130]]
    left, right, bottom, top = map(float, image.get_extent())
    first, last = (bottom, top) if image.origin == "lower" else (top, bottom)
    return {
        "shape": planes[0].shape,
        "planes": [pack_bytes(plane) for plane in planes],
        "palette": pack_bytes(palette),
        "corners": [[left, first], [right, last]],
        "scale": scale,
        "smooth": image.get_interpolation() not in ("nearest", "none"),
    }


def layer_of(artist: Artist, axes: Axes, figure: Figure) -> Layer:
    """Describe an artist of these axes."""
    layer: Layer = {"axes": figure.axes.index(axes)}
    if artist in SOLIDS:
        return layer | {"solid": SOLIDS[artist]}
    if isinstance(artist, AxesImage) and _is_plain_map(artist, axes):
        return layer | {"map": _describe_map(artist)}
    if curve := describe_curve(artist, axes):
        layer["curve"] = curve
    if hasattr(artist, "do_3d_projection"):
        artist.do_3d_projection()
    return layer if curve and artist in PHASORS else layer | {"svg": svg_of(artist, figure)}
