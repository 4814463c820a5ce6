"""Input past each stated limit must be refused in under two seconds, within 1 GB."""

import gzip
import io
import tempfile
import zipfile
from pathlib import Path

from measuring import GEARNORM, cost, made_apart, report

STAGE = "  - {type: spur, pinion_teeth: 25, wheel_teeth: 90, module_mm: 2}\n"
HEADER = b"angle [deg],error [arcsec]\n"


def aliases():
    levels = zip("abcdefgh", "bcdefghi", strict=True)
    return "a: &a [1,1,1,1,1,1,1,1]\n" + "".join(f"{new}: &{new} [{f'*{old},' * 9}]\n" for old, new in levels)


def archive(member, megabytes):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as packed, packed.open(member, "w") as file:
        file.writelines([b" " * 1_000_000] * megabytes)
    return content.getvalue()


def matlab_zeros(path):
    import numpy as np
    import scipy.io

    scipy.io.savemat(path, {"run": {"error": np.zeros(3_000_000)}}, do_compression=True)


def far_corner():
    import openpyxl

    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["ALL1"], book.active["A1048576"] = 1, 1
    book.save(content)
    return content.getvalue()


def old_far_corner(path):
    import xlwt

    book = xlwt.Workbook()
    for sheet in map(book.add_sheet, "abc"):
        sheet.write(0, 0, 1)
        sheet.write(65535, 255, 1)
    book.save(path)


def repeated_cells(path):
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
    rows = f'<table:table><table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row></table:table>'
    with zipfile.ZipFile(path, "w") as packed:
        packed.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        packed.writestr("content.xml", rows)


def unwritten_dataset(path):
    import h5py

    with h5py.File(path, "w") as file:
        file.create_dataset("error_arcsec", (10**10,), float, chunks=(10**5,))


def parquet_zeros(path):
    import numpy as np
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.table({"error_arcsec": np.zeros(10**7, np.int8)}), path)


def many_rows(path):
    """Only the ends are written. The rest is a hole, which takes no room on the disk."""
    with path.open("wb") as file:
        file.write(HEADER + b"1.5,2.5\n" * 40_000)
        file.seek(8 * 21_000_000)
        file.write(b"1.5,2.5\n" * 40_000)


# The file's name, its content or what writes it, and a word of the message.
CASES = {
    "YAML over 1 MB": ("d.yaml", lambda _: "# padding\n" * 200_000, "1 MB"),
    "YAML nested deeply": ("d.yaml", lambda _: "stages: " + "[" * 30 + "]" * 30, "deep"),
    "YAML alias bomb": ("d.yaml", lambda _: aliases(), "50,000"),
    "nine stages": ("d.yaml", lambda _: "stages:\n" + STAGE * 9, "at most 8"),
    "a million teeth": ("d.yaml", lambda _: "stages:\n" + STAGE.replace("90", "1000000"), "10000"),
    "gzip of blank lines": (
        "m.csv.gz",
        lambda _: gzip.compress(HEADER + b"0,1\n") + gzip.compress(b"\n" * 10**7) * 200,
        "unpacks",
    ),
    "gzip of rows": (
        "m.csv.gz",
        lambda _: gzip.compress(HEADER) + gzip.compress(b"1.5,2.5\n" * 10**6) * 200,
        "unpacks",
    ),
    "workbook bomb": ("m.xlsx", lambda _: archive("xl/sharedStrings.xml", 100), "unpacks"),
    "NumPy archive bomb": ("m.npz", lambda _: archive("a.npy", 100), "unpacks"),
    "MATLAB bomb": ("m.mat", matlab_zeros, "unpacks"),
    "workbook with a far cell": ("m.xlsx", lambda _: far_corner(), "cells"),
    "old workbook with far cells": ("m.xls", old_far_corner, "cells"),
    "OpenDocument of repeated cells": ("m.ods", repeated_cells, "cells"),
    "zip bomb": ("m.zip", lambda _: archive("m.csv", 100), "unpacks"),
    "HDF5 bomb": ("m.h5", unwritten_dataset, "unpacks"),
    "Parquet bomb": ("m.parquet", parquet_zeros, "unpacks"),
    "JSON over 50 MB": ("m.json", lambda _: b'{"error": [' + b"1.5," * 13_000_000, "50 MB"),
    "JSON nested deeply": ("m.json", lambda _: b"[" * 100_000, "cannot be read"),
    "a line of 10 MB": ("m.csv", lambda _: HEADER + b"1" * 10**7, "100,000 characters"),
    "2,000 columns": ("m.csv", lambda _: (b"1.5," * 1999 + b"1\n") * 50, "1000 columns"),
    "21 million rows": ("m.csv", many_rows, "20,000,000 rows"),
}


def write_case(folder, name):
    """Write a case's files, and give the arguments that check them."""
    file, make, _ = CASES[name]
    drive, path = Path(folder, "d.yaml"), Path(folder, file)
    drive.write_text(f"stages:\n{STAGE}")
    if (content := make(path)) is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return ["check", drive, path]


def main(folder):
    for name, (file, _, _) in CASES.items():
        made_apart(write_case, str(folder), name)
        run = cost([*GEARNORM, "check", folder / "d.yaml", folder / file], codes=[2])
        report(f"Refusing {name}: share of 2 s or 1 GB used", max(run.seconds / 2, run.megabytes / 1000), at_most=1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
