"""Settle a file's account: list what was not used, and allow no pass where that could change the verdict."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.reading.account import with_text
from gearnorm.reading.columns.lookup import header_of
from gearnorm.reading.options import FileLayout
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.columns import clock_doubts, column_doubts, matrix_doubts
from gearnorm.reading.unused.holding import hold_columns, hold_to
from gearnorm.reading.unused.scales import header_doubts, setting_doubts
from gearnorm.reading.unused.signs import sign_doubts
from gearnorm.reading.unused.speeds import speed_doubts
from gearnorm.reading.unused.texts import text_doubts

# Each check gives pairs: the word by which the user can lift a doubt, and its reason.
_CHECKS = (
    column_doubts,
    matrix_doubts,
    header_doubts,
    clock_doubts,
    text_doubts,
    setting_doubts,
    sign_doubts,
    speed_doubts,
)
MOST_LISTED = 50
MOST_DIFFERENCES_NAMED = 3
_DIFFERS = "the file differs from the stand's layout ({how}); to accept that, run gearnorm inspect FILE -o STAND"


@contextmanager
def watching(recording: Recording) -> Iterator[None]:
    """Record which channels are read. Wrapping the instance serves the recordings of any plugin."""

    def watched(method: Callable[..., Any]) -> Callable[..., Any]:
        def call(indices: Sequence[int], *more: Any, **named: Any) -> Any:
            recording.account.used.update(indices)
            return method(indices, *more, **named)

        return call

    for name in ("blocks", "read"):
        setattr(recording, name, watched(getattr(recording, name)))
    try:
        yield
    finally:
        # The wrappers refer back to the recording, and would keep it in memory.
        del recording.blocks, recording.read


def settle(recording: Recording, layout: FileLayout | None = None) -> None:
    """Fill in the recording's `unused` and `unsettled`, once the test has read what it wants.

    A confirmed `layout` answers the doubts about the unused things that it lists, and any difference from it is one.
    """
    account = recording.account
    # The checks read further columns, so those that the test used are noted first.
    used = {index: header_of(recording, index) for index in sorted(account.used)}
    if layout:
        differences = hold_to(layout, recording)
        recording.layout_status = "changed" if differences else "confirmed"
        if differences:
            _allow_no_pass(recording, _differs(differences))
    for part, name in account.tables_left.items():
        account.doubt(name, say("{sheet} also holds a table, and was not used", sheet=part))
    for check in _CHECKS:
        for name, why in check(recording, used):
            account.doubt(name, why)

    spare = [
        recording.label(index)
        for index, channel in enumerate(recording.channels)
        if index not in used and (channel.name or channel.numeric)
    ]
    texts = [with_text(text.where, line) for line, text in account.texts.items() if text.listed]
    for things in (spare, list(dict.fromkeys(account.left)), texts):
        recording.unused += things[:MOST_LISTED]
        if len(things) > MOST_LISTED:
            recording.unused.append(say("and {count} more", count=len(things) - MOST_LISTED))

    for name, why in account.doubts.items():
        if not account.ignores(name):
            ignore = Option("ignore", [name])
            _allow_no_pass(recording, say("{why}; if that does not matter, give {ignore}", why=why, ignore=ignore))


@contextmanager
def naming_changed_columns(recording: Recording, layout: FileLayout | None) -> Iterator[None]:
    """A file whose columns are not those of the layout may not be readable at all. The error then says so too."""
    try:
        yield
    except InputError as error:
        if layout and (differences := list(hold_columns(layout, recording))):
            raise InputError("{problem} Also, {why}.", problem=error.message, why=_differs(differences)) from error
        raise


def _differs(differences: list[str]) -> str:
    return say(_DIFFERS, how=listed(differences, "; ", most=MOST_DIFFERENCES_NAMED))


def _allow_no_pass(recording: Recording, reason: str) -> None:
    recording.unsettled.append(reason)
    recording.notes.append(say("Warning: {reason}.", reason=reason))
