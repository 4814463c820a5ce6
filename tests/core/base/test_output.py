import errno
import os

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
