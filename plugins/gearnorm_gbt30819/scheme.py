"""The standard's classes, sizes and least stiffness, as requirements of one reducer."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import gearnorm
from gearnorm import (
    Drive,
    Entry,
    Figure,
    Grid,
    Indicator,
    InputError,
    Limit,
    Measurand,
    Model,
    Requirement,
    Scheme,
    Span,
    Specification,
    say,
)
from gearnorm_gbt30819.loops import backlash, full_loop_width

TITLES = {"kinematic_error": "Transmission error", "width": "Hysteresis loss", "backlash": "Backlash"}
TABLE_UNIT = 1e4  # N·m/rad
# A pitch diameter this share beyond the first or the last size still counts as that size.
SIZE_WITHIN = 0.05
_MODEL = re.compile(r"[CH](?P<length>[SD])-(?P<size>\d+)-(?P<ratio>\d+)-[UP]-[GO]-(?P<grade>\d+)(?:-(?P<input>\w+))?")


class Stiffness(Model):
    between: tuple[float, float]
    least: list[float]


class StartingTorque(Model):
    positions: int
    most_ncm: list[float]


class Efficiency(Model):
    """`lower_for` are the series, such as CD or HS-III, that need reach only `lower_percent`."""

    speed_rpm: float
    least_percent: float
    lower_percent: float
    lower_for: list[str]


@dataclass(frozen=True)
class Reducer:
    """`place` is that of its size in the tables. `table_torque_nm` is None where they have no such model.

    `series` is such as CS or HS-III, as far as the grade names it.
    """

    classes: list[int]
    size: int
    place: int
    table_torque_nm: float | None
    series: str


class RobotReducers(Scheme):
    scheme_name = "gbt30819"

    classes_arcsec: dict[str, list[float]]
    backlash_at_share: float
    sizes: list[int]
    diameter_per_size_mm: float
    stiffness: dict[str, Stiffness]
    rated_torque_nm: dict[str, dict[int, list[float | None]]]
    rulings: list[str]
    doubtful: dict[int, str]
    starting_torque: StartingTorque | None = None
    efficiency: Efficiency | None = None

    def reducer(self, drive: Drive, grade: str | None) -> Reducer:
        """The grade is three digits, or a whole model such as CS-25-50-U-G-111. Without one, class 3 is required."""
        if len(drive.stages) > 1 or drive.stages[0].type_name != "strain_wave":
            raise InputError(f"{self.id} is for one stage of the type strain_wave. Choose another standard.")
        model = _MODEL.fullmatch((grade or "").strip().upper())
        digits = model["grade"] if model else "333" if grade is None else grade.strip()
        if not re.fullmatch("[123]{3}", digits):
            raise InputError(
                f"{self.id} has no grade '{digits[:20]}'. Give three digits, each from 1 to 3, such as 212: "
                "the classes of transmission error, hysteresis loss and backlash."
            )
        size = self._size(dict(drive.stages[0])["pitch_diameter_mm"])
        # With the circular spline as the output, the ratio is one more than the model's.
        ratio = float(abs(drive.ratio) - (drive.ratio > 0))
        if model and (int(model["size"]), int(model["ratio"])) != (size, ratio):
            raise InputError(f"the drive is of size {size} and ratio {ratio:g}, unlike the model {grade}. Mend one.")
        place, row = self.sizes.index(size), self.rated_torque_nm[model["length"] if model else "S"].get(round(ratio))
        # A model may write its input's numeral as one sign, such as Ⅲ.
        series = f"{model[0][:2]}-{unicodedata.normalize('NFKC', model['input'] or '')}".strip("-") if model else "CS"
        return Reducer(list(map(int, digits)), size, place, row[place] if row else None, series)

    def _size(self, diameter_mm: float) -> int:
        exact, (first, *_, last) = diameter_mm / self.diameter_per_size_mm, self.sizes
        if not first * (1 - SIZE_WITHIN) <= exact <= last * (1 + SIZE_WITHIN):
            low, high = (size * self.diameter_per_size_mm for size in (first, last))
            raise InputError(
                f"a pitch diameter of {diameter_mm:g} mm is outside {self.id}, which has sizes {first} to {last}, "
                f"or {low:g} to {high:g} mm. Check the diameter."
            )
        return min(self.sizes, key=lambda size: abs(size - exact))

    def requirements(self, specification: Specification) -> Iterator[Requirement]:
        drive = specification.drive
        assert drive is not None
        reducer = self.reducer(drive, specification.grade)
        torque = reducer.table_torque_nm
        rated = {"rated_torque_nm": torque} if torque else {}
        small_loop = partial(backlash, self.backlash_at_share, torque)
        definition = say(
            "the output's change of angle between ± {share:g} % of the rated torque", share=100 * self.backlash_at_share
        )
        measurands = [
            gearnorm.measurand("kinematic_error", drive),
            replace(
                gearnorm.measurand("hysteresis.width", drive), parameters=rated, method=partial(full_loop_width, torque)
            ),
            replace(gearnorm.measurand("backlash", drive), dimension="angle", method=small_loop, definition=definition),
        ]
        for measurand, required in zip(measurands, reducer.classes, strict=True):
            sizes = enumerate(self.classes_arcsec[measurand.id], 1)
            limits = {number: Limit(Figure(size, "arcsec").to("angle"), "table 17") for number, size in sizes}
            yield Requirement(replace(measurand, title=TITLES[measurand.id]), limits[required], limits, required)
        for id, rule in self.stiffness.items():
            low, high = (Figure(100 * share, "%") for share in rule.between)
            chord = Measurand(id, id.upper(), "stiffness", least=True, test="hysteresis")
            chord = replace(chord, parameters={"unit": "Nm/rad", **rated})
            measurand = gearnorm.installed_kinds()["hysteresis"].defined_between(chord, (low, high))
            working = say("size {size}: {least:g} × 10⁴ Nm/rad", size=reducer.size, least=rule.least[reducer.place])
            least = rule.least[reducer.place] * TABLE_UNIT
            yield Requirement(measurand, Limit(None, "table 16", working, lower=least, unit="Nm/rad"))
        yield from self._torque_requirements(reducer, drive)

    def _torque_requirements(self, reducer: Reducer, drive: Drive) -> Iterator[Requirement]:
        """Each is judged only where a plan has its test or its figure."""
        if start := self.starting_torque:
            measurand = gearnorm.measurand("breakaway.starting_torque", drive)
            most = start.most_ncm[reducer.place]
            working = say("size {size}: {most:g} N·cm", size=reducer.size, most=most)
            limit = Limit(Figure(most, "Ncm").to("torque"), "table 14", working, unit="Ncm")
            yield Requirement(replace(measurand, parameters={"positions": start.positions}), limit, if_tested=True)
        rated_nm = drive.rated_torque_nm or reducer.table_torque_nm
        if (rule := self.efficiency) and rated_nm:
            is_lower = reducer.series in rule.lower_for or reducer.series[:2] in rule.lower_for
            least = rule.lower_percent if is_lower else rule.least_percent
            at = {"speed_rpm": Span.around(rule.speed_rpm), "load_nm": Span.around(rated_nm)}
            measurand = replace(gearnorm.measurand("running.efficiency", drive), at=at)
            working = say("series {series!s}: {least:g} %", series=reducer.series, least=least)
            yield Requirement(measurand, Limit(None, "6.4", working, lower=least), if_tested=True)

    def grade_reached(self, indicators: Sequence[Indicator]) -> str | None:
        classes = {one.id: one.grade for one in indicators if one.graded}
        digits = [classes.get(id) for id in TITLES]
        return None if None in digits else "".join(map(str, digits))

    def notes(self, specification: Specification) -> Iterator[str]:
        drive = specification.drive
        assert drive is not None
        reducer, id = self.reducer(drive, specification.grade), specification.standard.id
        diameter = reducer.size * self.diameter_per_size_mm
        yield say(
            "{id!s}: the reducer is taken as size {size}, whose pitch diameter is {diameter:g} mm.",
            id=id,
            size=reducer.size,
            diameter=diameter,
        )
        if specification.grade is None:
            yield say("{id!s}: no grade was given, so class 3 is required of each indicator.", id=id)
        if reducer.table_torque_nm and reducer.table_torque_nm != drive.rated_torque_nm:
            yield say(
                "{id!s}: its rated torque for this model is {torque:g} N·m. "
                "One that the drive or the test gives comes first.",
                id=id,
                torque=reducer.table_torque_nm,
            )
        for text in (self.source, *self.rulings, *filter(None, [self.doubtful.get(reducer.size)])):
            yield say("{id!s}: {text}", id=id, text=text)

    def issue(self, standard: gearnorm.LoadedStandard, grades: str | None) -> gearnorm.TableBook:
        sizes, diameters = self.sizes, [round(size * self.diameter_per_size_mm, 2) for size in self.sizes]
        classes: list[list[Entry]] = [[TITLES[id], *limits] for id, limits in self.classes_arcsec.items()]
        stiffness: list[list[Entry]] = [
            [say("{name!s}, 10⁴ Nm/rad", name=id.upper()), *rule.least] for id, rule in self.stiffness.items()
        ]
        torques: list[list[Entry]] = [
            [gearnorm.Verbatim(f"C{length}, H{length}"), ratio, *row]
            for length, rows in self.rated_torque_nm.items()
            for ratio, row in rows.items()
        ]
        grids = [
            Grid("Classes", "Accuracy classes, arcsec", [["Class", 1, 2, 3]], classes, caption="table 17"),
            Grid(
                "Stiffness",
                "Least stiffness",
                [["Size", *sizes], ["Pitch diameter, mm", *diameters]],
                stiffness,
                caption="table 16",
            ),
            Grid("Torque", "Rated torque, N·m", [["Series", "Ratio", *sizes]], torques, labels=2),
        ]
        if self.starting_torque:
            row: list[Entry] = [say("At most, N·cm"), *self.starting_torque.most_ncm]
            grids.append(
                Grid(say("Starting torque"), say("Starting torque"), [["Size", *sizes]], [row], caption="table 14")
            )
        if rule := self.efficiency:
            series: list[list[Entry]] = [
                [gearnorm.Verbatim(", ".join(rule.lower_for)), rule.lower_percent],
                [say("all others"), rule.least_percent],
            ]
            title = say("Least efficiency at {speed:g} rpm and the rated torque", speed=rule.speed_rpm)
            grids.append(Grid(say("Efficiency"), title, [["Series", say("Efficiency, %")]], series, caption="6.4"))
        notes = [*self.rulings, *self.doubtful.values()]
        return gearnorm.TableBook(standard.id, self.title, self.source, standard.checksum, grids, notes)
