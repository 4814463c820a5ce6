"""The import of REXS models. Each model is built here, but for the real ones of the `recordings` fixture."""

import io
import json
import math
import zipfile
from fractions import Fraction
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm


class Gearbox:
    def __init__(self):
        self.components, self.relations = [], []
        self.unit, self.casing = self.add("gear_unit"), self.add("gear_casing")

    def add(self, kind, on=None, name="", **attributes):
        self.components.append((number := len(self.components) + 1, kind, name, attributes))
        if on:
            self.relate("assembly", assembly=on, part=number)
        return number

    def relate(self, kind, **refs):
        self.relations.append((kind, refs))

    def shaft(self, name="", end=False, **attributes):
        shaft = self.add("shaft", self.unit, name, **attributes)
        self.join("concept_bearing", shaft, self.casing)
        if end:
            self.add("external_load", shaft, transmits_torque=True)
        return shaft

    def ends(self):
        return self.shaft("Motor", True, defines_speed=True), self.shaft("Load", True)

    def join(self, kind, inner, outer, **attributes):
        self.relate("side", assembly=self.add(kind, **attributes), inner_part=inner, outer_part=outer)

    def gear(self, shaft, teeth, kind="cylindrical_gear", shift=None, module=2, helix=0):
        gear = self.add(kind, shaft, number_of_teeth=teeth, normal_module=module, helix_angle_reference_diameter=helix)
        keys = {"normal_pressure_angle": 20} | ({} if shift is None else {"addendum_modification_coefficient": shift})
        left, right = (self.add("cylindrical_gear_flank", **keys) for _ in range(2))
        self.relate("flank", gear=gear, left=left, right=right)
        return gear

    def mesh(self, first, second, kind="cylindrical_stage", **attributes):
        self.relate("stage", stage=self.add(kind, **attributes), gear_1=first, gear_2=second)

    def pair(self, first, second, teeth=(20, 50)):
        self.mesh(self.gear(second, teeth[1]), self.gear(first, teeth[0]))

    def planetary(self, sun, ring, carrier, teeth=(18, 27, 27, 72), helix=0):
        stage = self.add("planetary_stage")
        self.relate("assembly", assembly=self.add("planet_carrier", stage), part=carrier)
        self.relate("planet_carrier_shaft", planetary_stage=stage, shaft=carrier)
        sun, ring = self.gear(sun, teeth[0], helix=helix), self.gear(ring, teeth[3], "ring_gear", helix=helix)
        for _ in range(3):
            self.relate("planet_shaft", planetary_stage=stage, shaft=(shaft := self.shaft()))
            row = self.gear(shaft, teeth[1], helix=-helix)
            self.mesh(sun, row)
            self.mesh(row if teeth[1] == teeth[2] else self.gear(shaft, teeth[2], helix=helix), ring)

    def json(self, cases=()):
        def component(number, kind, name, attributes):
            kinds = {bool: "boolean", list: "boolean_array", str: "string"}
            values = [{"id": key, kinds.get(type(v), "floating_point"): v} for key, v in attributes.items()]
            return {"id": number, "type": kind, "name": name, "attributes": values}

        relations = [{"type": k, "refs": [{"id": n, "role": r} for r, n in refs.items()]} for k, refs in self.relations]
        spectrum = {"load_cases": [{"components": [component(*one)]} for one in cases]}
        components = [component(*one) for one in self.components]
        return json.dumps({"model": {"components": components, "relations": relations, "load_spectrum": spectrum}})

    def xml(self):
        def value(v):
            return f"<array>{''.join(f'<c>{value(c)}</c>' for c in v)}</array>" if type(v) is list else str(v).lower()

        text = '<?xml version="1.0"?><model xmlns="https://www.rexs.info" version="1.6"><relations>'
        for kind, refs in self.relations:
            text += f'<relation type="{kind}">' + "".join(f'<ref id="{n}" role="{r}"/>' for r, n in refs.items())
            text += "</relation>"
        text += "</relations><components>"
        for number, kind, name, attributes in self.components:
            text += f'<component id="{number}" type="{kind}" name={quoteattr(name)}>'
            text += "".join(f'<attribute id="{k}">{value(v)}</attribute>' for k, v in attributes.items())
            text += "</component>"
        return text + "</components></model>"


def zipped(**members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return packed.getvalue()


@pytest.fixture
def imported(write):
    def run(box, **choices):
        found, style = gearnorm.import_model(write("box.rexs", box.xml()), **choices), gearnorm.Style("ru")
        style.document(found)
        assert not style.words.missed
        return found

    return run


def two_stages():
    box = Gearbox()
    (motor, load), middle = box.ends(), box.shaft()
    box.pair(middle, load, (17, 61))
    box.pair(motor, middle)
    return box, motor, middle, load


def test_every_form_gives_the_same_drive_file(cli, write):
    box = two_stages()[0]
    forms = {
        "a.rexs": box.xml(),
        "b.rexs": box.xml().encode("utf-16"),
        "c.rexsj": box.json().encode("utf-8-sig"),
        "d.rexsz": zipped(notes_txt="", Model_REXSJ=box.json()),
    }
    for name, content in forms.items():
        done = cli("import", write(name, content), "-o", "drive.yaml")
        assert done.code == 0 and "input was taken to be shaft 3 'Motor'" in done.out
        found = cli("describe", "drive.yaml", "--format", "json").json
        assert found["ratio_exact"] == str(Fraction(50 * 61, 20 * 17))
        assert [one["parameters"]["pinion_teeth"] for one in found["stages"]] == [20, 17]


def test_the_other_end_as_the_input(imported):
    assert imported(two_stages()[0], input="load").drive.ratio == Fraction(20 * 17, 50 * 61)


def test_an_open_input_is_asked_for_unless_a_load_case_gives_the_speed(cli, write):
    box = Gearbox()
    box.pair(box.shaft("A", True), second := box.shaft("B", True))
    cli("import", write("m.rexsj", box.json())).refused("--input", "shaft 3 'A'", "'B'")
    cli("import", "m.rexsj", "--input", "C").refused("names no part", "shaft 3 'A'")
    model = write("m.rexsj", box.json([(second, "shaft", "", {"defines_speed": True})]))
    assert gearnorm.import_model(model).drive.ratio == Fraction(-2, 5)


def test_a_gearbox_that_shifts_names_its_idle_pair(imported):
    box = Gearbox()
    motor, load = box.ends()
    for teeth, engaged in (((20, 50), [True, False]), ((30, 40), [False, True])):
        box.pair(motor, loose := box.shaft(), teeth)
        box.join("switchable_coupling", load, loose, is_engaged=engaged)
    with pytest.raises(gearnorm.InputError, match="--gear"):
        imported(box)
    box.components[0][3]["gear_shift_index"] = 2
    assert (imported(box).drive.ratio, imported(box, gear=1).drive.ratio) == (Fraction(-4, 3), Fraction(-5, 2))
    assert "Left out, since it carries no power" in imported(box).as_yaml()


@pytest.mark.parametrize(("fixed", "ratio"), [("ring", 5), ("carrier", -4)])
def test_a_planetary_stage_asks_for_its_fixed_member(imported, fixed, ratio):
    box = Gearbox()
    motor, load = box.ends()
    box.planetary(motor, box.shaft(), load)
    with pytest.raises(gearnorm.InputError, match="Name it with --fixed"):
        imported(box)
    assert imported(box, fixed=fixed).drive.ratio == ratio


def test_two_planetary_stages_one_helical_and_one_stepped(imported):
    box = Gearbox()
    (motor, load), carrier, sun, ring = box.ends(), box.shaft(), box.shaft(), box.shaft()
    box.join("coupling", ring, box.casing)
    box.join("involute_spline_connection", sun, carrier)
    box.planetary(sun, ring, load, (18, 45, 21, 84))
    box.planetary(motor, ring, carrier, helix=15)
    drive = imported(box).drive
    assert [stage.exact_ratio() for stage in drive.stages] == [5, 1 + Fraction(84 * 45, 18 * 21)]
    assert drive.stages[0].design_diameter_mm() == pytest.approx(90 / math.cos(math.radians(15)))


@pytest.mark.parametrize(("offset", "kind"), [(0, "bevel"), (12, "generic")])
def test_a_worm_and_a_bevel_or_hypoid_pair(imported, offset, kind):
    box = Gearbox()
    (motor, load), middle = box.ends(), box.shaft()
    worm = box.add("worm_gear", motor, number_of_teeth=2, axial_module=2.5)
    box.mesh(worm, box.add("worm_wheel", middle, number_of_teeth=41), "worm_stage")
    gears = (box.add("bevel_gear", shaft, number_of_teeth=teeth) for shaft, teeth in ((middle, 15), (load, 45)))
    box.mesh(*gears, "bevel_stage", outer_transverse_module=4, shaft_angle=90, hypoid_offset=offset)
    found = imported(box)
    assert [(one.type_name, one.design_diameter_mm()) for one in found.drive.stages] == [("worm", 102.5), (kind, 180)]
    assert found.drive.ratio == Fraction(123, 2) and ("axes are offset" in found.as_yaml()) == bool(offset)


@pytest.mark.parametrize(
    ("kind", "shifts", "distance"),
    [("ring_gear", (0.3, -0.5), 50.4), ("ring_gear", (0.3, 0.5), 50.4), ("cylindrical_gear", (None, 0.1), 90.8)],
)
def test_a_rings_shift_or_a_missing_one_follows_from_the_centre_distance(imported, kind, shifts, distance):
    box = Gearbox()
    motor, load = box.ends()
    box.mesh(box.gear(motor, 20, shift=shifts[0]), box.gear(load, 70, kind, shifts[1]), center_distance=distance)
    [stage] = imported(box).drive.stages
    assert stage.geometry()["centre_distance_mm"] == pytest.approx(distance, abs=1e-3)
    assert stage.exact_ratio() == 1 / imported(box, input=load).drive.ratio == (3.5 if kind == "ring_gear" else -3.5)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda box, a, b, c: box.pair(a, c), "splits or closes a loop"),
        (lambda box, a, b, c: box.pair(b, box.shaft("Pump", True)), "--output-shaft: shaft 3 'Motor'"),
        (lambda box, a, b, c: box.add("general_stage", name="Chain"), "'Chain' has no gears"),
        (lambda box, a, b, c: box.join("coupling", b, box.casing), "is locked"),
        (lambda box, a, b, c: box.add("planetary_stage", name="Odd"), "'Odd' cannot be expressed"),
        (lambda box, a, b, c: [one[3].pop("number_of_teeth", 0) for one in box.components], "has no number_of_teeth"),
    ],
)
def test_what_cannot_be_expressed_is_named(cli, write, tmp_path, change, words):
    box, *shafts = two_stages()
    change(box, *shafts)
    cli("import", write("m.rexs", box.xml()), "-o", "drive.yaml").refused("m.rexs", words)
    assert not (tmp_path / "drive.yaml").exists()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: '<!DOCTYPE m [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><model>&b;</model>', "DOCTYPE"),
        (lambda: zipped(m_rexs=" " * 31_000_000), "over 30 MB"),
        (lambda: zipped(m_txt=""), "holds 0 REXS models"),
        (lambda: '{"model":' + "[" * 100_000, "not a readable"),
        (lambda: "angle,error\n1,2\n", "not a readable"),
        (lambda: "<html/>", "right file"),
    ],
)
def test_a_file_that_is_no_model_is_refused(cli, write, content, words):
    cli("import", write("m.rexs", content())).refused("m.rexs", words)


def test_a_name_stays_a_comment(imported, write):
    box = Gearbox()
    box.pair(box.shaft("x\ngrade: 3\u2028level: A", True, defines_speed=True), box.shaft("", True))
    assert gearnorm.load_drive(write("d.yaml", imported(box).as_yaml())).grade is None


@given(st.data())
def test_a_damaged_model_is_refused_or_read(tmp_path_factory, data):
    box, _, _, load = two_stages()
    box.planetary(load, box.casing, box.shaft())
    del box.relations[data.draw(st.integers(0, len(box.relations) - 1))]
    attributes = data.draw(st.sampled_from([one[3] for one in box.components if one[3]]))
    attributes[data.draw(st.sampled_from(list(attributes)))] = data.draw(st.sampled_from([0, -3, 90, 1e308, "x", []]))
    (path := tmp_path_factory.getbasetemp() / "damaged.rexsj").write_text(box.json())
    try:
        assert gearnorm.import_model(path).document().grids
    except gearnorm.InputError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)


def test_the_three_stage_gearbox_of_sew(recordings):
    drive = gearnorm.import_model(recordings / "rexs/SEW_3-stage_cylindrical_gearbox_1.0.rexs").drive
    keys = ("pinion_teeth", "wheel_teeth", "module_mm", "helix_deg", "face_width_mm")
    stages = [tuple(getattr(stage, key) for key in keys) for stage in drive.stages]
    assert stages == [(23, 67, 1, 30, 11), (13, 76, 1.25, 10, 15), (14, 87, 1.5, 10, 36)]
    assert drive.ratio == Fraction(-221502, 2093)
    # The shifts alone must give the centre distances that the model states beside them.
    assert [one.geometry()["centre_distance_mm"] for one in drive.stages] == pytest.approx([53, 57, 77], abs=0.005)


@pytest.mark.parametrize("ending", [".rexs", ".rexsz", "_vers2.rexsj", ".rexsj"])
def test_the_planetary_stage_of_fva(recordings, cli, ending):
    model, flags = recordings / f"rexs/FVA_Planetary_stage_-_Minus_gearing_1.1{ending}", ()
    if ending == ".rexsj":
        cli("import", model).refused("no fixed member", "--fixed")
        flags = ("--fixed", "ring")
    assert "shaft 34" in cli("import", model, *flags, "-o", "drive.yaml", "--format", "json").json["input"]
    found = cli("describe", "drive.yaml", "--format", "json").json
    [keys] = [stage["parameters"] for stage in found["stages"]]
    names = ("sun_teeth", "planet_teeth", "ring_teeth", "planets", "module_mm", "face_width_mm", "fixed")
    assert (found["ratio_exact"], [keys[name] for name in names]) == ("78/17", [17, 22, 61, 3, 4, 50, "ring"])


def planetary_model(teeth=(18, 27, 27, 72), shifts=(None, 0, None), distance=45):
    """`shifts` are those of the sun, the planets and the ring. Gives the model and the attributes of its gears."""
    box = Gearbox()
    motor, load = box.ends()
    box.join("coupling", ring := box.shaft(), box.casing)
    box.planetary(motor, ring, load, teeth)
    gears, flanks, meshes = (
        [one[3] for one in box.components if one[1].endswith(end)] for end in ("_gear", "_flank", "cylindrical_stage")
    )
    for flank, shift in zip(flanks, [*[shifts[0]] * 2, *[shifts[2]] * 2, *[shifts[1]] * 6], strict=True):
        flank |= {} if shift is None else {"addendum_modification_coefficient": shift}
    for mesh in meshes:
        mesh["center_distance"] = distance
    return box, gears


@pytest.mark.parametrize("planet", [2, 3, 4])
def test_planets_that_differ_are_refused(imported, planet):
    box, gears = planetary_model()
    gears[planet]["number_of_teeth"] = 26
    with pytest.raises(gearnorm.InputError, match="planets differ"):
        imported(box)


@pytest.mark.parametrize(
    ("teeth", "shifts"),
    [((18, 26, 26, 72), (0, 0, 0)), ((15, 27, 27, 72), (None, 0, None)), ((18, 27, 27, 69), (None, 0, None))],
)
def test_planetary_teeth_that_do_not_fit_the_centre_distance_are_refused(imported, teeth, shifts):
    with pytest.raises(gearnorm.InputError, match="do not fit the centre distance of 45 mm"):
        imported(planetary_model(teeth, shifts)[0])


# From 44 to 45 mm, cos αw = 44 cos 20° / 45 and x₁ + x₂ = 0.540; from 46 to 45 mm, x₂ − x₁ = −0.454.
@pytest.mark.parametrize("shifts", [(0.34, 0.2, -0.254), (0.3, 0.2, 0.254), (None, 0.2, None)])
def test_shifted_planets_fit_and_shifts_that_the_model_lacks_get_a_note(imported, shifts):
    found = imported(planetary_model((18, 26, 26, 72), shifts)[0])
    assert found.drive.ratio == 5 and ("only with a profile shift" in " ".join(found.notes)) == (None in shifts)


@pytest.mark.parametrize(
    ("gear", "stage"),
    [
        ({"reference_circle_diameter": 40}, {}),
        ({"reference_diameter_cylindrical_gear": 40}, {}),
        ({}, {"center_distance": 70}),
    ],
    ids=["diameter", "diameter in 2.0", "distance"],
)
def test_a_pair_with_a_tooth_too_many_is_refused(imported, gear, stage):
    box = Gearbox()
    motor, load = box.ends()
    box.mesh(pinion := box.gear(motor, 20, shift=0), box.gear(load, 50, shift=0), **stage)
    box.components[pinion - 1][3].update(gear)
    assert imported(box).drive.ratio == Fraction(-5, 2)
    box.components[pinion - 1][3]["number_of_teeth"] = 21
    with pytest.raises(gearnorm.InputError, match="do not fit"):
        imported(box)
