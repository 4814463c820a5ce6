"""What makes a standard sound: no gaps, no overlaps, and no limit that shrinks as the grade gets coarser."""

from collections.abc import Iterator
from itertools import pairwise

from gearnorm.base.errors import InputError
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import Location, UserData
from gearnorm.drive.orders import SLOTS
from gearnorm.norm.standard import Standard

Fault = tuple[Location, str]

# Every check needs these. A standard may leave out the tables of contact and backlash.
GRADED = ("kinematic_error", "local_error", *SLOTS)
LINEAR = {
    "coaxiality": "width",
    "axis_parallelism": "width",
    "axis_skew": "width",
    "rack_shift": "diameter",
    "rack_shift_tolerance": "diameter",
}
SHRINKS = "limits would shrink or stand still as the grade gets coarser. Give a step over 1"


def validate_standard(standard: Standard, source: UserData) -> None:
    """Raise an InputError for the first fault. Each stage may rely on those before it."""
    # Working out every cell would slow each check, so the tests do that for the default standard.
    registry = installed()
    usual = standard.paths == (registry.standards.get(registry.default_standard or ""),)
    stages = [_scales, _references, _quantities]
    if not usual:
        stages.append(_cells)
    for stage in stages:
        for location, problem in stage(standard):
            raise InputError(f"{source.where(location)}: {'.'.join(map(str, location))}: {problem}.")


def _scales(standard: Standard) -> Iterator[Fault]:
    rules = standard.rules
    if not standard.grades:
        yield ("grades",), "the finest grade must have the lower number"
    for name, scale in rules.intervals.items():
        at = ("intervals", name, "bounds_mm")
        for lower, upper in scale.bounds_mm:
            if lower >= upper:
                yield at, f"the interval [{lower:g}, {upper:g}] is empty. Give the lower bound first"
        for (_, end), (start, _) in pairwise(scale.bounds_mm):
            if start != end:
                fault = "a gap" if start > end else "an overlap"
                yield at, f"{fault} between {end:g} and {start:g} mm. Start each interval where the last ends"
    local = rules.indicators.local_error
    for name, curve in (("speed_factor", local.speed_factor), ("load_factor", local.load_factor)):
        if any(slow >= fast for (slow, _), (fast, _) in pairwise(curve)):
            yield ("indicators", "local_error", name), "list the speeds in rising order"
    if rules.indicators.asymmetry.step.value <= 1:
        yield ("indicators", "asymmetry", "step"), SHRINKS
    if rules.mating.default not in rules.mating.factors:
        yield ("mating", "default"), f"choose from {', '.join(rules.mating.factors)}"
    mounting = rules.budgets.radial_mounting
    if not set(rules.levels) <= set(mounting.pinion_um) & set(mounting.wheel_um):
        yield ("budgets", "radial_mounting"), f"give a value for each level: {', '.join(rules.levels)}"


def _references(standard: Standard) -> Iterator[Fault]:
    for key, table in standard.rules.tables.items():
        if table.by not in standard.rules.intervals:
            yield ("tables", key, "by"), f"choose from {', '.join(standard.rules.intervals)}"
        if table.base_grade not in standard.grades and any(q.base_from for q in table.quantities.values()):
            yield ("tables", key, "base_grade"), "choose one of the standard's grades"
        if table.grade_step.value <= 1:
            yield ("tables", key, "grade_step"), SHRINKS
        for name in table.quantities:
            if standard.table_of[name] != key:
                yield ("tables", key, "quantities", name), "it stands in two tables. Keep one"
    for name in GRADED:
        if name not in standard.table_of:
            yield ("tables",), f"no table has the quantity '{name}', which grading needs. Add it"
    for name in (*GRADED, *(name for name in LINEAR if name in standard.table_of)):
        table, rule = standard.rule(name)
        by = LINEAR.get(name, "size")
        if table.by != by or (table.unit == "um") != (name in LINEAR) or rule.base_grade_only:
            unit = "um" if name in LINEAR else "a unit of angle"
            yield ("tables", standard.table_of[name]), f"'{name}' must be by {by}, in {unit}, for every grade"


def _quantities(standard: Standard) -> Iterator[Fault]:
    for name, key in standard.table_of.items():
        table, rule = standard.rule(name)
        at = ("tables", key, "quantities", name)
        count = len(standard.rules.intervals[table.by].bounds_mm)
        if isinstance(rule.base, dict) and not set(standard.rules.levels) <= set(rule.base):
            yield (*at, "base"), f"give a base for each level: {', '.join(standard.rules.levels)}"
        lists = [*(rule.base.values() if isinstance(rule.base, dict) else [rule.base]), rule.interval_factors]
        for values in lists:
            if values is not None and len(values) != count:
                yield at, f"{len(values)} values for {count} {table.by} intervals. Give one for each"
        for other in filter(None, (rule.base_from, rule.mounting)):
            if other not in standard.table_of:
                yield at, f"there is no quantity '{other}'"
            other_table, other_rule = standard.rule(other)
            derived = other_rule.base_from or other_rule.mounting
            if derived or (other_table.by, other_table.unit) != (table.by, table.unit):
                yield at, f"'{other}' must have a base of its own, and the same intervals and unit"


def _cells(standard: Standard) -> Iterator[Fault]:
    """With every step over 1 the cells rise with the grade, so only the finest can round to nothing."""
    for name, key in standard.table_of.items():
        table, rule = standard.rule(name)
        at = ("tables", key, "quantities", name)
        for level in standard.levels_of(name):
            for interval in range(1, len(standard.rules.intervals[table.by].bounds_mm) + 1):
                try:
                    finest = standard.tolerance(name, standard.grades[0], interval, level).value
                except InputError as error:
                    yield at, str(error)
                if not finest and not rule.base_grade_only:
                    yield at, f"the finest grade has no limit in interval {interval}. Check base and round_to"
