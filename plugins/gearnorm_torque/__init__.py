"""The torque tests of a reducer: what starts it turning, and what it loses while it runs.

- `kinds.py` declares the two tests, with their `measurands.py`, `options.py` and `commands.py`.
- `torque_column.py` reads a torque, and says whether its sensor can be trusted.
- `starts.py` finds the starts in a log, and `breakaway.py` makes evidence of them.
- `stretches.py` finds the steady stretches, `operating_points.py` takes their means, and `running.py` makes evidence of
  them. `running_map.py` shows them, and `motor_slip.py` takes an efficiency from a motor's slip instead.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import hookimpl

if TYPE_CHECKING:
    import click

    from gearnorm import TestKind


@hookimpl
def gearnorm_test_kinds() -> "list[TestKind]":
    from gearnorm_torque.kinds import Breakaway, Running

    return [Breakaway(), Running()]


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_torque.commands import breakaway_command, running_command

    return [breakaway_command, running_command]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
