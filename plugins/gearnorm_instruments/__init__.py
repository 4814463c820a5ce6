"""Readers of instruments' and programs' own files. Each is imported only when a file of its kind is met."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearnorm import hookimpl

if TYPE_CHECKING:
    from gearnorm import Reader, Source

# Each format's name, how its files start, and the function that reads them.
FORMATS = [
    ("LabVIEW LVM", rb".{0,20}L\0?a\0?b\0?V\0?I\0?E\0?W\0? \0?M\0?e\0?a\0?s", "labview.read_lvm"),
    ("LabVIEW TDMS", rb"TDSm", "labview.read_tdms"),
    ("Rigol CSV", rb"X,[^\n]*,Start,Increment", "scopes.read_rigol_sequence"),
    ("Rigol DHO CSV", rb"[^\n]*, *t0 *=[^\n]*, *tInc *=", "scopes.read_rigol_increment"),
    ("Rigol CSV with settings", rb'"?Number of Data points ="?,', "scopes.read_rigol_settings"),
    ("Tektronix CSV", rb'"?Record Length"?,[^,\n]*,[^,\n]*, *[-+0-9]', "scopes.read_tektronix_side"),
    ("Tektronix CSV with a header", rb"Model,.*\nTIME,", "scopes.read_tektronix_top"),
    ("UFF58", rb"\s* {4}-1 *\r?\n +\d+b?\b(?![.,])(?! *\r?\n *-?\d+ *\r?\n)", "uff.read_uff"),
    ("NumPy", rb"\x93NUMPY|PK\x03\x04.{0,292}\.npy", "arrays.read_numpy"),
    ("HDF5", rb"(.{512}|.{1024}|.{2048})?\x89HDF\r\n\x1a\n", "hdf.read_hdf5"),
    ("MATLAB", rb"MATLAB [57]", "arrays.read_matlab"),
    ("Parquet", rb"PAR1", "parquet.read_parquet"),
    ("JSON", rb'(\xff\xfe)?[\s\0]*(\{[\s\0]*"|\[[\s\0]*[\[{])', "json_tables.read_json"),
    ("PHD2 guide log", rb"\s*(PHD2 version|(Guiding|Calibration) Begins at)", "phd2.read_guide_log"),
]


def _accepts(name: str, start: bytes) -> "Callable[[Source], bool]":
    pattern = b"(?s)" + start

    def accepts(source: "Source") -> bool:
        head = source.head[:4000].removeprefix(b"\xef\xbb\xbf")
        return bool(re.match(pattern, head)) or (name == "MATLAB" and source.suffix == ".mat")

    return accepts


def _reads(path: str) -> "Callable[[Source], Any]":
    module, _, function = path.partition(".")
    return lambda source: getattr(import_module(f"{__name__}.{module}"), function)(source)


@hookimpl
def gearnorm_readers() -> "list[Reader]":
    from gearnorm import Reader

    return [Reader(name, _accepts(name, start), _reads(path)) for name, start, path in FORMATS]
