"""Harmonic allowances from a maker's own lot, made as the book made table 6.3 (6.1.5)."""

import math
from collections.abc import Mapping
from typing import Any

from gearnorm.base.units import radians_per
from gearnorm.norm.basis import Basis


def learned_tables(basis: Basis, means: Mapping[str, float]) -> dict[str, Any]:
    """The keys that make each slot's mean, in radians, its allowance at the basis's grade and size.

    Other grades follow the table's step, and other sizes follow F.
    """
    assert basis.grade is not None
    standard, tables = basis.standard, dict[str, Any]()
    by_level = standard.rule("kinematic_error")[1].base or []
    # The book's own allowances follow its first level, and serve both.
    largest = next(iter(by_level.values())) if isinstance(by_level, dict) else by_level
    for slot, mean in means.items():
        table, rule = standard.rule(slot)
        steps = table.grade_step ** (basis.grade.grades[standard.group(slot)] - table.base_grade)
        base = mean / radians_per(table.unit, basis.drive.design_size_mm) / float(steps * rule.factor)
        base /= standard.rules.scale
        row = [float(f"{base * float(size / largest[basis.interval - 1]):.5g}") for size in largest]
        own = tables.setdefault(standard.table_of[slot], {"round_to": float(table.round_to), "quantities": {}})
        # A precise drive's allowances would be rounded to nothing at the book's step.
        own["round_to"] = min(own["round_to"], max(10.0 ** (math.floor(math.log10(base)) - 3), 1e-9))
        own["notes"] = ["Amplitudes are zero to peak. The allowances of a maker's own lot replace the book's."]
        own["quantities"][slot] = {"base": row}
    return {"tables": tables}
