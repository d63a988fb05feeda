"""Give a notebook as a talk, with a lecturer's keys, and measure what the room sees.

``python -m tests.browser.deck FOLDER [NOTEBOOK...]`` saves a picture of every slide there.
"""

import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.browser import lab

SCREENS = (lab.SCREEN, {"width": 1920, "height": 1080})
PATIENCE_MS = 120_000

_CONTENT = "window.jupyterapp.shell.currentWidget.content"
_TYPESET = f"""() => {_CONTENT}.widgets.filter(cell => cell.hasClass('jp-deck-mod-onscreen'))
    .every(cell => cell.node.isConnected && cell.node.offsetHeight
        && !(cell.model.type === 'markdown' && cell.node.innerText.includes('$')))"""
# Three frames have passed in which nothing moved.
_SETTLE = """async () => {
    const cells = [...document.querySelectorAll('.jp-deck-mod-onscreen')];
    const state = () => JSON.stringify(cells.map(cell => cell.getBoundingClientRect()));
    const frame = () => new Promise(requestAnimationFrame);
    await document.fonts.ready;
    for (let still = 0, last; still < 3; await frame()) {
        const fading = cells.some(cell => cell.getAnimations().length);
        [still, last] = [state() === last && !fading ? still + 1 : 0, state()];
    }
}"""
_FORGOTTEN = """async () => {
    const [{ settings }, id] = [jupyterapp.serviceManager, '@deathbeds/jupyterlab-deck:plugin'];
    while ((await settings.fetch(id)).settings.active || document.fullscreenElement);
}"""
_MEASURE = """() => {
    const cells = [...document.querySelectorAll('.jp-deck-mod-visible')];
    const shown = selector => cells.flatMap(cell => [...cell.querySelectorAll(selector)])
        .filter(part => part.checkVisibility());
    const box = part => part.getBoundingClientRect();
    const parts = shown(`.jp-RenderedMarkdown > *, mjx-container > mjx-math, img, .cm-line,
        .jp-RenderedText, .slotlib-controls, .slotlib-picture, .slotlib-buttons`);
    const beyond = parts.map(box)
        .flatMap(({ left, top, right, bottom }) =>
            [-left, -top, right - innerWidth, bottom - innerHeight]);
    const scrolled = shown('.cm-scroller, .jp-RenderedText')
        .map(part => part.scrollWidth - part.clientWidth);
    const sizes = shown('.jp-RenderedMarkdown').map(part => getComputedStyle(part).fontSize);
    const slide = cells[0].parentElement;
    const corners = [[1, 1], [innerWidth - 2, 1], [1, innerHeight - 2]];
    return {
        words: shown('.jp-RenderedMarkdown').map(part => part.innerText).join('\\n'),
        number: getComputedStyle(slide, '::after').content.replaceAll('"', ''),
        fills: corners.every(corner => document.elementFromPoint(...corner) === slide),
        cut: Math.floor(Math.max(0, ...beyond, ...scrolled)),
        type: Math.min(innerHeight, ...sizes.map(parseFloat)) / innerHeight,
        picture: Math.min(innerHeight, ...shown('img, .slotlib-picture').map(p => box(p).height))
            / innerHeight,
        live: shown('.slotlib-panel input:enabled').length > 0,
        clutter: shown('.jp-Collapser, .jp-InputPrompt, .jp-OutputPrompt, .jp-Placeholder').length,
        code: shown('.cm-line').map(line => line.textContent).join('\\n'),
    };
}"""


class Deck:
    """A `lab.Notebook` that is being presented."""

    def __init__(self, notebook):
        self.page = notebook.page
        self.types = self.page.evaluate(
            f"() => {_CONTENT}.widgets.map(c => c.model.getMetadata('slideshow')?.slide_type)"
        )

    def wait_for(self, cell):
        """Wait until the talk has come to the cell with this index."""
        self.page.wait_for_function(
            f"""index => {_CONTENT}.activeCellIndex === index
                && {_CONTENT}.activeCell.node.matches('.jp-Deck .jp-deck-mod-visible')""",
            arg=cell,
            timeout=PATIENCE_MS,
        )

    def press(self, key, cell):
        """Press a key, which must lead to this cell."""
        self.page.keyboard.press(key)
        self.wait_for(cell)

    def measure(self):
        """What the room sees. Sizes are shares of the screen's height, and ``cut`` is in pixels."""
        self.page.wait_for_function(_TYPESET)
        self.page.evaluate(_SETTLE)
        return self.page.evaluate(_MEASURE)

    def slides(self):
        """Click through from the first slide, and yield the measures of each when it is whole."""
        steps = [index for index, kind in enumerate(self.types) if kind not in ("skip", "notes")]
        self.wait_for(steps[0])
        for following in steps[1:]:
            if self.types[following] in ("slide", "subslide"):
                yield self.measure()
            self.press("PageDown", following)
        yield self.measure()


@contextmanager
def presenting(notebook, screen=lab.SCREEN):
    """Press the toolbar's button, with the last cell selected as Run All leaves it."""
    page = notebook.page
    page.set_viewport_size(screen)
    page.evaluate(f"() => {{ {_CONTENT}.activeCellIndex = {_CONTENT}.widgets.length - 1 }}")
    page.locator("[data-command='deck:toggle']").click()
    try:
        yield Deck(notebook)
    finally:
        # JupyterLab remembers an open deck, and would begin the next test with one.
        notebook.command("deck:stop")
        page.evaluate(_FORGOTTEN)


def save_slides(folder, names):
    folder.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as home,
        lab.chromium() as browser,
        lab.jupyter_lab(Path(home, "course"), Path(home)) as server,
    ):
        for name in names:
            notebook = lab.Notebook(browser, server, name, reduced_motion="reduce")
            notebook.run_all()
            for screen in SCREENS:
                with presenting(notebook, screen) as deck:
                    for number, slide in enumerate(deck.slides(), 1):
                        path = folder / f"{Path(name).stem}-{screen['height']}-{number:02}.png"
                        deck.page.screenshot(path=path)
                        print(f"{path.name}: type {slide['type']:.1%} of the height", flush=True)
            notebook.close()


if __name__ == "__main__":
    given = [Path(name) for name in sys.argv[2:]] or sorted(lab.NOTEBOOKS.glob("[0-9A-Z]*.ipynb"))
    save_slides(Path(sys.argv[1]), [path.name for path in given])
