"""What a user means by a name: a kind of test, or a measurand by its id, ``KIND.ID``, slot or ``order N``."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.registry import installed
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import SLOTS, Cause, DriveLine
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import KINEMATIC, VALUES, Measurand, line_measurand

_ORDER = re.compile(r"order[\s_-]*(\d{1,9}(?:[.,](\d{1,18}))?|\d{1,9}/[1-9]\d{0,8})", re.IGNORECASE)

# Datasheets round their orders. One that lies within this share of a drive's line may mean that line.
ROUNDED_WITHIN = Fraction(1, 100)


def named(name: str, known: Sequence[Measurand], drive: Drive | None, test: str = KINEMATIC) -> list[Measurand]:
    """Those among `known` come first, and then those of the installed test kinds.

    A bare id is that of `test`, or else of the one other test that has it among `known`. There are several
    only for a slot that holds at more than one order.
    """
    typed = name.strip()
    if drive and (match := _ORDER.fullmatch(typed.removeprefix(f"{KINEMATIC}."))):
        line = _line_at(match, [one.line for one in known if one.line] + list(drive.lines))
        return [next((one for one in known if one.name == line.order), line_measurand(line, drive.design_size_mm))]
    if found := _called(typed, known, test):
        return found
    every = [*known, *_declared(drive)]
    if found := _called(typed, every, test):
        return found
    tests = {one.test for one in known if one.id.casefold() == typed.casefold()}
    if len(tests) == 1:
        return _called(typed, known, tests.pop())
    names = dict.fromkeys(_names(one, test)[0] for one in every)
    near = [full for full in names if full.endswith(f".{typed}")]
    cure = f"Did you mean '{near[0]}'?" if near else suggest(typed, [*names, *["order N"] * bool(drive)])
    raise InputError(f"{'this drive has' if drive else 'there is'} no indicator {quoted(name)}. {cure}")


def measurand(name: str, drive: Drive | None = None) -> Measurand:
    """The measurand that ``limits`` would know by this name, such as ``hysteresis.width``, for a scheme to limit."""
    return named(name, [], drive)[0]


def installed_kinds() -> dict[str, TestKind]:
    """The kinds of test that a plan can name."""
    return dict(installed().test_kinds)


def kind_named(name: str) -> TestKind:
    kinds = installed().test_kinds
    if name not in kinds:
        raise InputError(f"there is no test kind {quoted(name)}. {suggest(name, kinds)}")
    return kinds[name]


def names_a_line(name: str) -> bool:
    """Whether this is the name of a line of some drive."""
    bare = name.strip().removeprefix(f"{KINEMATIC}.")
    return bool(_ORDER.fullmatch(bare)) or bare.casefold() in map(str.casefold, SLOTS)


def lines_near(order: Fraction, drive: Drive) -> list[DriveLine]:
    """The other lines of the drive that this order may be a rounding of.

    The order of a main line, which has a slot, means that line alone. That of a lesser line may also mean a main one.
    """
    own = next((line for line in drive.lines if line.order == order), None)
    if own and own.slots:
        return []
    near = [line for line in drive.lines if line is not own and abs(line.order - order) <= ROUNDED_WITHIN * line.order]
    return [line for line in near if line.slots or own is None]


def _declared(drive: Drive | None) -> Iterator[Measurand]:
    for kind in installed().test_kinds.values():
        yield from kind.declared(drive)
    if drive:
        yield from (line_measurand(line, drive.design_size_mm, slot) for line in drive.lines for slot in line.slots)


def _names(one: Measurand, test: str) -> list[str]:
    ids = [one.id, *(one.line.slots if one.line else ())]
    return ids * (one.test in (test, VALUES)) + [f"{one.test}.{id}" for id in ids]


def _called(name: str, among: Iterable[Measurand], test: str) -> list[Measurand]:
    found = [one for one in among if name.casefold() in map(str.casefold, _names(one, test))]
    # Of several slots on one line, the one that was typed names it.
    found.sort(key=lambda one: (one.test != test, not name.casefold().endswith(one.id.casefold())))
    first = {one.key: one for one in reversed(found) if one.test == found[0].test}
    return sorted(first.values(), key=lambda one: one.line.order if one.line else 0)


def _line_at(typed: re.Match[str], lines: Sequence[DriveLine]) -> DriveLine:
    """The line whose order was typed, perhaps rounded (1.94 for 33/17), or else a new one."""
    order = Fraction(typed[1].replace(",", "."))
    if order == 0:
        raise InputError("order 0 is the mean, which is removed. Give an order over 0.")
    rounding = min(Fraction(1, 2 * 10 ** len(typed[2])), order / 200) if typed[2] else 0
    nearest = min(lines, key=lambda line: abs(line.order - order), default=None)
    if nearest and abs(nearest.order - order) <= rounding:
        return nearest
    return DriveLine(order, (Cause("unexplained", "an order named by the user"),))
