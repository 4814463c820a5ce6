"""An efficiency from the slip of the test's induction motor, as the calculator ``slip-efficiency`` has it."""

from collections.abc import Mapping
from typing import Any

from gearnorm import Doubt, Estimate, Evidence, Request, say
from gearnorm.calc import calculate
from gearnorm_torque.measurands import EFFICIENCY

SUPPLY = say(
    "the supply's frequency may wander enough to change the verdict; measure it, give 'synchronous_rpm' as it was, and "
    "add 'supply_measured: true'"
)


def evidence_of(from_file: Mapping[str, Any], request: Request) -> Evidence:
    """A unit's file may hold some inputs, such as the time of a turn, and the test or the stand the rest."""
    inputs = {"load_nm": request.conditions.load_nm, **(request.options.motor_slip or {}), **from_file}
    inputs["ratio"] = request.ratio(inputs.get("ratio", request.options.ratio))
    supply_measured = inputs.pop("supply_measured", False) is True
    found = calculate("slip-efficiency", **{str(key): value for key, value in inputs.items() if value is not None})
    outputs: Any = found.outputs
    wander = 0 if supply_measured else 100 * abs(outputs.supply_sensitivity)
    estimate = Estimate(
        100 * outputs.efficiency,
        doubts=[Doubt(wander, SUPPLY, wander)],
        conditions={"speed_rpm": outputs.motor_speed_rpm, "load_nm": found.inputs["load_nm"]},
        definition=say("the load ÷ (the ratio × the motor's torque), which is worked out from the motor's slip"),
    )
    return Evidence(
        {EFFICIENCY.id: estimate},
        notes=outputs.notes,
        departures=[say("the input's torque was not measured, but worked out from the motor's slip and nameplate")],
        facts=[
            (say("Motor speed"), say("{value:g} rpm", value=round(outputs.motor_speed_rpm, 1))),
            (say("Motor torque"), say("{value:g} N·m", value=float(f"{outputs.motor_torque_nm:.4g}"))),
        ],
        form="slip",
        lacking=say("a motor's slip does not show it"),
        listed=[EFFICIENCY.id],
    )
