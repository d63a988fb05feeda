"""The whole book, opened from disk in a browser, at the width of a desk and of a phone."""

import importlib.util
import os
import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

import slotlib
from slotlib.cli.book import BOOK_EXTRA, build_book
from slotlib.cli.material import material_root

expect.set_options(timeout=60_000)

MATERIAL = material_root()
NOTEBOOKS = [f"notebooks/{path.stem}" for path in sorted(MATERIAL.glob("notebooks/*.ipynb"))]
PAGES = [
    "README",
    *NOTEBOOKS,
    *(f"docs/{path.stem}" for path in sorted(MATERIAL.glob("docs/*.md"))),
]

NEEDS_A_KERNEL = r"(?i)three dots|in quotes|shift\+enter|run (?:the|this|each|all) cell|click in"

FAULTS = r"""() => {
    const article = document.querySelector('article');
    const all = selector => [...article.querySelectorAll(selector)];
    const prose = article.cloneNode(true);
    prose.querySelectorAll('pre, code, mjx-container, script, style').forEach(n => n.remove());
    const refused = '[data-mml-node=merror], [data-mml-node=mtext][fill=red], .problematic';
    const undescribed = image => image.alt.length < 10 || /\.(png|svg|gif|jpe?g)$/.test(image.alt);
    const raw = prose.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]).{0,30}/g) ?? [];
    return [
        ...all(refused).map(n => 'refused: ' + (n.dataset.mjxError ?? n.closest('.math, p')
            ?.textContent)),
        ...all('.math').filter(n => !n.querySelector('svg')).map(n => 'bare: ' + n.textContent),
        ...raw.map(text => 'raw: ' + text),
        ...all('img').filter(undescribed).map(n => 'no alt text: ' + n.src.slice(-40)),
        ...all('img').filter(n => !n.naturalWidth).map(n => 'broken image: ' + n.src.slice(-40)),
        ...all('details[open]').map(n => 'unfolded: ' + n.textContent.slice(0, 40)),
    ];
}"""
DRAWING = """figure => figure.querySelector('.slotlib-picture').innerHTML
    + [...figure.querySelectorAll('canvas')].map(canvas => canvas.toDataURL())"""
OVERFLOW = """() => Math.max(
    ...[document.documentElement, ...document.querySelectorAll('.bd-article-container, article')]
        .map(node => node.scrollWidth - node.clientWidth))"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """The book's folder, and Sphinx's warnings."""
    if not all(map(importlib.util.find_spec, BOOK_EXTRA)):
        stop = pytest.fail if os.environ.get("SLOTLIB_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("the book's tests need the `book` extra")
    folder = tmp_path_factory.mktemp("book") / "livre à lire"
    return folder, build_book(MATERIAL, folder, most_frames=4)


@pytest.fixture
def page(browser, book):
    """A page that can reach no network, and that fails the test if it tries or a script breaks."""
    # A wave that moved by itself would pass for the answer to a key.
    page = browser.new_page(offline=True, reduced_motion="reduce")
    page.set_default_timeout(60_000)
    troubles = []
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
    page.on("requestfailed", lambda request: troubles.append(request.url))
    page.on("pageerror", lambda error: troubles.append(error.message))
    yield page
    page.close()
    assert troubles == []


def open_page(page, path):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(path.as_uri())
    page.evaluate("async () => { await MathJax.startup.promise }")
    expect(page.locator(".slotlib-place script")).to_have_count(0)  # every figure has come alive


def assert_sound(page):
    assert page.evaluate(FAULTS) == [], page.url
    for link in page.eval_on_selector_all("article a[href]", "all => all.map(n => n.href)"):
        if link.startswith("file:"):
            assert Path(url2pathname(urlsplit(link).path)).is_file(), link
    page.evaluate("() => document.querySelectorAll('article details').forEach(d => d.open = true)")
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        # The sidebars slide away for a moment.
        page.wait_for_function(f"() => ({OVERFLOW})() <= 1")


def assert_is_for_reading(page, stored):
    """It shows every result, folds its checks, asks for no kernel, and prints without code."""
    article = page.locator("article")
    assert article.locator("details:not(.hide)").count() == stored.count("<details>")
    assert re.findall(NEEDS_A_KERNEL, article.inner_text()) == []
    assert not re.search(r"verify\.", article.inner_text())
    for medium in ("print", "screen"):
        page.emulate_media(media=medium)
        pictures = article.locator(".cell_output :is(img, .slotlib-picture):visible")
        expect(pictures).to_have_count(stored.count('"image/png": "'))
        expect(article.locator("h1")).to_be_visible()
        assert article.inner_text().count("✓") >= stored.count('"✓ ')
        if medium == "print":
            assert page.locator(":is(.cell_input, details, nav):visible").count() == 0


def assert_every_control_answers_a_key(page, stored):
    figures = page.locator(".slotlib-figure")
    expect(figures).to_have_count(len(re.findall(r'"(panel|scene)": "', stored)))
    for figure in figures.all():
        for control in figure.locator("input, select, .slotlib-solid").all():
            before = figure.evaluate(DRAWING)
            control.press("End" if control.evaluate("it => it.value === '0'") else "ArrowDown")
            page.wait_for_function(
                f"([figure, before]) => ({DRAWING})(figure) !== before",
                arg=[figure.element_handle(), before],
                polling=200,
            )
        assert figure.get_by_role("alert").count() == 0


def test_sphinx_warns_of_nothing(book):
    assert book[1] == []


@pytest.mark.parametrize("name", PAGES)
def test_page(page, book, name):
    """One visit for all, since a lesson's maths is slow to typeset."""
    open_page(page, book[0] / f"{name}.html")
    if name in NOTEBOOKS:
        stored = (MATERIAL / f"{name}.ipynb").read_text(encoding="utf-8")
        assert_is_for_reading(page, stored)
        assert_every_control_answers_a_key(page, stored)
    assert_sound(page)


def test_reference(page, book):
    documented = set()
    for path in sorted((book[0] / "reference").glob("*.html")):
        open_page(page, path)
        assert_sound(page)
        documented |= set(page.eval_on_selector_all("dt.sig", "all => all.map(n => n.id)"))
    assert {f"slotlib.{name}" for name in slotlib.__all__} <= documented


def test_navigation_reaches_every_page(page, book):
    page.goto((book[0] / "search.html").as_uri())
    links = page.eval_on_selector_all(".bd-sidebar-primary a", "all => all.map(n => n.href)")
    assert {(book[0] / f"{name}.html").as_uri() for name in PAGES} <= set(links)


def test_the_book_opens_on_the_course_and_its_wave_moves(page, book):
    page.emulate_media(reduced_motion="no-preference")
    page.goto((book[0] / "index.html").as_uri())
    page.wait_for_url("**/00_start_here.html")
    opener = page.locator(".slotlib-figure").first
    expect(opener).to_be_in_viewport()
    assert "pip install" not in page.inner_text("article")
    before = opener.locator("canvas").first.evaluate("it => it.toDataURL()")
    page.wait_for_function(
        "before => document.querySelector('.slotlib-map canvas').toDataURL() !== before", arg=before
    )


def test_the_homework_page_says_first_that_its_form_is_elsewhere(page, book):
    page.goto((book[0] / "notebooks" / "check_your_homework.html").as_uri())
    expect(page.locator("h1 + .note")).to_contain_text("not in this book")


def test_the_menu_opens_on_a_phone(page, book):
    page.set_viewport_size({"width": 360, "height": 800})
    page.goto((book[0] / "README.html").as_uri())
    page.locator(".primary-toggle:visible").click()
    page.locator(".bd-sidebar-primary").get_by_role("link", name="Installing").click()
    page.wait_for_url("**/installing.html")


def test_search_works_from_disk(page, book):
    page.goto((book[0] / "docs" / "installing.html").as_uri())
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[type=search]:visible").fill("Parseval")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html*")
    page.locator("#search-results a[href*='01_cylindrical_transform']").first.click()
    page.wait_for_url("**/01_cylindrical_transform.html*")
    assert "Parseval" in page.inner_text("article")


def test_these_checks_notice_faults(page, tmp_path):
    for part in ("docs", "notebooks"):
        (tmp_path / part).mkdir()
    start = new_notebook(cells=[new_markdown_cell("# Start")])
    nbformat.write(start, tmp_path / "notebooks" / "00_start_here.ipynb")
    (tmp_path / "README.md").write_text(
        "# Faults\n\n$\\frac{1}$ and $\\nosuchmacro$ cost 5$.\n\n"
        '<div style="width: 2000px">wide</div>\n\n[gone](docs/gone.md) [code](slotlib/fields.py)\n',
        encoding="utf-8",
    )
    (warning,) = build_book(tmp_path, tmp_path / "book")
    assert "gone" in warning
    page.goto((tmp_path / "book" / "README.html").as_uri())
    page.evaluate("async () => { await MathJax.startup.promise }")
    assert [fault.split(":")[0] for fault in page.evaluate(FAULTS)] == ["refused", "refused", "raw"]
    assert page.evaluate(OVERFLOW) > 500
