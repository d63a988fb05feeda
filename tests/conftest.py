import os
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import settings

# Seeded, and free of deadlines: speed is the benchmark's business.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# Each core has a worker already, and the workers and their kernels inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

BROWSER_TESTS = Path(__file__).parent / "browser"


@pytest.fixture
def no_diagnosis(monkeypatch):
    """For tests of the verdict alone: a search that finds nothing is the slowest part of one."""
    monkeypatch.setattr(import_module("slotlib.homework.check"), "diagnose", lambda *_, **__: [])


def pytest_addoption(parser):
    parser.addoption(
        "--slow",
        action="store_true",
        help="also test in Chromium, as a package, and every solution, panel and released notebook",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if BROWSER_TESTS in item.path.parents:
            item.add_marker("slow")
        if item.get_closest_marker("slow") and not config.getoption("slow"):
            item.add_marker(pytest.mark.skip(reason="needs --slow"))
