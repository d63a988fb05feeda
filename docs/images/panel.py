"""Remake panel.gif, a film of lesson 04's panel in use. Needs Playwright, and Chromium on PATH."""

import io
import shutil
from pathlib import Path

from PIL import Image, ImageDraw

from slotlib.teaching.display import live, offline
from slotlib.teaching.lessons.slot import Shadow

WIDTH = 800
ARROW = [(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)]


def page_of(panel: Shadow) -> str:
    """The panel with every stop of its first slider, and the others at their start."""
    stops = {name: control.stops for name, control in panel.controls.items()}
    first, *others = panel.controls.values()
    rest = "".join(f",{control.stops.index(control.value)}" for control in others)
    every = (f"{place}{rest}" for place in range(len(first.stops)))
    scene = live.scene(panel.about(stops), {at: panel.frame_at(at, stops) for at in every})
    style = offline.style() + ".slotlib-glossary { display: none } * { outline: none !important }"
    figure = offline.figure_html(scene, b"", panel.alt)
    return f"<style>{style}</style>{figure}<script>{offline.script()}</script>"


def film(page) -> list[tuple[Image.Image, int]]:
    """Pin the pattern, thicken the cylinder, and read the shadow. Times are in milliseconds."""
    shots = []
    height = (
        page.locator(".slotlib-figure").bounding_box()["height"] + 38
    )  # room for the pin's note

    def shoot(x: float, y: float, duration: int) -> None:
        page.mouse.move(x, y)
        page.wait_for_timeout(100)
        png = page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
        image = Image.open(io.BytesIO(png)).convert("RGB")
        ImageDraw.Draw(image).polygon([(x + dx, y + dy) for dx, dy in ARROW], "black", "white")
        shots.append((image, duration))

    pin = page.get_by_role("button", name="Pin").bounding_box()
    shoot(pin["x"] + 25, pin["y"] + 12, 700)
    page.get_by_role("button", name="Pin").click()
    shoot(pin["x"] + 25, pin["y"] + 12, 500)

    slider = page.locator("input").first
    track, last = slider.bounding_box(), int(slider.get_attribute("max"))
    for place in range(int(slider.input_value()), round(0.86 * last)):
        slider.fill(str(place))
        slider.blur()
        shoot(track["x"] + 8 + (track["width"] - 16) * place / last, track["y"] + 11, 110)

    page.get_by_role("figure").press("ArrowRight")
    for _ in range(8):
        for _ in range(9):
            page.keyboard.press("Shift+ArrowRight")
        dot = page.locator(".slotlib-dot").bounding_box()
        shoot(dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2, 300)
    return [*shots, (shots[-1][0], 1200)]


def main() -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 800})
        page.set_content(page_of(Shadow()))
        images, durations = zip(*film(page), strict=True)
    palette = images[-1].quantize(32, Image.Quantize.MAXCOVERAGE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    target = Path(__file__).with_suffix(".gif")
    first.save(target, save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()
