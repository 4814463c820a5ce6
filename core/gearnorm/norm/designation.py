"""A required grade: one number, or one for each group and a mating type, as in 8-7-7-B."""

import re
from dataclasses import dataclass

from gearnorm.base.errors import InputError, quoted
from gearnorm.norm.cells import NormCells

_FORM = re.compile(r"(\d{1,2})(?:\.0)?(?:-(\d{1,2})-(\d{1,2}))?(?:-?([^\W\d_]+))?")


@dataclass(frozen=True)
class Designation:
    kinematic: int
    smoothness: int
    contact: int
    mating: str | None = None
    names_contact: bool = False

    @classmethod
    def parse(cls, text: str | int, standard: NormCells) -> "Designation":
        """Read ``9``, ``9-B``, ``8-7-7`` or ``8-7-7-B``."""
        match = _FORM.fullmatch(re.sub(r"\s*[-‐‑–—−]\s*", "-", str(text).strip()))
        if not match:
            raise InputError(f"{quoted(text)} is not a grade. Write it like 9, or 8-7-7-B.")
        kinematic, smoothness, contact = (int(number or match[1]) for number in match.groups()[:3])
        for grade in (kinematic, smoothness, contact):
            if grade not in standard.grades:
                first, last = standard.grades[0], standard.grades[-1]
                raise InputError(f"{standard.id} has no grade {grade}. Choose from {first} to {last}.")
        return cls(kinematic, smoothness, contact, standard.mating_type(match[4]) if match[4] else None, bool(match[3]))

    @property
    def grades(self) -> dict[str, int]:
        return {"kinematic": self.kinematic, "smoothness": self.smoothness, "contact": self.contact}

    def plain(self) -> int | str:
        """For JSON: a number where one says it all, else the designation."""
        numbers = list(self.grades.values())
        if len(set(numbers)) == 1:
            return f"{numbers[0]}-{self.mating}" if self.mating else numbers[0]
        return "-".join(map(str, [*numbers, self.mating] if self.mating else numbers))

    def __str__(self) -> str:
        return str(self.plain())
