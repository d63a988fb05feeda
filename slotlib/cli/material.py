"""Where the notebooks and docs are, and how a user's copy of them is kept up to date."""

import os
from dataclasses import dataclass, field
from pathlib import Path

import slotlib
from slotlib.classroom.writing import write_files
from slotlib.cli.manifest import checksum, checksum_of_file, read_manifest, write_manifest

MANIFEST = ".slotlib-course.json"


def material_root() -> Path:
    """The folder that holds `notebooks/`, `docs/` and `README.md`."""
    package = Path(slotlib.__file__).resolve().parent
    # A wheel carries them inside the package; an editable install leaves them in the checkout.
    for root in (package / "_material", package.parent):
        if (root / "notebooks").is_dir():
            return root
    raise FileNotFoundError(f"the notebooks are missing from {package}; install slotlib again")


def visible_files(folder: Path) -> list[Path]:
    """The files below `folder`, relative to it, without checkpoints, caches and dotfiles."""
    # In a checkout, running lesson 06 leaves a Touchstone file beside it.
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".s1p")
    paths = (path.relative_to(folder) for path in files)
    return sorted(p for p in paths if not any(x.startswith((".", "__pycache__")) for x in p.parts))


@dataclass
class CopyReport:
    """What became of each file of the course."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    new_edition: dict[str, str] = field(default_factory=dict)  # kept file -> the one put beside it


def copy_course(source: Path, folder: Path) -> CopyReport:
    """Bring `folder` up to date with `source`, replacing only files that are as we left them.

    A manifest in `folder` records the checksum of each file as it was handed out. Where the user
    changed a file and the course changed too, the new edition goes beside it under another name.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder to hold the course")
    folder.mkdir(parents=True, exist_ok=True)
    handed_out = read_manifest(folder / MANIFEST)
    record = dict(handed_out)
    report = CopyReport()
    for relative in visible_files(source):
        name, target = relative.as_posix(), folder / relative
        content = (source / relative).read_bytes()
        edition, present = checksum(content), checksum_of_file(target)
        record[name] = edition
        if present == edition:
            continue
        if not os.path.lexists(target):
            write_files({target: content})
            report.added.append(name)
        elif present is not None and present == handed_out.get(name) and not target.is_symlink():
            write_files({target: content})
            report.updated.append(name)
        else:
            report.kept.append(name)
            if handed_out.get(name) != edition:
                beside = write_beside(target, content)
                report.new_edition[name] = beside.relative_to(folder).as_posix()
    if record != handed_out:
        write_manifest(folder / MANIFEST, record)
    return report


def write_beside(target: Path, content: bytes) -> Path:
    """Write to the first of `name_new`, `name_new2`, ... that is free or already holds this."""
    path, number = target.with_stem(f"{target.stem}_new"), 1
    while os.path.lexists(path) and checksum_of_file(path) != checksum(content):
        number += 1
        path = target.with_stem(f"{target.stem}_new{number}")
    if not path.exists():
        write_files({path: content})
    return path
