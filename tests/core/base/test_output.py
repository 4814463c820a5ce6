import errno
import os
from pathlib import Path

import pytest

import gearnorm
from simulated import BALL


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), gearnorm.InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_leaves_earlier_outputs_whole(write, tmp_path, monkeypatch, fault, raised):
    old = [write("a.json", "old"), write("b.html", "old")]
    faults = iter([None, fault])

    def sync(_):
        if error := next(faults):
            raise error

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(raised):
        gearnorm.save(gearnorm.describe(BALL), *old)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(old, "old")


def test_an_input_is_not_overwritten_under_another_name(write, tmp_path):
    drive = write("d.json", BALL)
    os.link(drive, tmp_path / "same.json")
    with pytest.raises(gearnorm.InputError, match="is an input"):
        gearnorm.save(gearnorm.describe(drive), tmp_path / "same.json")


def test_if_one_file_cannot_be_put_in_place_none_is(tmp_path, monkeypatch):
    paths = [tmp_path / name for name in ("old", "new", "locked")]
    paths[0].write_bytes(b"before")
    replace = Path.replace

    def locking(path, target):
        if Path(target).name == "locked":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locking)
    with pytest.raises(gearnorm.InputError, match="locked"):
        gearnorm.write_files(dict.fromkeys(paths, b"after"))
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("old", b"before")]
