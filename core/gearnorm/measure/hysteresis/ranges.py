"""The two torques between which a stiffness or a lost motion is defined."""

from dataclasses import replace

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.typed_limits import Between
from gearnorm.base.units import Figure, tidy
from gearnorm.measure.measurand import Measurand

CHORD = "the chord of the loop's mid-line from {low} to {high}, both sides averaged"
LOST_MOTION = "the twist of the loop's mid-line between ± {torque}"


def defined_between(measurand: Measurand, torques: Between) -> Measurand:
    """The measurand with the parameter ``torques``, and with a definition that names them."""
    low, high = torques
    if measurand.id == "lost_motion":
        if high.number <= 0 or low != replace(high, number=-high.number):
            raise InputError("lost motion is taken between one torque each way. Give 'between' as [-4 %, 4 %].")
        definition = say(LOST_MOTION, torque=in_words(high))
    elif measurand.dimension == "stiffness":
        is_comparable = (low.unit == "%") == (high.unit == "%")
        if low.number < 0 or high.number <= 0 or (is_comparable and _size(low, 100) >= _size(high, 100)):
            raise InputError("a stiffness is taken from a torque up to a higher one. Give 'between' as [0 Nm, 14 Nm].")
        definition = say(CHORD, low=in_words(low), high=in_words(high))
    else:
        raise InputError(f"{measurand.title} is not taken between two torques. Leave out 'between'.")
    parameters = {key: value for key, value in measurand.parameters.items() if key != "between"}
    return replace(measurand, parameters=parameters | {"torques": torques}, definition=definition)


def torques_of(measurand: Measurand) -> Between | None:
    """A standard may also give them as the parameter ``between``, which is two shares of the rated torque."""
    if shares := measurand.parameters.get("between"):
        return Figure(100 * shares[0], "%"), Figure(100 * shares[1], "%")
    torques: Between | None = measurand.parameters.get("torques")
    return torques


def in_newton_metres(torques: Between, rated_nm: float | None) -> tuple[float, float] | None:
    """None if one is a share of a rated torque that is not known."""
    if rated_nm is None and any(torque.unit == "%" and torque.number for torque in torques):
        return None
    low, high = torques
    return _size(low, rated_nm or 0), _size(high, rated_nm or 0)


def _size(torque: Figure, rated_nm: float) -> float:
    return tidy(torque.number / 100 * rated_nm if torque.unit == "%" else torque.to("torque"))


def in_words(torque: Figure) -> str:
    if torque.unit == "%" and torque.number:
        return say("{share:g} % of the rated torque", share=torque.number)
    return say("{value:g} N·m", value=_size(torque, 0))
