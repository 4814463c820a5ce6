"""The one reader of a cell, and the units of the table of words."""

import pytest

from gearnorm.base.units import Figure
from gearnorm.base.yamlfile import read_yaml
from gearnorm.reading.cells import CLOCK, is_comment, read_cell


@pytest.mark.parametrize(
    ("cell", "unit", "value"),
    [
        ("-0°30′36″", "deg", -0.51),
        ("12° 30' 36\"", "arcmin", 750.6),
        ("12d30m36s", "deg", 12.51),
        ("12:30:36", "deg", 12.51),
        ("3′30″", "arcsec", 210),
        ("1.5 arcmin", "arcsec", 90),
        ("1.5 Nm", "arcsec", None),
        ("1°75′", "deg", None),
        ("2026-12-21T01:02:03.5Z", CLOCK, 3723.5),
        ("21.12.2026 01:02:03,5", CLOCK, 3723.5),
        ("12/21/2026 12:02:03 AM", CLOCK, 123),
        ("1:00:00 pm", CLOCK, 13 * 3600),
    ],
)
def test_a_cell(cell, unit, value):
    assert read_cell(cell, unit, ".") == pytest.approx(value)


@pytest.mark.parametrize("error", ["#NV", "#N/A", "#Н/Д", "#WERT!", "#ДЕЛ/0!", "#¡VALOR!", "#NAME?"])
def test_a_spreadsheets_error_is_no_comment(error):
    assert not is_comment(error, ";")


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("1 kgf·m", "torque", 9.80665),
        ("1 lbf·in", "torque", 0.45359237 * 9.80665 * 0.0254),
        ("1 ft-lb", "torque", 0.45359237 * 9.80665 * 0.3048),
        ("16 oz·in", "torque", 0.45359237 * 9.80665 * 0.0254),
        ("0.001 in", "length", 25.4),
        ("1 kgf·m/rad", "stiffness", 9.80665),
    ],
)
def test_further_units(text, dimension, value):
    assert Figure.parse(text).to(dimension) == pytest.approx(value, rel=1e-12)


def test_a_name_stays_as_typed(write):
    assert read_yaml(write("a.yaml", "name: 1.10\nrate: 1.10\n")).data == {"name": "1.10", "rate": 1.1}
