import io

import numpy as np
import pytest
from PIL import Image

from slotlib.teaching.controls import Choice, Slider
from slotlib.teaching.panels import WIDGET_VIEW, LiveView, Panel
from slotlib.teaching.style import course_style


class Everything(Panel):
    """Polar axes, an image, a legend, a title, bars and limits, all of which change."""

    alt = "A test panel."
    controls = {
        "n": Slider("order", 1, 5, 2, step=1, play=True),
        "top": Slider("top", 0.1, 100, 1.0, step=0.1, unit="V", log=True),
        "name": Choice("name", ("one", "<b>two</b>")),
    }
    glossary = {"n < 5": "the order"}

    def layout(self, figure):
        self.polar = figure.add_subplot(131, polar=True)
        self.map, self.line = figure.add_subplot(132), figure.add_subplot(133)
        self.map.grid(False)
        self.frames = 0

    def draw(self, n, top, name):
        if n == 4:
            raise ValueError("n < 4, please")
        self.frames += 1
        x = np.linspace(0, 2 * np.pi, 100)
        self.polar.plot(x, 1 + np.cos(n * x))
        self.map.imshow(np.outer(np.sin(n * x), x))
        self.map.set_title(f"n = {n}")
        self.line.plot(x, top * np.sin(x), label=name)
        self.line.bar([1], [top / 2], color="grey")
        self.line.legend(loc="lower left")

    def call(self, n, top, name):
        return f"sl.f({n}, {top}, {name!r})"


class Solid(Panel):
    alt = "A surface."
    controls = {"turn": Slider("turn", 0, 90, 0, step=1)}

    def layout(self, figure):
        self.axes = figure.add_subplot(projection="3d")

    def draw(self, turn):
        x, y = np.mgrid[-1:1:8j, -1:1:8j]
        self.axes.plot_surface(x, y, x * y)
        self.axes.view_init(30, turn)

    def call(self, turn):
        return ""


def pixels(image):
    return np.asarray(image.convert("RGB"), dtype=int)


@pytest.fixture
def view():
    panel = Everything()
    return LiveView(panel, panel.image())


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (Everything, [{}, {"n": 5}, {"top": 100.0}, {"top": 0.1, "name": "<b>two</b>"}, {}]),
        (Solid, [{}, {"turn": 50}]),
    ],
)
def test_blitted_frames_match_a_full_redraw(kind, settings):
    panel = kind()
    for setting in settings:
        blitted = pixels(panel.image(**setting))
        with course_style():
            panel.figure.canvas.draw()
        full = np.asarray(panel.figure.canvas.buffer_rgba())[..., :3]
        # Only where data cross a frame line may the order of drawing show.
        assert np.mean(np.abs(blitted - full).max(axis=2) > 40) < 1e-3


def test_limits_shrink_again_and_artists_do_not_pile_up():
    panel = Everything()
    panel.image(top=100.0)
    panel.image(top=0.1)
    assert panel.line.get_ylim()[1] < 0.2
    assert (len(panel.line.lines), len(panel.line.patches), len(panel.map.images)) == (1, 1, 1)


def test_is_a_widget_and_a_picture_at_once():
    data, metadata = Everything()._repr_mimebundle_()
    assert data[WIDGET_VIEW]["model_id"]
    assert data["text/plain"] == metadata["image/png"]["alt"] == Everything.alt
    assert Image.open(io.BytesIO(data["image/png"])).width == 900


def test_a_slider_redraws_and_reset_restores_in_one_frame(view):
    first = bytes(view.picture.value)
    view.inputs["n"].value = 3
    view.inputs["top"].value = 10
    assert bytes(view.picture.value) != first
    frames = view.panel.frames
    view.reset.click()
    assert bytes(view.picture.value) == first
    assert view.panel.frames == frames + 1


def test_the_call_follows_the_sliders_and_is_escaped(view):
    assert view.call.value == ""
    view.show_call.value = True
    view.inputs["top"].value = 0.1 + 0.2
    view.inputs["name"].value = "<b>two</b>"
    assert "sl.f(2, 0.3, &#x27;&lt;b&gt;two" in view.call.value


def test_a_failed_frame_is_announced_and_the_panel_recovers(view):
    with pytest.raises(ValueError):
        view.inputs["n"].value = 4
    assert "n &lt; 4, please" in view.problem.value
    view.inputs["n"].value = 3
    assert view.problem.value == ""


def test_sliders_show_their_unit_and_refuse_nonsense(view):
    assert view.inputs["top"].description == "top (V)"
    with pytest.raises(ValueError, match="value is 3"):
        Slider("x", 0, 1, 3, step=1)
    with pytest.raises(ValueError, match="whole numbers"):
        Slider("x", 0, 1, 0, step=0.1, play=True)
