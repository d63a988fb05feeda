import json
import shutil
from pathlib import Path

import pytest

from slotlib.cli import course, main, material
from slotlib.cli.material import MANIFEST, copy_course

FROZEN = Path(__file__).parents[1] / "data" / "course" / "manifest_v1.json"


@pytest.fixture
def source(tmp_path, monkeypatch):
    notebooks = tmp_path / "installed" / "notebooks"
    (notebooks / ".ipynb_checkpoints").mkdir(parents=True)
    (notebooks / ".ipynb_checkpoints" / "a-checkpoint.ipynb").write_bytes(b"litter")
    (notebooks / "data").mkdir()
    for name in ("a.ipynb", "b.ipynb", "data/c.csv"):
        (notebooks / name).write_bytes(b"first")
    monkeypatch.setattr(course, "material_root", lambda: notebooks.parent)
    return notebooks


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Études et cours" / "slot"


def contents(folder):
    return {p.as_posix(): (folder / p).read_bytes() for p in material.visible_files(folder)}


def test_first_copy_has_everything_but_checkpoints(source, folder, capsys):
    assert main(["notebooks", str(folder)]) == 0
    assert contents(folder) == dict.fromkeys(["a.ipynb", "b.ipynb", "data/c.csv"], b"first")
    assert not (folder / ".ipynb_checkpoints").exists()
    main(["notebooks", str(folder)])
    assert "up to date" in capsys.readouterr().out


def test_an_edit_is_kept_and_said_so(source, folder, capsys):
    copy_course(source, folder)
    (folder / "a.ipynb").write_bytes(b"mine")
    (folder / "b.ipynb").unlink()
    main(["notebooks", str(folder)])
    assert contents(folder) == {"a.ipynb": b"mine", "b.ipynb": b"first", "data/c.csv": b"first"}
    assert "Kept your a.ipynb." in capsys.readouterr().out


def test_upgrades_replace_only_what_was_not_edited(source, folder, capsys):
    copy_course(source, folder)
    (folder / "a.ipynb").write_bytes(b"mine")
    for edition in (b"second", b"second", b"third"):
        (source / "a.ipynb").write_bytes(edition)
        (source / "b.ipynb").write_bytes(edition)
        main(["notebooks", str(folder)])
        (folder / "a_new.ipynb").write_bytes(b"mine too")
    assert contents(folder) == {
        "a.ipynb": b"mine",
        "a_new.ipynb": b"mine too",
        "a_new2.ipynb": b"third",
        "b.ipynb": b"third",
        "data/c.csv": b"first",
    }
    assert "Kept your a.ipynb; the new edition is a_new2.ipynb" in capsys.readouterr().out


@pytest.mark.parametrize("manifest", [None, b"", b"[1]", b'{"format": 1, "sha256": 3}', b"\xff"])
def test_without_a_usable_manifest_nothing_is_replaced(source, folder, manifest):
    folder.mkdir(parents=True)
    (folder / "a.ipynb").write_bytes(b"mine")
    (folder / "b.ipynb").mkdir()
    if manifest is not None:
        (folder / MANIFEST).write_bytes(manifest)
    for _ in range(2):
        assert copy_course(source, folder).kept == ["a.ipynb", "b.ipynb"]
    assert (folder / "a.ipynb").read_bytes() == b"mine"
    assert (folder / "a_new.ipynb").read_bytes() == b"first"


def test_version_1_of_the_manifest_is_read(source, folder):
    folder.mkdir(parents=True)
    shutil.copy(FROZEN, folder / MANIFEST)
    (folder / "a.ipynb").write_bytes(b"first")
    (source / "a.ipynb").write_bytes(b"second")
    assert copy_course(source, folder).updated == ["a.ipynb"]


def test_a_newer_manifest_is_refused(source, folder):
    folder.mkdir(parents=True)
    (folder / MANIFEST).write_text(json.dumps({"format": 2}), encoding="utf-8")
    with pytest.raises(ValueError, match="newer slotlib"):
        copy_course(source, folder)
    assert contents(folder) == {}


def test_the_course_itself_is_left_alone(source):
    assert main(["notebooks", str(source)]) == 0
    assert main(["notebooks", str(source / "copy")]) == 2
    assert not (source / MANIFEST).exists()


def test_a_file_is_not_a_folder(source, tmp_path, capsys):
    (tmp_path / "notes").write_bytes(b"mine")
    assert main(["notebooks", str(tmp_path / "notes")]) == 2
    assert "is a file" in capsys.readouterr().err


def test_an_upgrade_brings_every_notebook_of_the_real_course(source, folder):
    for old in ("00_start_here.ipynb", "02_tm_te_potentials.ipynb"):
        (source / old).write_bytes(b"an earlier edition")
    copy_course(source, folder)
    (folder / "02_tm_te_potentials.ipynb").write_bytes(b"mine")
    today = material.material_root() / "notebooks"
    report = copy_course(today, folder)
    assert "A_bessel_and_hankel.ipynb" in report.added and report.updated == ["00_start_here.ipynb"]
    assert (folder / "02_tm_te_potentials.ipynb").read_bytes() == b"mine"
    for notebook in today.glob("*.ipynb"):
        copy = folder / report.new_edition.get(notebook.name, notebook.name)
        assert copy.read_bytes() == notebook.read_bytes()
