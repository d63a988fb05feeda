import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.slow
def test_the_wheel_carries_the_course_without_litter(tmp_path):
    project, site, copy = tmp_path / "project", tmp_path / "site", tmp_path / "à moi"
    for part in ("slotlib", "notebooks", "docs"):
        shutil.copytree(CHECKOUT / part, project / part)
    for name in ("README.md", "pyproject.toml"):
        shutil.copy(CHECKOUT / name, project)
    (project / "notebooks" / ".ipynb_checkpoints").mkdir(exist_ok=True)
    (project / "notebooks" / ".ipynb_checkpoints" / "x-checkpoint.ipynb").write_bytes(b"{}")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-twheel"], cwd=project, check=True)

    with zipfile.ZipFile(next((project / "dist").glob("*.whl"))) as wheel:
        names = wheel.namelist()
        wheel.extractall(site)
    assert not [name for name in names if "checkpoint" in name or "__pycache__" in name]
    assert {"slotlib/_material/README.md", "slotlib/_material/docs/installing.md"} <= set(names)
    assert all(name.startswith("slotlib") for name in names)
    assert "slotlib/py.typed" in names
    assert any(name.endswith("/labextensions/slotlib-deck/deck.js") for name in names)

    # `-m` looks in the working directory first, so this runs the wheel and not the checkout.
    (site / "slotlib" / "_material" / "notebooks" / "from_the_wheel.txt").touch()
    subprocess.run([sys.executable, "-m", "slotlib", "notebooks", copy], cwd=site, check=True)
    assert (copy / "from_the_wheel.txt").exists()
    lessons = {path.name for path in (CHECKOUT / "notebooks").glob("*.ipynb")}
    assert "00_start_here.ipynb" in lessons
    assert {path.name for path in copy.glob("*.ipynb")} == lessons
