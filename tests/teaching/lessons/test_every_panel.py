"""Visit every corner of every panel of every lesson."""

import itertools
import warnings

import numpy as np
import pytest
from matplotlib.collections import Collection
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

import slotlib as sl
from tests.teaching.lessons.discovery import PANELS, name_of

pytestmark = pytest.mark.slow
each_panel = pytest.mark.parametrize("kind", PANELS, ids=name_of)


def shows_data(artist):
    """Whether an artist puts finite data inside its axes."""
    if isinstance(artist, Line2D):
        points = artist.get_transform().transform(artist.get_xydata())
        return any(artist.axes.bbox.padded(1).contains(*point) for point in points)
    if isinstance(artist, AxesImage | Collection) and artist.get_array() is not None:
        return np.ma.masked_invalid(artist.get_array()).count() > 0
    return isinstance(artist, Collection | Patch)


def test_the_panels_are_found():
    assert "Rebuilding" in [kind.__name__ for kind in PANELS]


@each_panel
def test_every_corner_draws_something_and_its_call_runs(kind):
    panel = kind()
    first = panel.frame()
    plots = {artist.axes for artist in panel.stage.drawn if shows_data(artist)}
    assert plots
    for corner in itertools.product(*(control.ends for control in kind.controls.values())):
        setting = dict(zip(kind.controls, corner, strict=True))
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # a warning would go to a log that nobody reads
            panel.frame(**setting)
        filled = {artist.axes for artist in panel.stage.drawn if shows_data(artist)}
        assert plots <= filled, f"an empty plot at {setting}"
        assert "sl." in panel.call(**setting)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", sl.ModelWarning)
            exec(panel.call(**setting), {"np": np, "sl": sl})
    leaves_nothing_behind = panel.frame() == first
    assert leaves_nothing_behind


@each_panel
def test_every_control_changes_the_picture(kind):
    panel = kind()
    first = panel.frame().layers
    for name, control in kind.controls.items():
        middle = control.ends[0] + control.step if getattr(control, "play", False) else None
        values = [value for value in (*control.ends, middle) if value is not None]
        assert any(panel.frame(**{name: value}).layers != first for value in values), name
    assert len(kind.alt.split()) >= 8 and kind.glossary
