import errno
import os

import pytest

from slotlib.classroom.writing import write_files


def test_a_full_disk_changes_nothing(tmp_path, monkeypatch):
    key, sheet = tmp_path / "key.json", tmp_path / "sheet.txt"
    write_files({key: b"old key"})
    room = iter([True, False])

    def fsync(_descriptor):
        if not next(room):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match="No space.*sheet.txt'"):
        write_files({key: b"new key", sheet: b"sheet"})
    assert list(tmp_path.iterdir()) == [key]
    assert key.read_bytes() == b"old key"


def test_one_file_in_the_way_stops_them_all(tmp_path):
    old, new = tmp_path / "old", tmp_path / "folder" / "new"
    write_files({old: b"1"})
    with pytest.raises(ValueError, match="--overwrite"):
        write_files({new: b"2", old: b"2"}, overwrite=False)
    assert not new.exists()
    write_files({new: b"2", old: b"1"}, overwrite=False)
    assert new.read_bytes() == b"2"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private(tmp_path):
    key = tmp_path / "key.json"
    key.touch(0o600)
    write_files({key: b"answers"})
    assert key.stat().st_mode & 0o777 == 0o600
