"""Results in a notebook."""

import importlib
import inspect
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import gearnorm
import gearnorm.calc
import gearnorm.predict
import gearnorm_examples

ROOT, HOME = Path(__file__).parents[3], Path(gearnorm_examples.__file__).parent
DRIVE, CURVE, BALL = HOME / "spur-pair.yaml", HOME / "spur-pair-simulated.csv", HOME / "ball-reducer.yaml"
SPUR = {"type": "spur", "pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2}
DISC = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15}
# How each result is made, and whether it has curves.
RESULTS = {
    "check": (lambda: gearnorm.check(DRIVE, CURVE), True),
    "assess": (lambda: gearnorm.assess(HOME / "strain-wave-plan.yaml"), True),
    "check_lot": (lambda: gearnorm.check_lot(BALL, manifest=HOME / "ball-reducer-series.csv"), True),
    "hysteresis": (lambda: gearnorm.hysteresis(HOME / "strain-wave-loop-simulated.csv"), True),
    "profiles": (lambda: gearnorm.profiles({"stages": [DISC]}), True),
    "tolerances": (lambda: gearnorm.tolerances(DRIVE), False),
    "tables": (lambda: gearnorm.tables(only="6.2"), False),
    "describe": (lambda: gearnorm.describe(DRIVE), True),
    "inspect_file": (lambda: gearnorm.inspect_file(CURVE), False),
    "types": (gearnorm.types, False),
    "calculators": (gearnorm.calc.calculators, False),
}


def test_every_class_of_result_has_the_methods():
    files = [path for folder in ("core", "plugins") for path in (ROOT / folder).rglob("*.py")]
    names = [
        ".".join(p.relative_to(ROOT).with_suffix("").parts[1:]) for p in files if b"def to_dict(" in p.read_bytes()
    ]
    classes = {one for name in names for _, one in inspect.getmembers(importlib.import_module(name), inspect.isclass)}
    results = {one for one in classes if hasattr(one, "to_dict") and hasattr(one, "document")} - {gearnorm.Reportable}
    assert len(results) > 20 and [one for one in results if not issubclass(one, gearnorm.InNotebook)] == []


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_gives_a_frame_a_view_and_its_curves(name):
    make, has_curves = RESULTS[name]
    result = make()
    assert not result.to_frame().empty and "<table" in result._repr_html_()
    if has_curves:
        figure = result.plot()
        assert isinstance(figure, Figure) and all(axes.has_data() for axes in figure.axes)
    else:
        with pytest.raises(gearnorm.InputError, match="no curve"):
            result.plot()


def test_a_unit_has_a_row_for_each_indicator_and_its_curve_is_drawn():
    result = gearnorm.check(DRIVE, CURVE)
    frame = result.to_frame()
    assert list(frame["id"]) == [one.id for one in result.indicators]
    assert frame.set_index("id").loc["A1", "limit"] == result.indicator("A1").limit
    figure = result.plot()
    assert list(figure.axes[0].lines[0].get_ydata()) == result.directions[0].error
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_sheet_has_a_row_for_each_limit():
    assert "kinematic_error" in set(gearnorm.tolerances(DRIVE).to_frame()["id"])


def test_a_lot_has_a_row_for_each_unit_and_a_bad_file_keeps_its_row(write):
    lot = gearnorm.check_lot(DRIVE, [CURVE, write("bad.csv", "")], grade=9)
    frame = lot.to_frame()
    assert list(frame["verdict"]) == ["pass", "error"] and "empty" in frame["error"][1]
    assert frame["kinematic_error [arcmin]"][0] == lot.units[0].indicator("kinematic_error").value


def test_users_text_stays_text_and_a_long_table_is_cut():
    view = gearnorm.check({"name": "<script>", "stages": [SPUR]}, CURVE)._repr_html_()
    assert "&lt;script&gt;" in view and "<script" not in view
    assert "… and 18 more" in RESULTS["check_lot"][0]()._repr_html_()
