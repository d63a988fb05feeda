"""Redraw only what changed in a figure. Ticks and labels cost the most, and seldom change."""

from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image


def _axis_state(axes: Axes) -> tuple[Any, ...]:
    """Everything that, when it changes, makes the saved background wrong."""
    camera = axes.get_proj().tobytes() if hasattr(axes, "get_proj") else None
    return camera, *(
        (tuple(axis.get_view_interval()), tuple(axis.get_majorticklocs()), axis.get_label_text())
        for axis in (axes.xaxis, axes.yaxis)
    )


class Blitter:
    """Keeps what a figure holds now as its background, and draws frame after frame over it."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.drawn: list[Artist] = []
        self._canvas = FigureCanvasAgg(figure)
        self._background: Any = None
        self._background_state: Any = None
        self._titles_seen: dict[Axes, set[str]] = {axes: set() for axes in figure.axes}

    def frame(self, draw: Callable[[], None]) -> Image.Image:
        """Wipe what the last frame added to the axes, call ``draw``, and return the picture."""
        self._replace_artists(draw)
        for axes, seen in self._titles_seen.items():
            if len(seen) < 2:
                seen.add(axes.get_title())
        state = [(_axis_state(axes), len(seen)) for axes, seen in self._titles_seen.items()]
        if state != self._background_state:
            self._save_background()
            self._background_state = state
        self._canvas.restore_region(self._background)
        for artist in self._foreground():
            if hasattr(artist, "do_3d_projection"):
                artist.do_3d_projection()
            self.figure.draw_artist(artist)
        size = self._canvas.get_width_height()
        return Image.frombuffer("RGBA", size, self._canvas.buffer_rgba()).convert("RGB")

    def _children(self) -> list[Artist]:
        return [child for axes in self.figure.axes for child in axes.get_children()]

    def _replace_artists(self, draw: Callable[[], None]) -> None:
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

    def _foreground(self) -> list[Artist]:
        """What each frame draws, from back to front. Legends and frames stay above the data."""
        artists = list(self.drawn)
        for axes in self.figure.axes:
            if len(self._titles_seen[axes]) > 1:  # one that never changes is background
                artists.append(axes.title)
            if legend := axes.get_legend():
                artists.append(legend)
            if axes.axison and axes.images:
                artists.extend(axes.spines.values())
        return sorted(dict.fromkeys(artists), key=lambda artist: artist.get_zorder())

    def _save_background(self) -> None:
        if self._background is None:
            # Lay out once, with the first frame in place, so that the axes never jump.
            self.figure.draw_without_rendering()
            self.figure.set_layout_engine("none")
            for axes in self.figure.axes:
                axes.set_title(axes.get_title(), y=axes.title.get_position()[1])
        shown = [artist for artist in self._foreground() if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        for artist in shown:
            artist.set_visible(True)
