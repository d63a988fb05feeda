"""The one way in which the commands write a user's files."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path


def write_files(contents: Mapping[Path, bytes], overwrite: bool = True) -> None:
    """Write each file whole, or leave it as it was.

    All are drafted beside their places before the first is moved in, in the order given, so a
    full disk changes nothing. A file that has these contents already is not touched.

    Raises
    ------
    ValueError
        If `overwrite` is false and a file is there with other contents. Nothing is written.
    """
    changed = {
        path: content
        for path, content in contents.items()
        if not (path.is_file() and path.read_bytes() == content)
    }
    if not overwrite and (taken := [path for path in changed if os.path.lexists(path)]):
        others = f" and {len(taken) - 1} more" if len(taken) > 1 else ""
        raise ValueError(
            f"{taken[0]}{others} would be overwritten, so nothing was written; "
            "add --overwrite or name another folder"
        )
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in changed}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                if path.is_file():
                    shutil.copymode(path, draft)  # a private key stays private
                stream.write(changed[path])
                stream.flush()
                os.fsync(stream.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:  # name the user's file, not its draft
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        for draft in filter(os.path.lexists, drafts.values()):
            draft.unlink()
