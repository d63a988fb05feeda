import base64
import io
import json
import math
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import slotlib as sl
from slotlib.teaching import patterns
from slotlib.teaching.controls import Slider
from slotlib.teaching.display import SOURCE, WIDGET_VIEW, live, offline, packing
from slotlib.teaching.display.reopening import drop_widget_links
from slotlib.teaching.lessons.transform import Rebuilding, geometry
from slotlib.teaching.panels import Panel
from tests.teaching.example_panels import Everything, Powers, Travelling


class Surface(Panel):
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


def unpack(packed):
    return json.loads(zlib.decompress(base64.b64decode(packed)))


def unpack_numbers(differences):
    return np.cumsum(np.cumsum(differences)).astype(np.int32).view(np.float32)


def curves(frame):
    return [layer["curve"] for layer in frame.layers.values() if "curve" in layer]


def test_limits_shrink_again_and_artists_do_not_pile_up():
    panel = Everything()
    panel.frame(top=100.0)
    panel.frame(top=0.1)
    assert panel.line.get_ylim()[1] < 0.2
    assert (len(panel.line.lines), len(panel.line.patches), len(panel.map.images)) == (1, 1, 1)


@pytest.mark.parametrize(
    ("kind", "change", "same"),
    [(Powers, {"n": 2}, True), (Everything, {"top": 9.0}, False), (Surface, {"turn": 50}, False)],
)
def test_the_background_changes_only_with_the_axes(kind, change, same):
    panel = kind()
    first, second = list(panel.frame().layers), list(panel.frame(**change).layers)
    assert (first[0] == second[0]) == same
    assert first[1:] != second[1:]


def test_a_frame_holds_the_numbers_and_their_names():
    frame = Powers().frame(n=2)
    power = curves(frame)[0]
    assert np.array_equal(unpack_numbers(power["y"]), np.arange(1, 101) ** 2)
    assert (power["name"], frame.titles, frame.call) == ("power", ["At 10 m: 100"], "x**2")
    plots = next(iter(frame.layers.values()))["plots"]
    assert [plot["names"][0] for plot in plots] == ["ρ (m)", "θ (degrees)"]


@given(st.lists(st.floats(width=32)))
def test_any_numbers_survive_packing(values):
    packed = unpack(packing.pack(packing.pack_numbers(values)))
    assert np.array_equal(unpack_numbers(packed), values, equal_nan=True)


def test_is_a_widget_and_a_picture_at_once():
    data, metadata = Everything()._repr_mimebundle_()
    assert data[WIDGET_VIEW]["model_id"]
    assert data["text/plain"] == metadata["image/png"]["alt"] == Everything.alt
    assert Image.open(io.BytesIO(data["image/png"])).width == 900
    assert 'alt="A &quot;test&quot; panel."' in live.still(b"", Everything.alt)


def test_only_a_picture_that_can_move_is_live_and_its_stored_scene_is_small_and_steady():
    assert WIDGET_VIEW not in geometry()._repr_mimebundle_()[0]
    slot = sl.AxialSlot(0.5, 0.5, 0.05)
    first, second = (patterns.solid(slot, 3e8, step=10)._repr_mimebundle_() for _ in range(2))
    assert WIDGET_VIEW in first[0]
    assert first[1] == second[1]
    assert len(first[1][SOURCE]["scene"]) < 20_000


def test_a_failed_frame_says_why_and_the_panel_recovers():
    panel = Everything()
    stops = {name: control.stops for name, control in panel.controls.items()}
    assert panel.frame_at("3,0,0", stops).error == "n < 4, please"
    assert panel.frame_at("2,0,0", stops).call == "sl.f(3, 0.1, 'one')"


def test_sliders_stop_at_round_numbers_and_refuse_nonsense():
    slider = Slider("x", -0.1, 0.3, 0.2, step=0.1, marks=(0.25,))
    assert slider.stops == (-0.1, 0, 0.1, 0.2, 0.25, 0.3)
    assert slider.describe(slider.stops)["stops"][:2] == ["−0.10", "0.00"]
    with pytest.raises(ValueError, match="value is 3"):
        Slider("x", 0, 1, 3, step=1)
    with pytest.raises(ValueError, match="whole numbers"):
        Slider("x", 0, 1, 0, step=0.1, play=True)


@given(st.lists(st.lists(st.integers(0, 30), min_size=1, max_size=3), min_size=1, max_size=4))
def test_the_coarse_grid_keeps_every_start_and_mark_and_its_budget(named):
    sliders = {i: Slider("x", 0, 30, x[0], 1, marks=tuple(x[1:])) for i, x in enumerate(named)}
    stops = offline.coarse_stops(sliders, 100).values()
    for values, needed in zip(stops, named, strict=True):
        assert set(needed) <= set(values) and len(values) > 1 and list(values) == sorted(values)
    assert min(31 ** len(named), 66) <= math.prod(map(len, stops)) <= 100


def test_a_clock_needs_no_frames():
    scene = unpack(offline.panel_scene(Travelling()))
    assert list(scene["frames"]) == ["0,0", "0,1", "0,2"]
    assert len(scene["controls"][0]["stops"]) == 72


def stored(panel):
    data, metadata = panel._repr_mimebundle_()
    data["image/png"] = base64.b64encode(data["image/png"]).decode()
    return {"data": data, "metadata": metadata}


def test_the_book_makes_the_lessons_panels_live_and_imports_no_others():
    ours, foreign = stored(Rebuilding()), stored(Powers())
    offline.enliven([{"cells": [{"outputs": [ours, foreign]}, {}]}], most_frames=8)
    scene = unpack(ours["data"]["text/html"].split('scene">')[1].split("<")[0])
    assert len(scene["frames"]) == 8
    assert "text/html" not in foreign["data"]


def test_saving_drops_the_links_of_our_widgets_only():
    ours, theirs = stored(Powers()), {"data": {WIDGET_VIEW: {}, "image/png": ""}, "metadata": {}}
    drop_widget_links({"type": "notebook", "content": {"cells": [{"outputs": [ours, theirs]}, {}]}})
    drop_widget_links({"type": "file", "content": "text"})
    assert set(ours["data"]) == {"image/png", "text/plain"}
    assert WIDGET_VIEW in theirs["data"]
