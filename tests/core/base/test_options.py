"""An option is declared once, on its field, and a message holds it as a value."""

import pickle
from typing import Annotated, Literal

import click
import pytest
import yaml
from click.testing import CliRunner
from pydantic import AliasChoices, Field

from gearnorm import Flag, InputError, Option, Options, Positive, flags_for, located, options_in


class Keys(Options):
    torque: Annotated[str | None, Flag("Its column.", "CHANNEL")] = Field(
        None, validation_alias=AliasChoices("torque", "input_torque")
    )
    least_torque_nm: Annotated[Positive, Flag("The least.", "NM")] = 2
    runs: Annotated[int | None, Flag("How many.", name="--count")] = None
    way: Annotated[Literal["up", "down"] | None, Flag("Which way.")] = None
    smooth: Annotated[bool, Flag("Smooth it.")] = False
    warm: Annotated[bool, Flag("It is warm.")] = True
    omit: Annotated[tuple[str, ...], Flag("Leave out.", repeatable=True)] = ()
    only_in_a_file: str | None = None


@click.command()
@flags_for(Keys)
def command(**options):
    return options


def given(line):
    return command.main(line.split(), standalone_mode=False)


def test_each_field_with_a_flag_is_an_option_of_its_type():
    options = given("--input-torque 2:Nm --least-torque 1.5 --count 3 --way up --smooth --no-warm --omit a --omit b")
    assert options == {
        "torque": "2:Nm",
        "least_torque_nm": 1.5,
        "runs": 3,
        "way": "up",
        "smooth": True,
        "warm": False,
        "omit": ("a", "b"),
    }
    assert Keys(**options).least_torque_nm == 1.5


def test_an_option_that_is_left_out_does_not_override_a_stand_file():
    assert set(given("").values()) == {None}


def test_the_help_is_the_fields():
    text = " ".join(CliRunner().invoke(command, ["--help"]).output.split())
    assert "--least-torque NM The least. [default: 2]" in text and "--way [up|down]" in text and "--speed" not in text


def test_a_field_without_a_flag_cannot_be_asked_for():
    with pytest.raises(TypeError, match="only_in_a_file"):
        flags_for(Keys, "only_in_a_file")


@pytest.mark.parametrize("value", ["RPM", "2:deg", ",", ".", True, ["error 2"], ['a "b"']])
def test_what_a_plan_is_told_to_write_is_valid_yaml(value):
    assert yaml.safe_load(Option("key", value).in_plan()) == {"key": value}


def test_an_error_keeps_its_options_when_located_and_pickled():
    with pytest.raises(InputError) as raised, located("a {file}.csv"), located(Option("limits")):
        raise InputError("it is {size} mm. Give {speed}.", size=1.5, speed=Option("speed_rpm", "RPM"))
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == "a {file}.csv: --limit: it is 1.5 mm. Give --speed RPM."
    assert [(one.key, one.value) for one in options_in(error.message)] == [("limits", None), ("speed_rpm", "RPM")]


def test_an_error_without_values_is_no_template():
    assert str(InputError("put {serial} in its name.")) == "put {serial} in its name."
