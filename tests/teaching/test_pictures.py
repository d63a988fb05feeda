import io

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from slotlib.teaching import drawings, style
from slotlib.teaching.pictures import picture


@picture("The cylinder.")
def cylinder(*options):
    figure = style.new_figure()
    drawings.cylinder(figure.subplots(), *options)
    return figure


def test_the_readers_own_settings_neither_change_a_picture_nor_are_changed():
    plain = cylinder()._repr_mimebundle_()
    with mpl.rc_context({"font.size": 30, "figure.facecolor": "black", "savefig.bbox": "tight"}):
        same = cylinder()._repr_mimebundle_() == plain
        assert same and mpl.rcParams["font.size"] == 30


def test_the_stored_png_is_small_and_faithful():
    data, metadata = cylinder()._repr_mimebundle_()
    stored = np.asarray(Image.open(io.BytesIO(data["image/png"])).convert("RGB"), dtype=int)
    assert np.abs(stored - np.asarray(cylinder().image().convert("RGB"))).max() < 16
    assert len(data["image/png"]) < 30_000
    assert metadata == {"image/png": {"alt": "The cylinder.", "width": 900}}


def test_the_style_survives_greyscale():
    def lightness(colour):
        return np.dot(to_rgb(colour), [0.299, 0.587, 0.114])

    shades = mpl.colormaps[style.MAGNITUDE_MAP](np.linspace(0, 1, 20))
    assert np.all(np.diff([lightness(shade) for shade in shades]) < 0)
    with style.course_style():
        dashes = [entry["linestyle"] for entry in mpl.rcParams["axes.prop_cycle"]]
    assert len(set(dashes)) == len(dashes)


def test_the_path_passes_above_plus_k0_and_below_minus_k0():
    axes = style.new_figure().subplots()
    drawings.kz_plane(axes, lift=0.3)
    x, y = axes.lines[-1].get_data()
    assert np.interp([-1, 1], x, y) == pytest.approx([-0.3, 0.3], abs=1e-3)


def test_the_cylinders_axes_are_right_handed():
    x, y, z = drawings.project([1, 1, 0], [0, np.pi / 2, 0], [0, 0, 1]).T
    assert x[0] < 0 < y[0] and x[1] < 0 and y[1] < 0 < z[1]  # x toward the left, both in front
