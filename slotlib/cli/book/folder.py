"""Putting a built book into the user's folder without harming anything of theirs."""

import os
from pathlib import Path

from slotlib.cli.manifest import (
    checksum,
    checksum_of_file,
    read_manifest,
    write_manifest,
    write_whole,
)
from slotlib.cli.material import visible_files

MANIFEST = ".slotlib-book.json"


def refuse_foreign_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder to hold the book")
    if not read_manifest(folder / MANIFEST) and any(folder.glob("[!.]*")):
        raise ValueError(f"{folder} holds other files than a book; name a new or empty folder")


def publish(site: Path, folder: Path) -> None:
    """Replace the earlier book's files by the site's. Any file that we did not write stays."""
    earlier = read_manifest(folder / MANIFEST)
    contents = {path.as_posix(): (site / path).read_bytes() for path in visible_files(site)}
    contents[".nojekyll"] = b""  # or GitHub Pages would hide _static/
    checksums = {name: checksum(content) for name, content in contents.items()}
    for name in contents:
        present = checksum_of_file(folder / name)
        is_ours = present is not None and present in (earlier.get(name), checksums[name])
        if os.path.lexists(folder / name) and not is_ours:
            raise ValueError(
                f"{folder / name} was changed or put there by you, and the book would overwrite "
                "it; move it away or name another folder"
            )
    # Recorded first as well, so that an interrupted run leaves a folder that is known for a book.
    write_manifest(folder / MANIFEST, checksums | earlier)
    for name, content in contents.items():
        write_whole(folder / name, content)
    for path in visible_files(folder):
        name = path.as_posix()
        if name not in contents and checksum_of_file(folder / path) == earlier.get(name):
            (folder / path).unlink()
    write_manifest(folder / MANIFEST, checksums)
