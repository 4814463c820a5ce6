import pytest

import gearnorm
from gearnorm import compare
from simulated import SPUR_LINES, as_text, curve, spur


def checked(changed=None, seed=0, **options):
    """The same phases in each, and other noise."""
    columns = curve(SPUR_LINES | {37.3: 0.2} | (changed or {}))
    columns["error [arcmin]"] += curve({1: 0}, seed=seed, noise=0.02)["error [arcmin]"]
    return gearnorm.check(spur(), columns, **options)


def significant(comparison):
    return [round(one.order, 1) for one in comparison.changes if one.significant and one.order]


def test_only_what_changed_is_significant_in_whichever_units():
    found = compare(checked(unit="arcsec"), checked({90: 0.5, 37.3: 0, 123.4: 0.1}, 1))
    lines = {round(one.order or 0, 1): (one.before, one.after) for one in found.changes}
    assert significant(found) == [37.3, 90, 123.4]
    assert (lines[90], lines[123.4]) == (pytest.approx((0.25, 0.5), 0.01), (None, pytest.approx(0.1, 0.03)))
    style = gearnorm.Style("ru")
    assert len(style.document(found).charts[0].series) == 2 and not style.words.missed | style.words.matched


@pytest.mark.parametrize("seed", range(1, 6))
def test_a_second_run_of_the_same_unit_shows_no_change(seed):
    assert not any(one.significant for one in compare(checked(), checked(seed=seed)).changes)


@pytest.mark.parametrize(("size", "orders"), [(0.38, []), (0.40, [90])])
def test_stated_uncertainties_add_in_squares(size, orders):
    stated = compare(checked(uncertainty="0.1 arcmin"), checked({90: size}, uncertainty="6 arcsec"))
    assert significant(stated) == significant(compare(checked(), checked({90: size}), uncertainty="6 arcsec")) == orders


def test_lines_that_have_no_limit_are_compared_too(write):
    sheet = write("sheet.yaml", {"scheme": "limits", "limits": {"kinematic_error": "9 arcmin"}})
    assert significant(compare(checked(standard=sheet), checked({180: 0.13}, 1, standard=sheet))) == [180]


def test_figures_with_no_uncertainty_cannot_be_told_apart():
    before, after = (gearnorm.check(spur(), values={"A1": size}) for size in ("1 arcmin", "2 arcmin"))
    assert [(one.id, one.significant) for one in compare(before, after).changes] == [("A1", None)]
    with pytest.raises(gearnorm.InputError, match="no figure in common"):
        compare(before, gearnorm.check(spur(), values={"A2": "1 arcmin"}))


def test_the_command_takes_a_result_and_an_assessment_but_no_lot(cli, write):
    write("d.yaml", spur() | {"grade": 9})
    write("a.csv", as_text(curve(noise=0.01)))
    write("b.csv", as_text(curve(SPUR_LINES | {180: 0.2}, noise=0.01)))
    write("plan.yaml", {"drive": "d.yaml", "tests": [{"kind": "kinematic", "file": "b.csv"}]})
    cli("check", "d.yaml", "a.csv", "-o", "a.json", "--lang", "ru")
    cli("assess", "plan.yaml", "-o", "b.json")
    cli("check", "d.yaml", "a.csv", "b.csv", "-o", "lot.json")
    changes = cli("compare", "a.json", "b.json", "--format", "json", "-o", "c.xlsx").json["changes"]
    assert [one["id"] for one in changes if one["significant"] and one["order"]] == ["A2z"]
    cli("compare", "a.json", "lot.json").refused("not one unit's result")
    cli("compare", "a.json", "b.json", "-o", "b.json").refused("is an input")
