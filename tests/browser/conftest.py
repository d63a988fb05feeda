"""Fixtures for tests in a real browser: ``browser``, ``lab_folder`` and ``open_notebook``."""

import shutil

import pytest

from tests.browser import lab


@pytest.fixture(scope="session")
def browser():
    """Playwright's Chromium."""
    assert lab.find_chromium(), "the browser tests need Chromium or Chrome on PATH"
    with lab.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def lab_folder(tmp_path_factory):
    """A copy of the notebooks, which JupyterLab serves."""
    return shutil.copytree(lab.NOTEBOOKS, tmp_path_factory.mktemp("lab") / "course")


@pytest.fixture(scope="session")
def lab_server(browser, lab_folder, tmp_path_factory):
    """JupyterLab's address and token. It asks for ``browser`` so as not to start without one."""
    with lab.jupyter_lab(lab_folder, tmp_path_factory.mktemp("jupyter")) as server:
        yield server


@pytest.fixture
def open_notebook(browser, lab_server):
    """A function that opens a notebook by its file name, and returns a `lab.Notebook`."""
    opened = []

    def open_by_name(name, **page_options):
        opened.append(lab.Notebook(browser, lab_server, name, **page_options))
        return opened[-1]

    yield open_by_name
    for notebook in opened:
        notebook.close()
