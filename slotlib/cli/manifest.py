"""Checksums of the files that we wrote into a user's folder, to tell them from the user's own."""

import hashlib
import json
from pathlib import Path

from slotlib.classroom.writing import write_files

MANIFEST_FORMAT = 1


def write_manifest(path: Path, checksums: dict[str, str]) -> None:
    manifest = {"format": MANIFEST_FORMAT, "sha256": checksums}
    write_files({path: (json.dumps(manifest, indent=1) + "\n").encode()})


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


def write_whole(path: Path, content: bytes) -> None:
    """Write so that an interruption cannot leave half a file, which would pass for an edit."""
    write_files({path: content})
