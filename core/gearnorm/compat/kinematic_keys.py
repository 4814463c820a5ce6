"""The fields of the kinematic test's record, which were released as keys and attributes of every test."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator

from gearnorm.base.models import Model
from gearnorm.measure.kinematic.records import Direction, KinematicRecord, RecordEvent, ResultLine, WheelCurve
from gearnorm.measure.measurand import KINEMATIC

KEYS = tuple(KinematicRecord.model_fields)
# A released plugin's kind declares no record, and may fill these keys.
UNDECLARED_RECORD = KinematicRecord


class KinematicKeys(Model):
    """The base of `TestRecord`. It lays a `record` that is a KinematicRecord flat among the test's own keys.

    A test of any other kind has the same keys, empty, and its own record under ``record``.
    """

    @property
    def _kinematic(self) -> KinematicRecord:
        record = getattr(self, "record", None)
        return record if isinstance(record, KinematicRecord) else KinematicRecord()

    @property
    def lines(self) -> list[ResultLine]:
        return self._kinematic.lines

    @property
    def motion(self) -> dict[str, float]:
        return self._kinematic.motion

    @property
    def events(self) -> list[RecordEvent]:
        return self._kinematic.events

    @property
    def directions(self) -> list[Direction]:
        return self._kinematic.directions

    @property
    def wheels(self) -> list[WheelCurve]:
        return self._kinematic.wheels

    @model_validator(mode="before")
    @classmethod
    def _gather_flat_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        flat, rest = _split(data)
        if rest.get("record") is None and (rest.get("kind") == KINEMATIC or any(flat.values())):
            return rest | {"record": KinematicRecord.model_validate(flat)}
        if any(flat.values()):
            raise ValueError(f"a test has either 'record' or the keys {', '.join(KEYS)}")
        return rest

    @model_serializer(mode="wrap")
    def _lay_flat(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        data = dict(serialize(self))
        record = data.pop("record", None)
        if isinstance(getattr(self, "record", None), KinematicRecord):
            return data | (record or {})
        data |= KinematicRecord().model_dump()
        return data if record is None else data | {"record": record}

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        flat, rest = _split(update or {})
        changes = {key: value for key, value in flat.items() if value != getattr(self, key)}
        if changes:
            rest["record"] = self._kinematic.model_copy(update=changes)
        return super().model_copy(update=rest, deep=deep)


def _split(data: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The kinematic keys, and the rest."""
    flat = {key: value for key, value in data.items() if key in KEYS}
    rest = {key: value for key, value in data.items() if key not in KEYS}
    return flat, rest
