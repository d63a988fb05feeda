"""The script on a page opened from disk, against closed forms and Matplotlib's own pixels."""

import csv
import io
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching import patterns
from slotlib.teaching.display import SOURCE, offline
from slotlib.teaching.pictures import Picture
from slotlib.teaching.style import course_style, new_figure
from tests.browser import lab
from tests.teaching.example_panels import Everything, Powers, Travelling

expect.set_options(timeout=30_000)

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
SLOT = sl.AxialSlot(1.0, 0.5, 0.05)


@cache
def scene(kind):
    return offline.panel_scene(kind(), most_frames=20)


def solid(azimuth):
    with course_style():
        figure = new_figure(4, 4)
        patterns.draw_solid(figure.subplots(), SLOT, C0, step=5, azimuth=azimuth)
    return Picture(figure, "A solid.")


@pytest.fixture
def show(browser, tmp_path):
    """A function that opens a panel's class or a picture. A script's error fails the test."""
    pages, errors = [], []

    def open_page(figure, **options):
        is_picture = isinstance(figure, Picture)
        packed = figure._repr_mimebundle_()[1][SOURCE]["scene"] if is_picture else scene(figure)
        page = browser.new_page(offline=True, **{"viewport": lab.SCREEN} | options)
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(error.message))
        page.goto(lab.write_page(tmp_path / "page.html", packed))
        page.wait_for_selector(".slotlib-figure")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


def seen(page):
    return Image.open(io.BytesIO(page.locator(".slotlib-picture").screenshot()))


def unlike(one, other):
    """The share of a coarse grid in which two pictures differ. Thin lines make it 0.004 or so."""
    one, other = (np.asarray(x.convert("RGB").resize((150, 64)), int) for x in (one, other))
    return np.mean(abs(one - other).max(axis=2) > 40)


def saved(page, kind):
    with page.expect_download() as download:
        page.get_by_role("button", name=kind).click()
    return download.value.path().read_bytes()


def table(page):
    return list(zip(*csv.reader(io.StringIO(saved(page, "CSV").decode("utf-8-sig"))), strict=True))


def point_at(page, panel, axes, point):
    x, y = axes.transData.transform(point) / panel.figure.bbox.size
    box = page.locator(".slotlib-picture").bounding_box()
    page.mouse.move(box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"])


def test_each_setting_and_its_saved_files_look_as_matplotlib_draws_them(show):
    page, panel = show(Everything), Everything()
    assert page.locator(".slotlib-picture").bounding_box()["width"] > 1150
    assert page.get_by_role("figure").get_attribute("aria-label") == Everything.alt
    first = panel.image()
    assert unlike(seen(page), first) < 0.01

    page.get_by_label("order").press("End")
    page.get_by_label("top").press("End")
    page.get_by_label("name").select_option(index=1)
    expect(page.locator(".slotlib-call")).to_have_text("sl.f(5, 100.0, '=<b>two</b>')")
    last = panel.image(n=5, top=100.0, name="=<b>two</b>")
    assert unlike(seen(page), last) < 0.01 < 0.05 < unlike(first, last)
    assert unlike(Image.open(io.BytesIO(saved(page, "PNG"))), last) < 0.01
    assert "top = 100 V" in ElementTree.fromstring(saved(page, "SVG"))[0].text
    columns = {column[0]: column[1:] for column in table(page)}
    assert "'=<b>two</b>: y" in columns
    x = np.linspace(0, 2 * np.pi, 100)
    shades = np.array(columns["map: value, to the nearest shade"], float)
    assert shades == pytest.approx(np.outer(np.sin(5 * x), x).ravel(), abs=4 * np.pi / 500)
    assert "the <i>order</i>" in page.inner_text(".slotlib-glossary")

    page.get_by_label("order").press("ArrowLeft")
    expect(page.get_by_role("alert")).to_contain_text("n < 4, please")
    expect(page.locator(".slotlib-picture")).to_be_hidden()
    page.get_by_role("button", name="Reset").click()
    expect(page.get_by_role("alert")).to_be_hidden()
    assert unlike(seen(page), first) < 0.01


def test_pointing_and_keys_read_a_curve_and_pin_keeps_it(show):
    page, panel = show(Powers), Powers()
    panel.image()
    reading = page.get_by_role("status")
    page.get_by_role("button", name="Pin").click()
    page.get_by_label("power n").press("End")
    expect(page.locator(".slotlib-value")).to_have_text("3")
    assert "power n = 1 · At 10 m: 10" in page.inner_text(".slotlib-before")
    for axes, point, text in (
        (panel.axes, (10, 1000), "power: ρ = 10 m, field = 1000 V/m"),
        (panel.axes, (10, 10), "power, before: ρ = 10 m, field = 10 V/m"),
        (panel.polar, (-np.pi / 2, -15), "θ = 90°, level = −15 dB"),
        (panel.axes, (2, 1e5), ""),
    ):
        point_at(page, panel, axes, point)
        expect(reading).to_have_text(text)

    page.get_by_role("figure").press("ArrowRight")
    page.keyboard.press("Shift+ArrowLeft")
    expect(reading).to_have_text("power: ρ = 41 m, field = 68920 V/m")

    columns = {column[0]: column[1:101] for column in table(page)}
    x = np.array(columns["ρ (m)"], float)
    assert np.array_equal(np.array(columns["power: field (V/m)"], float), x**3)
    assert np.array_equal(np.array(columns["power, before: field (V/m)"], float), x)
    page.get_by_role("button", name="Unpin").click()
    assert page.locator(".slotlib-pinned").count() == 0


def test_a_wave_has_the_phase_it_shows_and_moves_only_in_sight(show):
    page, panel = show(Travelling), Travelling()
    clock = page.get_by_label("time")
    expect(clock).not_to_have_value("0")

    page.evaluate("document.body.style.marginTop = '2000px'")
    page.evaluate(
        "async () => { for (const _ of '12345') await new Promise(requestAnimationFrame) }"
    )
    stopped = clock.input_value()
    page.wait_for_timeout(300)
    assert clock.input_value() == stopped
    page.evaluate("document.body.style.marginTop = ''")
    expect(clock).not_to_have_value(stopped)

    clock.fill("18")  # which also pauses
    page.get_by_label("k", exact=True).press("End")
    expect(page.locator(".slotlib-value")).to_have_text(["90°", "3"])
    assert unlike(seen(page), panel.image(degrees=90, k=3)) < 0.01
    assert unlike(seen(page), panel.image(degrees=270, k=3)) > 0.1


def test_a_wave_waits_for_a_reader_who_asks_for_less_motion(show):
    expect(show(Travelling, reduced_motion="reduce").get_by_text("Play")).to_be_visible()


@pytest.mark.parametrize("means", ["keys", "mouse", "finger"])
def test_a_solid_turns_to_what_matplotlib_draws_from_there(show, means):
    page = show(solid(90), **PHONE if means == "finger" else {})
    canvas = page.locator(".slotlib-solid")
    box = canvas.bounding_box()
    x, y = box["x"] + 0.05 * box["width"], box["y"] + box["height"] / 2
    end = x + 0.9 * box["width"]  # half a turn
    if means == "keys":
        for _ in range(18):
            canvas.press("ArrowRight")
        canvas.blur()  # for the focus ring
    elif means == "mouse":
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(end, y, steps=3)
        page.mouse.up()
    else:
        touch = page.context.new_cdp_session(page)
        for kind, points in (("Start", [x]), ("Move", [x + 50]), ("Move", [end]), ("End", [])):
            fingers = [{"x": at, "y": y} for at in points]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    page.evaluate("() => new Promise(requestAnimationFrame)")
    assert unlike(seen(page), solid(270).image()) < 0.02
    assert unlike(seen(page), solid(90).image()) > 0.1


def test_a_solid_s_numbers_are_the_pattern(show):
    theta, phi, level = (np.array(column[1:], float) for column in table(show(solid(90)))[:3])
    exact = sl.pattern_db(SLOT, C0, np.radians(theta), np.radians(phi))
    assert level == pytest.approx(np.maximum(exact, -30), abs=0.016)


def test_a_phone_stacks_the_plots_and_a_tap_reads_them(show):
    page = show(Powers, **PHONE)
    upper, lower = (pane.bounding_box() for pane in page.locator(".slotlib-pane").all())
    assert lower["y"] >= upper["y"] + upper["height"] - 1
    assert min(upper["width"], lower["width"]) > 280
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.touchscreen.tap(lower["x"] + lower["width"] / 2, lower["y"] + 0.15 * lower["height"])
    expect(page.get_by_role("status")).to_contain_text("dB")


def test_a_dense_screen_gets_vector_curves_and_a_solid_with_all_its_pixels(show):
    assert show(Powers, **PHONE).locator(".slotlib-picture :is(img, image, canvas)").count() == 0
    page = show(solid(90), **PHONE, device_scale_factor=3)
    page.wait_for_function(
        "it => it.width >= 3 * it.clientWidth", arg=page.wait_for_selector(".slotlib-solid")
    )
