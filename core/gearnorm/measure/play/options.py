"""What the play test can be told about its file."""

from typing import Annotated

from pydantic import AliasChoices, Field

from gearnorm.base.flags import Flag
from gearnorm.measure.options import Lever, Options


class PlayOptions(Options):
    """`angle` is the output's. `target` is what was commanded, or the input's angle, in any unit."""

    angle: Annotated[str | None, Flag("The output angle's column and unit, as in 2:arcmin.", "CHANNEL")] = Field(
        None, validation_alias=AliasChoices("angle", "output_angle")
    )
    target: Annotated[str | None, Flag("The commanded angle. Leave it out for a rocked shaft.", "COLUMN")] = Field(
        None, validation_alias=AliasChoices("target", "input_angle")
    )
    lever_mm: Lever = None
