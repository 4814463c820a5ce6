"""Which files in a lot's folder are its units."""

import glob
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from gearnorm.base.output import PathLike
from gearnorm.base.words import natural
from gearnorm.conformity.traceability import printable
from gearnorm.lots.left_out import beside_folder, entries, may_be_measured
from gearnorm.lots.result import LeftOut
from gearnorm.lots.unit import Unit
from gearnorm.reading.table.prose import is_litter


def units_in(names: Sequence[PathLike | Unit], inputs: Iterable[str]) -> tuple[list[Unit], list[LeftOut]]:
    """The units, and what their folders hold besides.

    A folder gives its files in natural order, less the job's other `inputs`.
    """
    other_inputs = {os.path.abspath(name) for name in inputs}
    named = {os.path.abspath(name) for name in names if not isinstance(name, Unit)}
    units: list[Unit] = []
    left_out: list[LeftOut] = []
    for name in names:
        if isinstance(name, Unit):
            units.append(name)
        elif not os.path.isdir(name):
            units.append(Unit(os.fspath(name)))
        else:
            own, others = [], []
            for entry in entries(Path(name)):
                if os.path.abspath(entry) in other_inputs:
                    left_out.append(LeftOut(name=printable(str(entry)), nearly_fits=False))
                elif _is_unit(entry):
                    own.append(entry)
                elif os.path.abspath(entry) not in named:
                    others.append(entry)
            units += [Unit(os.path.join(name, entry.name)) for entry in own]
            left_out += beside_folder(others, own)
    return units, left_out


def _is_unit(entry: Path) -> bool:
    """A link that leads nowhere is one, so that the lot reports it."""
    return (entry.is_file() or not entry.exists()) and may_be_measured(entry)


def expanded(names: Iterable[str]) -> list[str]:
    """Names with their wildcards filled in, which the shells of Windows leave to the program."""
    found = []
    for name in names:
        matches = [] if os.path.lexists(name) else glob.glob(name.replace("[", "[[]"))
        found += sorted((match for match in matches if not is_litter(Path(match).name)), key=natural) or [name]
    return found
