"""Where the notebooks and docs are, and how a user's copy of them is kept up to date."""

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

import slotlib

MANIFEST = ".slotlib-course.json"
MANIFEST_FORMAT = 1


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
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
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
            write_whole(target, content)
            report.added.append(name)
        elif present is not None and present == handed_out.get(name) and not target.is_symlink():
            write_whole(target, content)
            report.updated.append(name)
        else:
            report.kept.append(name)
            if handed_out.get(name) != edition:
                beside = write_beside(target, content)
                report.new_edition[name] = beside.relative_to(folder).as_posix()
    if record != handed_out:
        manifest = {"format": MANIFEST_FORMAT, "sha256": record}
        write_whole(folder / MANIFEST, (json.dumps(manifest, indent=1) + "\n").encode())
    return report


def read_manifest(path: Path) -> dict[str, str]:
    """The recorded checksums. Without them every file counts as the user's, which is safe."""
    try:
        manifest = json.loads(path.read_bytes())
        newer = manifest["format"] > MANIFEST_FORMAT
        checksums = {} if newer else dict(manifest["sha256"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}
    if newer:
        raise ValueError(
            f"{path.parent} was filled by a newer slotlib (format {manifest['format']}; this one "
            f"reads format {MANIFEST_FORMAT}); upgrade slotlib or name another folder"
        )
    return checksums


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def checksum_of_file(path: Path) -> str | None:
    return checksum(path.read_bytes()) if path.is_file() else None


def write_beside(target: Path, content: bytes) -> Path:
    """Write to the first of `name_new`, `name_new2`, ... that is free or already holds this."""
    path, number = target.with_stem(f"{target.stem}_new"), 1
    while os.path.lexists(path) and checksum_of_file(path) != checksum(content):
        number += 1
        path = target.with_stem(f"{target.stem}_new{number}")
    if not path.exists():
        write_whole(path, content)
    return path


def write_whole(path: Path, content: bytes) -> None:
    """Write so that an interruption cannot leave half a file, which would pass for an edit."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
