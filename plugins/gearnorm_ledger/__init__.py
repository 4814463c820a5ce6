"""A ledger: every attempt of every unit, with certificates, trends and gauge studies.

- The store: `database.py` opens it, `tables.py` lists what it holds, `stored_files.py` keeps the files, and
  `attempts.py` looks attempts up. `copying.py` makes a backup.
- Going in: `contents.py` says what an attempt consists of, `identity.py` whether it is new, and `recording.py` records
  it. `precedence.py` sets it among the unit's others. `objections.py` has the ledger's reasons against a new pass, and
  `holds.py` those against an old one. `watching.py` waits for files, and `voiding.py` takes an attempt back.
- Coming out: `unit_history.py`, `recalling.py`, `rejudging.py` and `issuing.py`.
- Statistics: `figures.py` picks what `trends.py` follows with a `control_chart.py`, and `trend_page.py` shows it.
  `gauge_study.py` takes `gauge_readings.py` through `variance.py`.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearnorm import Page, hookimpl

if TYPE_CHECKING:
    import click


@hookimpl
def gearnorm_keeper() -> list[Any]:
    from gearnorm_ledger.recording import keep

    return [keep]


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_ledger.commands import COMMANDS

    return COMMANDS


@hookimpl
def gearnorm_pages() -> list[Page]:
    return [Page("trend", lambda trend: import_module(f"{__name__}.trend_page").document(trend))]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
