"""`slotlib book`: the lessons, the docs and the reference as a site that opens from disk."""

import argparse
import importlib.util
import os
import sys
import tempfile
from pathlib import Path

from slotlib.cli.book.folder import publish, refuse_foreign_folder
from slotlib.cli.material import material_root

BOOK_EXTRA = ("sphinx", "myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline")


def register(subparsers: argparse._SubParsersAction) -> None:
    parser = subparsers.add_parser(
        "book",
        help="build the course as a site that opens from disk",
        description="Build the lessons, the docs and the library's reference as a static site "
        "that needs no network. Needs slotlib's `book` extra.",
    )
    parser.add_argument("folder", metavar="FOLDER", help="new, empty, or holding an earlier book")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if not args.folder.strip():
        raise ValueError("FOLDER is empty; name a folder to hold the book")
    folder = Path(os.path.expanduser(args.folder)).resolve()
    for problem in build_book(material_root(), folder):
        print(f"warning: {problem}", file=sys.stderr)
    print(f"The book is ready. Open {folder / 'index.html'}")
    return 0


def build_book(material: Path, folder: Path, most_frames: int | None = None) -> list[str]:
    """Build the book of `material` in `folder`, and return what Sphinx warned of."""
    if missing := [name for name in BOOK_EXTRA if importlib.util.find_spec(name) is None]:
        raise ValueError(
            f"the `book` extra is not installed (no {missing[0]}); in slotlib's source folder, "
            f'run: {sys.executable} -m pip install ".[book]"'
        )
    from slotlib.cli.book.pages import write_pages
    from slotlib.cli.book.site import build_site
    from slotlib.teaching.display.offline import MOST_FRAMES

    refuse_foreign_folder(folder)
    with tempfile.TemporaryDirectory(prefix="slotlib-book-") as name:
        scratch = Path(name).resolve()
        write_pages(material, scratch / "pages", most_frames or MOST_FRAMES)
        problems = build_site(scratch / "pages", scratch / "site")
        publish(scratch / "site", folder)
    return problems
