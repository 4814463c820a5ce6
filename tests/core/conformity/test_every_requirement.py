"""For any standard, drive and evidence, each requirement is one indicator, and nothing unshown passes."""

from collections import Counter
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

import gearnorm
from simulated import DRIVES, curve
from subjects import BACKLASH
from units_under_test import loop

# Each name with a limit that the evidence below keeps, and one that it does not.
FIGURES = {
    "kinematic_error": ("9 arcmin", "0.001 arcmin"),
    "local_error": ("9 arcmin", "0.00001 arcmin"),
    "order 1": ("9 arcmin", "0.001 arcmin"),
    "order 41": ("9 arcmin", "0.0001 arcmin"),
    "any_order": ("9 arcmin", "0.0001 arcmin"),
    "lost_motion": ("9 arcmin", "0.001 arcmin"),
    "backlash": ("900 um", "1 um"),
    "coaxiality": ("900 um", "1 um"),
    "hysteresis.width": ("9 arcmin", "0.1 arcmin"),
    "hysteresis.stiffness": ("1 Nm/arcmin", "99 Nm/arcmin"),
}
GIVEN = {"kinematic_error": "0.1 arcmin", "backlash": "200 um", "coaxiality": "5 um", "lost_motion": "1 arcmin"}
LINES = {1: 0.02, 41: 0.01}
TESTS = {
    "curve": lambda: {"kind": "kinematic", "file": curve(LINES, 3, 1200, noise=0.0005)},
    "short": lambda: {"kind": "kinematic", "file": curve(LINES, 0.3, 400)},
    "peaks": lambda: {"kind": "kinematic", "file": {"order": [1, 41], "amplitude_arcmin": [0.02, 0.01]}},
    "loop": lambda: {"kind": "hysteresis", "file": loop()},
}
# What each test cannot show, whatever the drive.
CAN_SHOW = {
    "curve": {"kinematic_error", "local_error", "order 1", "order 41", "any_order"},
    "short": {"order 41"},
    "peaks": {"order 1", "order 41"},
    "loop": {"hysteresis.width", "hysteresis.stiffness"},
}

limits = st.dictionaries(st.sampled_from(list(FIGURES)), st.integers(0, 5), max_size=5).map(
    lambda chosen: {name: FIGURES[name][draw == 5] for name, draw in chosen.items()}
)


@cache
def data(name):
    return TESTS[name]()


def name_of(indicator):
    if indicator.order is not None and indicator.id != "any_order":
        return f"order {indicator.order:g}"
    return f"hysteresis.{indicator.id}" if indicator.test == "hysteresis" else indicator.id


@settings(max_examples=120)
@given(
    st.sampled_from(["spur", "planetary", "worm", "cycloidal"]),
    limits,
    limits,
    st.sampled_from([None, None, 9, "9-8-8", "9-8-8-B"]),
    st.lists(st.sampled_from(list(TESTS)), max_size=3),
    st.sets(st.sampled_from(list(GIVEN)), min_size=1),
)
def test_each_requirement_is_one_indicator_and_none_passes_unshown(
    tmp_path_factory, kind, listed, own, grade, tests, typed
):
    drive = {"stages": [DRIVES[kind]["stages"][0] | {"face_width_mm": 30}], **BACKLASH}
    standards = [{"id": "kp2026", "grade": grade}] * (grade is not None or not listed)
    if listed:
        standards.append(tmp_path_factory.mktemp("standard") / "sheet.yaml")
        standards[-1].write_text("scheme: limits\nlimits:\n" + "".join(f"  {k}: {v}\n" for k, v in listed.items()))
    entries = [*map(data, tests), {"kind": "values", "values": {name: GIVEN[name] for name in typed}}]
    found = gearnorm.assess({"drive": drive | {"limits": own}, "standards": standards, "tests": entries})

    counts = Counter((one.standard, name_of(one)) for one in found.indicators if one.id != "error_over_travel")
    assert set(counts.values()) <= {1}
    assert {name for standard, name in counts if standard == "sheet"} == set(listed)
    assert {name for standard, name in counts if standard == "own limits"} == set(own)
    required = set(listed) | set(own)
    if grade:
        rows = [row for row in gearnorm.tolerances(drive, grade=grade).limits if not row["advisory"]]
        unnamed = {9: ("contact", None), "9-8-8": (None,)}.get(grade, ())
        norm = {f"order {row['order']:g}" if row["order"] else row["id"] for row in rows if row["group"] not in unnamed}
        assert norm <= {name_of(one) for one in found.indicators if one.standard == "kp2026" and one.required}
        required |= {name for name in norm if "curve" not in tests or not name.startswith("order")} - {
            "mean_error",
            "standard_deviation",
        }
    if found.verdict == "pass":
        assert required <= typed.union(*(CAN_SHOW[name] for name in tests))
        assert all(
            one.verdict == "pass" and one.value is not None for one in found.indicators if one.required and one.verdict
        )
        assert not any(FIGURES[name][1] == limit for name, limit in (*listed.items(), *own.items()))
    elif not grade and required and required <= typed.union(*(CAN_SHOW[name] for name in tests if name != "short")):
        kept = all(FIGURES[name][0] == limit for name, limit in (*listed.items(), *own.items()))
        assert not kept or (found.verdict == "undecided" and {"short", "peaks"} & set(tests))
