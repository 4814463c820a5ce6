"""What the norm requires of a drive: each measurand with its limit at each grade."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.base.units import RADIANS, Figure
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.measurand import VALUES, Measurand, line_measurand
from gearnorm.measure.names import named
from gearnorm.measure.values import backlash
from gearnorm.norm.backlash import backlash_range
from gearnorm.norm.basis import Basis
from gearnorm.norm.conditions import speed_factor
from gearnorm.norm.mounting import CONTACT, contact_quantities, own_contact_mounting_um
from gearnorm.norm.validation import GRADED, LINEAR

# A check of a spectrum need show only the lines, and no check of a file need show contact or backlash.
FROM_A_CURVE, MEASURED_APART = ("spectrum",), ("curve", "spectrum")


def norm_requirements(basis: Basis) -> list[Requirement]:
    """In the order in which they are reported."""
    lines = [_line(basis, line) for line in basis.drive.lines if line.slots]
    lost_motion = Requirement(_measurand(basis, "lost_motion"), advisory=True, on_request=True)
    usual = [*_whole_curve(basis), *lines, *_contact(basis), _backlash(basis), lost_motion]
    added = [
        _added(basis, name, [one.measurand for one in usual])
        for name in basis.standard.limit_quantities
        if name not in (*GRADED, *LINEAR)
    ]
    replaced = {one.measurand.key for some in added for one in some}
    kept = [one for one in usual if one.limit or one.by_grade or one.measurand.key not in replaced]
    return [*kept, *(one for some in added for one in some)]


def _measurand(basis: Basis, id: str) -> Measurand:
    return basis.measurands[id]


def _graded(basis: Basis, origin: Requirement, by_grade: Mapping[int, Limit]) -> Requirement:
    """A requirement with these limits, of which that of its group's grade applies."""
    grade = basis.grade.grades[origin.group] if basis.grade and origin.group else None
    return replace(
        origin, by_grade=by_grade, grade_required=grade, limit=None if grade is None else by_grade.get(grade)
    )


def _tabulated(basis: Basis, quantity: str, measurand: Measurand, interval: int | None = None) -> Requirement:
    standard, (table, rule) = basis.standard, basis.standard.rule(quantity)
    mounting, per_unit = own_contact_mounting_um(basis, quantity), measurand.size(Figure(1, table.unit))
    limits = {}
    for grade in (
        [table.base_grade] if rule.base_grade_only else basis.grades if table.by == "size" else standard.grades
    ):
        cell = standard.unscaled(quantity, grade, interval or basis.interval, basis.level, basis.mating, mounting)
        if cell.value is not None:
            clause = cell.clause if mounting is None else say("{clause}, own mounting error", clause=cell.clause)
            limits[grade] = Limit(float(cell.value) * per_unit, clause, cell.working, cell.extrapolated)
    scale = table.base_grade, float(table.grade_step.value)
    titled = measurand if measurand.line else replace(measurand, title=rule.title)
    return _graded(basis, Requirement(titled, group=standard.group(quantity), grade_scale=scale), limits)


def _multiple(
    basis: Basis, origin: Requirement, measurand: Measurand, factor: float, clause: str, why: str
) -> Requirement:
    """A requirement whose limits are a multiple of another's."""
    limits = {}
    for grade, limit in origin.by_grade.items():
        size = (limit.upper or 0) / RADIANS["arcmin"]
        working = say("{why} × {size:.6g} = {limit:.6g} arcmin", why=why, size=size, limit=factor * size)
        limits[grade] = replace(limit.times(factor), clause=clause, working=working)
    return _graded(basis, replace(origin, measurand=measurand), limits)


def _whole_curve(basis: Basis) -> Iterator[Requirement]:
    rules = basis.standard.rules.indicators
    found = [_tabulated(basis, "kinematic_error", _measurand(basis, "kinematic_error"))]
    for id in ("mean_error", "standard_deviation"):
        shares = getattr(rules, id)
        share, state = (shares.loaded, "loaded") if basis.loaded else (shares.unloaded, "unloaded")
        why = say("{share:g} ({state})", share=share, state=state)
        found.append(_multiple(basis, found[-1], _measurand(basis, id), share, shares.clause, why))
    return (replace(one, excused=FROM_A_CURVE) for one in (*found, _asymmetry(basis), *_local(basis)))


def _local(basis: Basis) -> Iterator[Requirement]:
    rule, mean = basis.standard.rules.indicators.local_error, basis.standard.rules.indicators.mean_local_error
    parameters = {"grid": StepGrid(rule.points_per_turn, rule.points_tolerance)}
    table = _tabulated(basis, "local_error", replace(_measurand(basis, "local_error"), parameters=parameters))
    speed = speed_factor(basis.conditions, rule.speed_factor)
    load = speed_factor(basis.conditions, rule.load_factor) if basis.loaded else 1
    is_raised = speed * load != 1
    clause = listed([table.clause, rule.clause] if is_raised else [table.clause])
    why = say("kc {speed:.4g} × kn {load:.4g}", speed=speed, load=load)
    local = _multiple(basis, table, table.measurand, speed * load, clause, why)
    both = {
        grade: listed([table.by_grade[grade].working, limit.working], "; ") for grade, limit in local.by_grade.items()
    }
    yield _graded(basis, local, {grade: replace(limit, working=both[grade]) for grade, limit in local.by_grade.items()})

    share = mean.slow if (basis.conditions.speed_rpm or 0) <= mean.slow_up_to_rpm else mean.fast
    measurand = replace(_measurand(basis, "mean_local_error"), parameters=parameters)
    whole = _multiple(basis, local, measurand, share, mean.clause, f"{share:g}")
    fine = {grade: limit for grade, limit in whole.by_grade.items() if grade <= mean.coarsest_grade}
    yield _graded(basis, replace(whole, advisory=True, grading=False), fine)


def _asymmetry(basis: Basis) -> Requirement:
    rule = basis.standard.rules.indicators.asymmetry
    limits = {}
    for grade in basis.grades:
        value = rule.base_percent * float(rule.step ** (grade - rule.base_grade + basis.interval - rule.base_interval))
        working = (
            f"{rule.base_percent:g} × {rule.step}^({grade} − {rule.base_grade}) × "
            f"{rule.step}^({basis.interval} − {rule.base_interval}) = {value:.4g} %"
        )
        limits[grade] = Limit(value, rule.clause, working, grade in basis.extrapolated)
    scale = rule.base_grade, float(rule.step.value)
    bare = Requirement(
        _measurand(basis, "asymmetry"), group="kinematic", grade_scale=scale, advisory=True, grading=False
    )
    return _graded(basis, bare, limits)


def _line(basis: Basis, line: DriveLine) -> Requirement:
    """Slots on one order merge into the one with the larger allowance."""
    slots = [_tabulated(basis, slot, line_measurand(line, basis.drive.design_size_mm, slot)) for slot in line.slots]
    return max(slots, key=lambda slot: [limit.upper or 0 for limit in slot.by_grade.values()][::-1])


def _by_width(basis: Basis, quantity: str, measurand: Measurand) -> Requirement:
    standard, width = basis.standard, basis.drive.stages[-1].face_width_mm
    if quantity not in standard.table_of:
        lacks = say("{id!s} has no table for it", id=standard.id)
    elif width is None:
        lacks = say("its limit needs face_width_mm on the last stage of the drive file")
    elif not standard.covers("width", width):
        lacks = say("a face width of {width:g} mm is outside {id!s}", width=width, id=standard.id)
    else:
        return _tabulated(basis, quantity, measurand, standard.interval("width", width))
    return Requirement(measurand, lacks=lacks)


def _if_named(requirement: Requirement, is_named: bool) -> Requirement:
    """Contact and backlash are required where the designation names them, and else judged only if they are given."""
    binding = is_named and requirement.lacks is not None
    return replace(requirement, on_request=not is_named, binding=binding, excused=MEASURED_APART)


def _contact(basis: Basis) -> Iterator[Requirement]:
    stage = basis.drive.stages[-1]
    held = contact_quantities(stage)
    for quantity in CONTACT:
        measurand = _measurand(basis, quantity)
        if quantity in held:
            found = _by_width(basis, quantity, measurand)
            is_named = bool(basis.grade and basis.grade.names_contact and quantity in basis.standard.table_of)
            yield _if_named(replace(found, group=found.group or "contact"), is_named)
        else:
            lacks = say("a {type!s} stage is held to {held!s} instead", type=stage.type_name, held=" and ".join(held))
            yield Requirement(measurand, group="contact", lacks=lacks, on_request=True)


def _backlash(basis: Basis) -> Requirement:
    measurand, gap = backlash(basis.drive, basis.standard.rules.budgets.pressure_angle_deg), backlash_range(basis)
    if isinstance(gap, str):
        found = Requirement(measurand, lacks=gap)
    else:
        found = Requirement(measurand, Limit(gap.greatest_um, "(6.52)", gap.working, gap.extrapolated, gap.least_um))
    return _if_named(found, bool(basis.grade and basis.grade.mating))


def _added(basis: Basis, quantity: str, known: list[Measurand]) -> list[Requirement]:
    """A row that a works standard adds to the tables. One that no test knows can still be given as a figure."""
    standard, (table, rule) = basis.standard, basis.standard.rule(quantity)
    size = basis.drive.design_size_mm
    try:
        measurands = [one.as_typed(Figure(1, table.unit)) for one in named(quantity, known, basis.drive)]
        measurands[0].size(Figure(1, table.unit))
    except InputError:
        measurands = [Measurand(quantity, rule.title, "length" if table.unit == "um" else "angle", test=VALUES)]
    found = []
    for measurand in measurands:
        if table.by == "width":
            found.append(_by_width(basis, quantity, measurand))
        elif table.by in ("size", "diameter") and standard.covers(table.by, size):
            found.append(_tabulated(basis, quantity, measurand, standard.interval(table.by, size)))
        else:
            found.append(Requirement(measurand, lacks=say("{id!s} gives no limit for it at this size", id=standard.id)))
    return [replace(one, binding=bool(one.lacks and basis.grade), on_request=not basis.grade) for one in found]
