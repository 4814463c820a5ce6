"""The keys of a drive file for each kind of REXS stage."""

import math
from fractions import Fraction
from typing import Any

from gearnorm import InputError, Option, Wheel, say
from gearnorm.geometry import Mesh
from gearnorm_rexs.model import Component
from gearnorm_rexs.train import Link, Train

Keys = dict[str, Any]
# A centre distance is saved to a micrometre or so, and a smaller difference is no profile shift.
SAME_MM = 0.002
# In modules. One tooth changes a mesh's profile shift by about 0.5, and its backlash by much less.
SAME_SHIFT, MOST_SHIFT = 0.3, 1.5
# A gear's reference diameter in REXS 1.1 to 1.7, and in 2.0. The attribute ``reference_diameter`` is a bearing's.
GEAR_DIAMETERS = ("reference_circle_diameter", "reference_diameter_cylindrical_gear")


def stage_keys(train: Train, link: Link, driving: str, driven: str) -> Keys:
    pairs = {"cylindrical_stage": _cylindrical, "bevel_stage": _bevel, "worm_stage": _worm}
    if link.planets:
        keys = _planetary(train, link, driving, driven)
    elif link.stage.type in pairs:
        keys = pairs[link.stage.type](train, link.stage, link.members[driving], link.members[driven])
    else:
        raise InputError("this kind of stage cannot be expressed. Write the drive by hand, with the type generic.")
    return {key: _plain(value) for key, value in keys.items() if value}


def _plain(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.10g}")


def _needed(part: Component, key: str) -> float:
    if not (value := part.number(key)):
        raise InputError(f"{part} has no {key}. Give it in the design program, and export again.")
    return abs(value)


def _teeth(gear: Component) -> int:
    if not (count := _needed(gear, "number_of_teeth")).is_integer():
        raise InputError(f"{gear} has {count:g} teeth. Give a whole number.")
    return int(count)


def _either(key: str, *parts: Component) -> float | None:
    """What the gears of a mesh share, from whichever gives it."""
    sizes = [abs(size) for part in parts if (size := part.number(key)) is not None]
    if sizes and not math.isclose(min(sizes), max(sizes), rel_tol=1e-3, abs_tol=1e-3):
        raise InputError(f"its gears differ in {key}, so it cannot be expressed. Write it by hand, as generic.")
    return sizes[0] if sizes else None


def _width(*gears: Component) -> float | None:
    return min(filter(None, (gear.number("face_width") for gear in gears)), default=None)


def _flank(train: Train, gear: Component, key: str) -> float | None:
    """The mean of the two flanks."""
    flanks = [
        side
        for owner, *sides in train.model.related("flank", "gear", "left", "right")
        if owner is gear
        for side in sides
    ]
    values = [value for flank in flanks if (value := flank.number(key)) is not None]
    return sum(values) / len(values) if values else None


def _rack(train: Train, stage: Component, *gears: Component) -> tuple[float, float, float | None]:
    """The normal module, the helix angle and the normal pressure angle of a mesh."""
    if (helix := _either("helix_angle_reference_diameter", *gears)) is None:
        train.notes.append(say("The model has no helix angle for {stage!s}; it was taken as 0.", stage=str(stage)))
    angle = next(filter(None, (_flank(train, gear, "normal_pressure_angle") for gear in gears)), None)
    module = _either("normal_module", *gears) or _needed(gears[0], "normal_module")
    _check_fit(train, stage, sorted(gears, key=lambda gear: gear.type == "ring_gear"), module, helix or 0, angle)
    return module, helix or 0, angle


def _check_fit(
    train: Train, stage: Component, gears: list[Component], module: float, helix: float, angle: float | None
) -> None:
    """Refuse teeth that the model's own diameters, centre distance and shifts contradict. A ring comes last."""
    wheels = [Wheel(_teeth(gear), module, helix, 0, gear.type == "ring_gear") for gear in gears]
    for gear, wheel in zip(gears, wheels, strict=True):
        size = abs(next(filter(None, map(gear.number, GEAR_DIAMETERS)), 0))
        if size and abs(size - wheel.diameter_mm) > module / 2:
            raise InputError(f"the teeth of {gear} do not fit its diameter of {size:g} mm. Mend the model.")
    if not (distance := abs(stage.number("center_distance") or 0)):
        return
    total = Mesh(wheels[0], wheels[1], angle).fitted_to(distance)[1]
    first, second = (_flank(train, gear, "addendum_modification_coefficient") for gear in gears)
    if first is None or second is None:
        fits = first is second or min(abs(total), abs(total - (first or second or 0))) < MOST_SHIFT
        if fits and abs(total) > SAME_SHIFT:
            train.notes.append(say(UNSTATED, stage=str(stage), shift=total))
    else:  # programs differ in the sign of a ring's shift
        sums = (second - first, -second - first) if wheels[1].internal else (first + second,)
        fits = any(abs(total - one) < SAME_SHIFT for one in sums)
    if not fits:
        raise InputError(
            f"{wheels[0].teeth} and {wheels[1].teeth} teeth do not fit the centre distance of {distance:g} mm: "
            f"they need a profile shift of {total:.2f}, which the model does not give. Check the teeth and the shifts."
        )


def _generic(train: Train, stage: Component, driving: Component, driven: Component, module: float, what: str) -> Keys:
    note = say(
        "Written as generic, with its ratio, teeth and size, since {what}: {stage!s}.", what=what, stage=str(stage)
    )
    train.notes.append(note)
    teeth = _teeth(driven)
    ratio = str(Fraction(teeth, _teeth(driving)))
    return {"type": "generic", "ratio": ratio, "teeth": teeth, "design_size_mm": module * teeth}


def _cylindrical(train: Train, stage: Component, pinion: Component, wheel: Component) -> Keys:
    module, helix, angle = _rack(train, stage, pinion, wheel)
    if pinion.type == "ring_gear":
        return _generic(train, stage, pinion, wheel, module / math.cos(math.radians(helix)), say("its ring drives"))
    internal = wheel.type == "ring_gear"
    first, second = (_flank(train, gear, "addendum_modification_coefficient") for gear in (pinion, wheel))
    # Programs differ in the sign of a ring's shift, so it is worked out from the centre distance, as a missing one is.
    second = None if internal and second else second
    if None in (first, second) and (distance := abs(stage.number("center_distance") or 0)):
        mesh = Mesh(Wheel(_teeth(pinion), module, helix), Wheel(_teeth(wheel), module, helix, 0, internal), angle)
        total = mesh.fitted_to(distance)[1] if abs(distance - mesh.unshifted_distance_mm) > SAME_MM else 0
        if first is None and (second is not None or not total):
            first = round(((second or 0) - total) * (1 if internal else -1), 4)
        second = None if first is None else round(total + first if internal else total - first, 4)
    if first is None or second is None:
        train.notes.append(
            say("The model leaves the profile shifts open; none were written: {stage!s}.", stage=str(stage))
        )
        first = second = 0
    teeth = {"pinion_teeth": _teeth(pinion), "wheel_teeth": _teeth(wheel), "module_mm": module}
    form = {"helix_deg": helix, "internal": internal, "pinion_shift": first, "wheel_shift": second}
    return {"type": "spur", **teeth, **form, "pressure_angle_deg": angle, "face_width_mm": _width(pinion, wheel)}


def _bevel(train: Train, stage: Component, pinion: Component, wheel: Component) -> Keys:
    modules = [(gear.number("outer_pitch_diameter") or 0) / _teeth(gear) for gear in (wheel, pinion)]
    module = next(filter(None, modules), None) or _needed(stage, "outer_transverse_module")
    if stage.number("hypoid_offset"):
        return _generic(train, stage, pinion, wheel, module, say("its axes are offset"))
    teeth = {"pinion_teeth": _teeth(pinion), "wheel_teeth": _teeth(wheel)}
    sizes = {"module_mm": stage.number("outer_transverse_module") or module, "face_width_mm": _width(pinion, wheel)}
    return {"type": "bevel", **teeth, **sizes, "shaft_angle_deg": stage.number("shaft_angle")}


def _worm(train: Train, stage: Component, worm: Component, wheel: Component) -> Keys:
    if worm.type != "worm_gear":
        raise InputError(
            "its wheel would drive its worm, which cannot be expressed. Check {input}.", input=Option("input")
        )
    module = worm.number("axial_module_din_3975_2017") or wheel.number("transverse_module")
    module = module or (wheel.number("reference_diameter_worm_gear") or 0) / _teeth(wheel)
    module = worm.number("axial_module") or module or _needed(worm, "axial_module")
    return {"type": "worm", "starts": _teeth(worm), "wheel_teeth": _teeth(wheel), "module_mm": module}


def _planetary(train: Train, link: Link, driving: str, driven: str) -> Keys:
    """Helical gears are given in the transverse plane, where their sizes and orders are those of spur gears."""
    sun, ring = link.members["sun"], link.members["ring"]
    (inner, row), (outer, second_row) = link.meshes["sun"], link.meshes["ring"]
    (normal, helix, angle), (other, other_helix, _) = (
        _rack(train, inner, sun, row),
        _rack(train, outer, ring, second_row),
    )
    slant = math.cos(math.radians(helix))
    module, second_module = normal / slant, other / math.cos(math.radians(other_helix))
    keys: Keys = {"type": "planetary", "sun_teeth": _teeth(sun), "planet_teeth": _teeth(row)}
    keys |= {"ring_teeth": _teeth(ring), "planets": link.planets, "module_mm": module}
    if (_teeth(row), module) != (_teeth(second_row), second_module):
        keys |= {
            "type": "planetary_stepped",
            "second_planet_teeth": _teeth(second_row),
            "second_module_mm": second_module,
        }
    plain = module * (_teeth(sun) + _teeth(row)) / 2, second_module * (_teeth(ring) - _teeth(second_row)) / 2
    distance = abs(inner.number("center_distance") or outer.number("center_distance") or 0)
    if not math.isclose(*plain):
        keys["centre_distance_mm"] = distance or _needed(inner, "center_distance")
    elif abs(distance - plain[0]) > SAME_MM:
        keys["centre_distance_mm"] = distance
    if helix:
        angle = math.degrees(math.atan(math.tan(math.radians(angle or 20)) / slant))
        train.notes.append(say(TRANSVERSE, stage=str(link.stage)))
    [fixed] = link.members.keys() - {driving, driven}
    return keys | {
        "fixed": fixed,
        "output": driven,
        "pressure_angle_deg": angle,
        "face_width_mm": _width(sun, row, ring),
    }


UNSTATED = (
    "The teeth of {stage!s} fit only with a profile shift of {shift:.2f}, which the model leaves open. Check them."
)
TRANSVERSE = "Its gears are helical, so the module and the pressure angle are the transverse ones: {stage!s}."
