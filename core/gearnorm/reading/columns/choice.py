"""Choose the column for each role: the one that the user named, or else the one whose header shows that role."""

from collections.abc import Mapping

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.units import MICROMETRES, SECONDS
from gearnorm.reading.columns.clocks import clock_of
from gearnorm.reading.columns.column import Column, named_column, option_for
from gearnorm.reading.columns.lookup import header_of, is_ignored, listing
from gearnorm.reading.columns.split_angles import refuse_split_angle
from gearnorm.reading.columns.temperature import warmest_temperature_c
from gearnorm.reading.headers import Header
from gearnorm.reading.recording import Recording
from gearnorm.reading.roles import TIME, Role, role_named


class Columns:
    """The columns of a recording by their roles, as ``columns["torque"]`` and ``"torque" in columns``.

    `typed` gives ``COLUMN[:UNIT]`` for the roles that the user named. A `linear` drive's output travels.
    """

    def __init__(self, recording: Recording, typed: Mapping[str, str], linear: bool = False) -> None:
        self.recording = recording
        self.linear = linear
        self.typed = {role: named_column(recording, role, text) for role, text in typed.items()}
        taken = {column.index for column in self.typed.values()}
        if len(taken) < len(self.typed):
            raise InputError(f"{recording.name}: one column is given two roles. Its columns are {listing(recording)}.")
        # A role whose column was named claims no other.
        open_roles = tuple(role for role in recording.roles if role.name not in typed)
        self._free = {
            index: header_of(recording, index, open_roles)
            for index in range(len(recording.channels))
            if index not in taken and not is_ignored(recording, index)
        }

    def __contains__(self, role: str) -> bool:
        return bool(self.candidates(role))

    def __getitem__(self, role: str) -> Column:
        """The one column of a role. If there is none, or several could be meant, the user is asked to name it."""
        recording = self.recording
        found = self.candidates(role)
        taken = {column.index for column in self.typed.values()}
        for index in found:
            refuse_split_angle(recording, index, taken - {index})
        if len(found) != 1:
            rivals = " and ".join(map(recording.label, found[:3]))
            fault = f"{rivals} could each be" if found else "no column is known to be"
            raise InputError(
                "{file!s}: {fault}. Name it with {option}; the columns are {columns}.",
                file=recording.name,
                fault=f"{fault} the {role.replace('_', ' ')}",
                option=option_for(role, "COLUMN:UNIT"),
                columns=listing(recording),
            )
        recording.account.roles[found[0]] = role
        if role in self.typed:
            return Column(recording, role, found[0], self.typed[role].typed_unit, self.linear)
        recording.account.guessed.add(found[0])
        return Column(recording, role, found[0], linear=self.linear)

    def read(self, *roles: str) -> list[Array]:
        """The values of these roles' columns, row by row, each in its role's base unit."""
        columns = [self[role] for role in roles]
        scales = [column.scale() for column in columns]
        values = self.recording.read([column.index for column in columns])
        return [raw * scale for raw, scale in zip(values, scales, strict=True)]

    def clock(self, index: int = 0) -> Column | None:
        """The time column that was named, or else that of the channel at `index`, if it is in a unit of time."""
        if TIME.name in self.typed:
            return self.typed[TIME.name]
        found = clock_of(self.recording, index)
        if found is None or any(column.index == found for column in self.typed.values()):
            return None
        return Column(self.recording, TIME.name, found) if header_of(self.recording, found).unit in SECONDS else None

    def temperature_c(self) -> Array | None:
        """That of the unit, row by row, if the file has a column for it. Of several, it is the warmest."""
        return warmest_temperature_c(self.recording)

    def candidates(self, role: str) -> list[int]:
        """The positions, from 0, of the columns that could have this role."""
        if role in self.typed:
            return [self.typed[role].index]
        declared = self._declared(role)
        base = role_named(declared.same_as) if declared.same_as else declared
        if declared.marked == "nominal":
            return sorted(self._best_headers(base, nominal=True).keys() - self.candidates(base.name))
        headers = self._best_headers(base, nominal=False)
        forward = [index for index, header in headers.items() if not header.backward]
        backward = [index for index, header in headers.items() if header.backward]
        if declared.marked == "backward":
            return backward if self._has_two_directions(bool(forward)) else []
        return forward or backward

    def _declared(self, role: str) -> Role:
        return role_named(role, self.recording.roles)

    def _has_two_directions(self, has_forward: bool) -> bool:
        """A backward column counts as such only beside a forward one, and not where one reading was picked by hand."""
        typed = [self._declared(role) for role in self.typed]
        if any(role.marked == "backward" for role in typed):
            return True
        return has_forward and not any(role.quantity == "deviation" for role in typed)

    def _best_headers(self, role: Role, nominal: bool) -> dict[int, Header]:
        """The free columns whose headers show a role. Each preference holds only if some column meets it."""
        found = {index: header for index, header in self._free.items() if header.role == role.name}
        of_this_motion = {
            index: header
            for index, header in found.items()
            if header.shaft == "output" and (header.unit in MICROMETRES) == self.linear
        }
        found = of_this_motion or found
        as_asked = {index: header for index, header in found.items() if ("nominal" in header.meanings) == nominal}
        if as_asked or nominal:
            found = as_asked
        # Beside "Torque [Nm]", "Torque [%]" is no rival.
        may_fit = {index: header for index, header in found.items() if header.unit != "%"}
        found = may_fit or found
        plain = {index: header for index, header in found.items() if not header.loose}
        in_its_units = {index: header for index, header in found.items() if header.unit in role.sizes}
        return plain or in_its_units or found
