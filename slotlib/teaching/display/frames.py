"""A figure as a stack of layers: a background that seldom changes, and the artists above it."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure

from slotlib.teaching.display.layers import Layer, layer_of, svg_of
from slotlib.teaching.display.readings import describe_axes, plain

_POINTS_PER_INCH = 72
_NARROWEST_PANE = 0.17  # of the figure's width; anything narrower is a colour bar


@dataclass
class Frame:
    """The picture at one setting. Each layer goes by its hash, so that frames can share it."""

    layers: dict[str, Layer] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)
    call: str = ""
    error: str = ""

    def summary(self) -> dict[str, Any]:
        """The frame for the browser, with the layers by name only."""
        return vars(self) | {"layers": list(self.layers)}


def _named(layer: Layer) -> tuple[str, Layer]:
    return hashlib.sha256(json.dumps(layer).encode()).hexdigest()[:12], layer


def _axis_state(axes: Axes) -> tuple[Any, ...]:
    """Everything that, when it changes, makes the background wrong."""
    camera = axes.get_proj().tobytes() if hasattr(axes, "get_proj") else None
    return camera, *(
        (tuple(axis.get_view_interval()), tuple(axis.get_majorticklocs()), axis.get_label_text())
        for axis in (axes.xaxis, axes.yaxis)
    )


def _pane_edges(figure: Figure) -> list[float]:
    """Where the picture can be cut, between its plots, so that a phone can stack them."""
    things = [*figure.axes, *figure.legends, *figure.texts]
    spans = sorted(tuple(box.intervalx) for thing in things if (box := thing.get_tightbbox()))
    width, edges, reach = figure.bbox.width, [0.0], 0.0
    for (_, right), (left, following) in pairwise(spans):
        reach = max(reach, right)
        if reach <= left and min(left - edges[-1], following - left) > _NARROWEST_PANE * width:
            edges.append(round((reach + left) / 2, 2))
    return [*edges, width]


class Stage:
    """Keeps what a figure holds now as its background, and draws frame after frame over it."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.drawn: list[Artist] = []
        self._edges: list[float] = []
        self._state: Any = None
        self._kept: dict[Artist, tuple[str, Layer]] = {}  # layers that last as the background does

    @classmethod
    def of_finished(cls, figure: Figure) -> "Stage":
        """Take a figure that will not change, with its data as the foreground."""
        stage = cls(figure)
        for axes in figure.axes:
            data = [*axes.images, *axes.collections, *axes.patches, *axes.lines, *axes.texts]
            if meshes := [artist for artist in data if isinstance(artist, QuadMesh)]:
                for mesh in meshes:
                    mesh.set_rasterized(True)
            else:
                data += axes.artists
                stage.drawn += [child for child in axes.get_children() if child in data]
        return stage

    def replace(self, draw: Callable[[], None]) -> None:
        """Wipe what the last call added to the axes, and call ``draw``."""
        for artist in self.drawn:
            artist.remove()
        for axes in self.figure.axes:
            axes.containers.clear()
            axes.set_prop_cycle(None)
            axes.relim()
        before = set(self._children())
        try:
            draw()
        finally:
            self.drawn = [child for child in self._children() if child not in before]

    def settle(self) -> None:
        """Lay the figure out as it is now, unless that is done, so that the axes never jump."""
        if self._edges:
            return
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")
        for axes in self.figure.axes:
            axes.set_title(axes.get_title(), y=axes.title.get_position()[1])
        with self._in_points():
            self._edges = _pane_edges(self.figure)

    def frame(self) -> Frame:
        """Describe the figure as it is now."""
        self.settle()
        foreground = self._foreground()
        with self._in_points():
            if (state := [_axis_state(axes) for axes in self.figure.axes]) != self._state:
                self._state, self._kept = state, {self.figure: self._background(foreground)}
            layers = [self._kept[self.figure]]
            for artist, axes in foreground.items():
                layers.append(self._kept.get(artist) or _named(layer_of(artist, axes, self.figure)))
                if artist not in self.drawn and artist is not axes.title:
                    self._kept[artist] = layers[-1]
        titles = [plain(axes.get_title()) for axes in self.figure.axes if axes.get_title()]
        return Frame(dict(layers), titles)

    @contextmanager
    def _in_points(self) -> Iterator[None]:
        dpi, self.figure.dpi = self.figure.dpi, _POINTS_PER_INCH
        try:
            yield
        finally:
            self.figure.dpi = dpi

    def _children(self) -> list[Artist]:
        return [child for axes in self.figure.axes for child in axes.get_children()]

    def _foreground(self) -> dict[Artist, Axes]:
        """What each frame draws, from back to front. Legends and frames stay above the data."""
        found: dict[Artist, Axes] = {}
        for axes in self.figure.axes:
            artists = [artist for artist in self.drawn if artist.axes is axes]
            if axes.get_title():
                artists.append(axes.title)
            if legend := axes.get_legend():
                artists.append(legend)
            if axes.axison and axes.images:
                artists.extend(axes.spines.values())
            artists.sort(key=lambda artist: artist.get_zorder())
            found |= {artist: axes for artist in artists if artist.get_visible()}
        return found

    def _background(self, foreground: dict[Artist, Axes]) -> tuple[str, Layer]:
        hidden = [self.figure.patch, *foreground]
        for artist in hidden:
            artist.set_visible(False)
        try:
            svg = svg_of(self.figure, self.figure)
        finally:
            for artist in hidden:
                artist.set_visible(True)
        plots = [describe_axes(axes) for axes in self.figure.axes]
        height = self.figure.bbox.height
        return _named({"svg": svg, "plots": plots, "edges": self._edges, "height": height})
