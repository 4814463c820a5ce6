"""What to record or to state so that a requirement can be decided.

A measurand says so in `Measurand.needs`, and a test kind in `TestKind.needs`.
"""

from collections.abc import Sequence

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.measurand import VALUES, Measurand
from gearnorm.measure.names import installed_kinds


def needs_of(measurand: Measurand, limited: Sequence[Measurand], drive: Drive) -> list[str]:
    """Each thing that its test must show or state. `limited` are all that the same tests are to show."""
    kind = installed_kinds().get(measurand.test)
    if declared := [*measurand.needs, *(kind.needs(measurand, drive, limited) if kind else ())]:
        return declared
    if measurand.method and measurand.test == VALUES:
        return [say("the test that the standard lays down for it, or a figure under 'values'")]
    if kind is None or kind.name == VALUES:
        return [say("a figure that was measured apart, under 'values'")]
    return [say("a test of the kind '{kind!s}'", kind=kind.name)]
