"""A misspelt keyword raises with the nearest name, whichever public function it is given to."""

import importlib
import inspect
import pickle
from pathlib import Path

import pytest

import gearnorm
import gearnorm_examples

HOME = Path(gearnorm_examples.__file__).parent
DRIVE, CURVE = HOME / "spur-pair.yaml", HOME / "spur-pair-simulated.csv"
LOOP = HOME / "strain-wave-loop-simulated.csv"
PACKAGES = [importlib.import_module(f"gearnorm{part}") for part in ("", ".calc", ".geometry", ".predict", ".testing")]
FUNCTIONS = {
    f"{package.__name__}.{name}": function
    for package in PACKAGES
    for name in package.__all__
    if inspect.isfunction(function := getattr(package, name))
}


def keywords(function, *kinds):
    return [one.name for one in inspect.signature(function).parameters.values() if one.kind.name in kinds]


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if not keywords(FUNCTIONS[name], "VAR_KEYWORD")])
def test_a_function_of_fixed_keywords_names_the_nearest_and_still_raises_a_type_error(name):
    known = keywords(FUNCTIONS[name], "POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
    for key, cure in [(key + "_", f"Did you mean '{key}'") for key in known] or [("any", "Leave it out")]:
        with pytest.raises(TypeError, match=cure) as caught:
            FUNCTIONS[name](**{key: 1})
        assert isinstance(caught.value, gearnorm.InputError)


@pytest.mark.parametrize(
    ("name", "arguments", "wrong", "right"),
    [
        ("check", (DRIVE, CURVE), "grad", "grade"),
        ("check", (DRIVE, CURVE), "speed", "speed_rpm"),
        ("check", (DRIVE, CURVE), "uncertanty", "uncertainty"),
        ("check", (DRIVE, CURVE), "seriel", "serial"),
        ("check_lot", (DRIVE, [CURVE]), "worker", "workers"),
        ("assess", (HOME / "strain-wave-plan.yaml",), "units", "unit"),
        ("assess_test", ("hysteresis", LOOP), "limit", "limits"),
        ("hysteresis", (LOOP,), "rated_torque", "rated_torque_nm"),
        ("play", (LOOP,), "angel", "angle"),
        ("inspect_file", (CURVE,), "delimeter", "delimiter"),
        ("calc.calculate", (gearnorm.calc.calculators().to_dict()["calculators"][0]["name"],), "zzz", None),
    ],
)
def test_a_function_that_hands_its_options_on_names_the_nearest_too(name, arguments, wrong, right):
    with pytest.raises(gearnorm.InputError, match=f"'{wrong}'. " + (f"Did you mean '{right}'" if right else "Choose")):
        FUNCTIONS[f"gearnorm.{name}"](*arguments, **{wrong: 1})


def test_a_public_function_and_the_error_can_still_go_to_another_process():
    for function in (gearnorm.check, gearnorm.tables, gearnorm.predict.simulate):
        assert pickle.loads(pickle.dumps(function)) is function
    with pytest.raises(TypeError) as caught:
        gearnorm.tables(levl="A")
    assert str(pickle.loads(pickle.dumps(caught.value))) == "there is no option 'levl'. Did you mean 'level'?"


def test_the_functions_of_plugins_name_the_nearest_too():
    with pytest.raises(gearnorm.InputError, match="Did you mean 'opposite_sign'"):
        gearnorm.compensate(DRIVE, CURVE, oposite_sign=True)
    with pytest.raises(gearnorm.InputError, match="Did you mean 'fixed'"):
        gearnorm.import_model("model.rexs", fix="ring")
