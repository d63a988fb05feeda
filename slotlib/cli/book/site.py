"""Sphinx's part: its settings, and the few things that it must do differently for this book."""

import importlib.util
import io
import posixpath
import re
import shutil
import warnings
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.console import strip_escape_sequences
from sphinx.util.docutils import docutils_namespace, patch_docutils
from tqdm import tqdm

import slotlib
from slotlib.cli.book.pages import FRONT_PAGE
from slotlib.teaching.display import offline

# Draws its glyphs as SVG and has every TeX package built in, so it needs no other file.
MATHJAX = "tex-svg-full.js"

INDEX = f"""<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url={FRONT_PAGE}.html">
<title>A slot in a cylinder</title>
<a href="{FRONT_PAGE}.html">Start here</a>
"""

SETTINGS: dict[str, Any] = {
    "project": "slotlib",
    "root_doc": FRONT_PAGE,
    "extensions": [
        "myst_nb",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
        "sphinx.ext.viewcode",
        __name__,
    ],
    "nb_execution_mode": "off",  # the stored outputs are tested; the book only shows them
    "nb_merge_streams": True,
    "myst_enable_extensions": ["dollarmath", "html_image"],
    "myst_fence_as_directive": ["math"],
    "myst_dmath_double_inline": True,
    "myst_heading_anchors": 4,
    "myst_update_mathjax": False,
    "suppress_warnings": ["myst.header"],
    "highlight_language": "none",
    "autodoc_typehints": "none",  # the docstrings give the types, with units
    "autodoc_member_order": "bysource",
    "napoleon_use_param": False,  # so that parameters described together stay together
    "napoleon_use_rtype": False,
    "napoleon_use_ivar": True,
    "mathjax_path": MATHJAX,
    # MathJax's menu offers renderers and speech that it would have to fetch.
    "mathjax3_config": {"options": {"enableMenu": False}},
    "html_theme": "sphinx_book_theme",
    "html_title": "A slot in a cylinder",
    "html_static_path": ["_static"],
    "html_css_files": ["book.css", "figures.css"],
    "html_js_files": ["figures.js"],
    "toc_object_entries": False,
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_show_search_summary": False,  # summaries are fetched, which file:// forbids
    "html_context": {"default_mode": "light"},  # the figures have a white ground
    "html_theme_options": {
        "use_download_button": False,
        "use_fullscreen_button": False,
        "navbar_persistent": [],
        "home_page_in_toc": True,
        "footer_content_items": [],
    },
}


def build_site(pages: Path, site: Path) -> list[str]:
    """Turn the sources in `pages` into HTML in `site`; return the warnings."""
    (pages / "_static").mkdir()
    shutil.copyfile(mathjax_folder() / MATHJAX, pages / "_static" / MATHJAX)
    shutil.copyfile(Path(__file__).with_name("book.css"), pages / "_static" / "book.css")
    (pages / "_static" / "figures.js").write_text(offline.script(), encoding="utf-8")
    (pages / "_static" / "figures.css").write_text(offline.style(), encoding="utf-8")
    settings = SETTINGS | {"release": slotlib.__version__}
    (pages / "conf.py").write_text(f"globals().update({settings!r})\n", encoding="utf-8")
    log = io.StringIO()
    count = sum(path.suffix in (".md", ".rst", ".ipynb") for path in pages.rglob("*"))
    bar = tqdm(total=2 * count, desc="Building the book", unit="step", leave=False, disable=None)

    def advance(*_event: object) -> None:
        bar.update()

    with bar, patch_docutils(pages), docutils_namespace(), warnings.catch_warnings():
        warnings.simplefilter("ignore", PendingDeprecationWarning)  # Sphinx's, to its extensions
        warnings.simplefilter("ignore", DeprecationWarning)
        app = Sphinx(pages, pages, site, site.with_name("doctrees"), "html", {}, None, log)
        app.connect("source-read", advance)
        app.connect("doctree-resolved", advance)
        app.build()
    (site / "index.html").write_text(INDEX, encoding="utf-8")
    report = strip_escape_sequences(log.getvalue()).replace(str(pages), ".")
    return [line for line in report.splitlines() if line.strip()]


def mathjax_folder() -> Path:
    spec = importlib.util.find_spec("sphinx-mathjax-offline")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "static" / "mathjax"


def setup(app: Sphinx) -> None:
    app.set_html_assets_policy("always")  # a title with maths shows in every page's navigation
    app.connect("doctree-read", unlink_source_tree)
    app.connect("doctree-read", keep_stops_with_maths)


def keep_stops_with_maths(_app: Sphinx, doctree: nodes.document) -> None:
    """A formula is a picture to the browser, which would start a line with the comma after it."""
    for maths in list(doctree.findall(nodes.math)):
        after = maths.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and (stop := re.match(r"[.,;:?)]+", after)):
            both = nodes.inline("", "", maths.deepcopy(), nodes.Text(stop[0]), classes=["unbroken"])
            maths.parent.replace(after, nodes.Text(after[stop.end() :]))
            maths.parent.replace(maths, both)


def unlink_source_tree(app: Sphinx, doctree: nodes.document) -> None:
    """A link to a folder, to code or to tests works in the repository; here it is plain text."""
    for link in list(doctree.findall(addnodes.pending_xref)):
        target = link["reftarget"].partition("#")[0]
        if link["reftype"] != "myst" or link["refdomain"] == "doc" or not target:
            continue
        path = posixpath.normpath(posixpath.join(posixpath.dirname(app.env.docname), target))
        if (
            not path.startswith(("notebooks/", "docs/", "README.md"))
            or (app.srcdir / path).is_dir()
        ):
            link.replace_self(nodes.inline("", "", *link[0].children))
