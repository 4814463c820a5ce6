"""Assemblies drawn from an allocation, each simulated and judged by assess, against the yield that it claimed."""

import sys

import numpy as np
from scipy import stats

from gearnorm import assess
from gearnorm.predict import allocate, simulate
from measuring import report

PINS = {"type": "cycloidal", "pins": 12, "lobes": 11, "pin_circle_diameter_mm": 90, "eccentricity_mm": 2}
PINS |= {"pin_diameter_mm": 6, "mechanics": {"clearance_um": 15}}
PINS["tolerances"] = {"pin_ring_offset_um": 5, "each_pin_diameter_um": 2, "pin_diameter_um": 3}
PLANETS = {"type": "planetary", "sun_teeth": 20, "planet_teeth": 40, "ring_teeth": 100, "planets": 3, "module_mm": 2}
PLANETS |= {"mechanics": {"normal_backlash_um": 60}}
PLANETS["tolerances"] = {"sun_eccentricity_um": 9, "planet_eccentricity_um": 9, "planet_position_um": 9}
DRIVES = {
    "cycloidal": {"stages": [PINS], "limits": {"kinematic_error": "150 arcsec", "backlash": "335 arcsec"}},
    "planetary": {"stages": [PLANETS], "limits": {"kinematic_error": "60 arcsec", "any_order": "20 arcsec"}},
}


def drawn(drive, design, count):
    """Assemblies from a design's tolerances, as drive files with errors; and as the design holds them."""
    assemblies, files = design.draw(count, np.random.default_rng(11)), []
    for values in assemblies.values.astype(complex):
        stages = [stage | {"tolerances": None, "errors": {}} for stage in drive["stages"]]
        for n, entry in enumerate(design.entries):
            own, size = values[design.chains[0].owners == n], entry.source.kind == "size"
            each = [v.real if size else {"value": abs(v), "phase_deg": np.angle(v, deg=True)} for v in own]
            if entry.source.key != "elastic_deflection":
                stages[entry.index]["errors"][entry.source.key] = each if each[1:] else each[0]
        files.append(drive | {"stages": stages})
    return files, assemblies


def passes(file, **plan):
    if not (one := simulate(file)).assembles:
        return False
    values = {"kind": "values", "values": {"backlash": f"{one.backlash} rad"}}
    return (
        assess({"drive": file, "tests": [{"kind": "kinematic", "file": one.curve}, values], **plan}).verdict == "pass"
    )


def verdicts(drive, design, count, **plan):
    """Of each assembly: that of assess, and that of the run."""
    files, assemblies = drawn(drive, design, count)
    claimed = design.grader.conforms(design.values(assemblies)[0]).all(axis=0)
    return np.array([passes(file, **plan) for file in files]), claimed


def main(count=150, *names):
    for name, drive in ((name, DRIVES[name]) for name in names or DRIVES):
        found = allocate(drive, yield_required=0.8, assemblies=5000).prediction
        judged, claimed = verdicts(drive, found.design, count)
        chance = stats.binomtest(int(judged.sum()), count, found.yield_, alternative="less").pvalue
        detail = f"{judged.sum()} of {count} pass; {found.yield_:.3f} was claimed"
        report(f"{name}: the chance of so few passes", chance, at_least=0.01, detail=detail)
        detail = f"and {(judged & ~claimed).sum()} the other way"
        report(
            f"{name}: passed by the run, and not by assess",
            (claimed & ~judged).sum(),
            at_most=count / 100,
            detail=detail,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
