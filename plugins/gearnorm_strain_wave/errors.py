"""A strain-wave gear as one contact a flank. Its flexspline is no rigid member, so the solver can say no more."""

import math
from collections.abc import Iterator, Set

from gearnorm.predict import ErrorSource, Flanks, Mechanics, PairModel, harmonic
from gearnorm_strain_wave.gear import StrainWave

MM_PER_UM = 1e-3


class StrainWaveErrors(PairModel[StrainWave]):
    type_name = "strain_wave"
    understates = True

    def sources(self, stage: StrainWave) -> Iterator[ErrorSource]:
        diameter, speeds, on_line = stage.design_diameter_mm(), stage.speeds(), MM_PER_UM / _lever_mm(stage)
        generator = speeds["wave generator"]
        found = [
            ("output_eccentricity_um", "output shaft", "eccentricity", speeds[stage.output.replace("_", " ")]),
            ("wave_generator_offset_um", "wave generator", "offset from the axis", generator),
        ]
        for spline in ("flexspline", "circular spline"):
            passes = stage.waves * (generator - speeds[spline])
            found.append((f"{spline.replace(' ', '_')}_eccentricity_um", spline, "eccentricity", passes))
        for key, part, fault, order in found:
            # The splines and the generator move the teeth into mesh and out of it, which both flanks feel.
            reverse = 1 if key.startswith("output") else -1
            effect = harmonic(order, on_line)
            yield ErrorSource(key, part, fault, "eccentricity", effect, diameter_mm=diameter, reverse=reverse)

    def flanks(self, stage: StrainWave, mechanics: Mechanics) -> Flanks:
        return Flanks(_lever_mm(stage), "stiffness_nm_per_arcmin")

    def notes(self, stage: StrainWave, keys: Set[str], loaded: bool) -> Iterator[str]:
        yield (
            "The gear is taken as one contact, on which each error acts in full. The flexspline's bending is left out, "
            "and with it the averaging over many teeth, the error of a perfect gear, and its stiffening under load."
        )


def _lever_mm(stage: StrainWave) -> float:
    return stage.design_diameter_mm() / 2 * math.cos(math.radians(stage.pressure_angle_deg or 20))
