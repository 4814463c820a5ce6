"""The page in a real Chromium, as an inspector uses it."""

import json
import re
import shlex
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

import gearnorm
import gearnorm_examples

HOME = Path(gearnorm_examples.__file__).parent
SPUR, CURVE, BALL = HOME / "spur-pair.yaml", HOME / "spur-pair-simulated.csv", HOME / "ball-reducer.yaml"
ROWS = [line for line in CURVE.read_text().splitlines() if line[0].isdigit()]
WAVE, LOOP = HOME / "strain-wave-curve-simulated.csv", HOME / "strain-wave-loop-simulated.csv"


def give(page, drive, *files):
    page.get_by_label("Drive file").set_input_files(drive)
    page.get_by_label("Measurement").set_input_files(files)


def fill(page, **fields):
    for label, text in fields.items():
        page.get_by_label(label.replace("_", " ")).locator("visible=true").last.fill(text)


def press(page, name="Check"):
    page.get_by_role("button", name=name).click()
    expect(page.get_by_role("status")).not_to_have_class("idle")
    return page.get_by_role("status").inner_text()


def figure(page, id, text):
    page.get_by_label("Indicator").last.select_option(id)
    fill(page, With_its_unit=text)


def download(page, name):
    with page.expect_download(timeout=120_000) as waiting:
        page.get_by_role("link", name=name).click()
    return Path(waiting.value.path())


def fault_beside(field):
    expect(field).to_have_attribute("aria-invalid", "true")
    return field.evaluate("field => field.ariaDescribedByElements[0].textContent")


@pytest.fixture
def repeated(page, cli, tmp_path):
    """The page's JSON, once the command that it shows has given the same among the files of the job."""

    def compare():
        shown = json.loads(download(page, "JSON").read_text())
        zipfile.ZipFile(download(page, "Files of the job")).extractall(tmp_path)
        command = shlex.split((tmp_path / "repeat-the-job.txt").read_text())
        assert shlex.join(command) == page.locator("pre").inner_text()
        assert cli(*command[1:], "--format", "json").json == shown
        return shown

    return compare


def test_the_spur_pair_gives_the_json_of_the_command_and_each_report(page, cli, monkeypatch):
    give(page, SPUR, CURVE)
    expect(page.locator(".preview")).to_contain_text("2640")
    assert press(page).startswith("✓ PASS")
    monkeypatch.chdir(HOME)
    assert (
        json.loads(download(page, "JSON").read_text()) == cli("check", SPUR.name, CURVE.name, "--format", "json").json
    )
    assert download(page, "PDF").read_bytes().startswith(b"%PDF")
    assert "xl/workbook.xml" in zipfile.ZipFile(download(page, "Excel")).namelist()


def test_the_ball_reducer_fails_and_its_balls_are_blamed(page, repeated):
    give(page, BALL, HOME / "ball-reducer-peaks.csv")
    page.get_by_role("button", name="Add a measured figure").click()
    figure(page, "kinematic_error", "0.5694 deg")
    fill(page, Speed="1500", Load="40")
    assert re.search(r"^✗ FAIL.*Fix first\s+stage 1 balls", press(page), re.DOTALL)
    result = repeated()
    assert (result["grade_achieved"], result["speed_rpm"]) == (11, 1500)
    assert result["indicators"][0]["value"] == pytest.approx(0.5694 * 60)


def test_the_series_is_a_lot_from_its_manifest(page, repeated):
    page.get_by_label("Drive file").set_input_files(BALL)
    page.get_by_text("More files").click()
    page.get_by_label("A manifest").set_input_files(HOME / "ball-reducer-series.csv")
    assert "78 units: pass 9, fail 69" in press(page)
    assert len(repeated()["units"]) == 78


def test_the_demo_plan_runs_as_it_is(page, repeated):
    page.get_by_text("A ready plan").click()
    page.get_by_label("Plan, in place").set_input_files(HOME / "strain-wave-plan.yaml")
    assert "strain-wave.yaml: no such file" in press(page)
    page.get_by_label("Files that a plan").set_input_files(list(HOME.glob("strain-wave*")))
    assert press(page).startswith("✓ PASS") and repeated()["report"]["serial"] == "0017"


def test_a_typed_datasheet_needs_its_second_test(page, repeated):
    give(page, HOME / "strain-wave.yaml", WAVE)
    page.get_by_label("Standard", exact=True).select_option("typed limits")
    figure(page, "order", "20 arcsec")
    page.get_by_label("Order", exact=True).fill("200")
    page.get_by_role("button", name="Add a limit").click()
    for text, fault in (("", "give its figure"), ("12 mm", "12 mm")):
        figure(page, "hysteresis.stiffness", text)
        assert "No result" in press(page) and fault in fault_beside(page.get_by_label("With its unit").last)
    figure(page, "hysteresis.stiffness", "12 Nm/arcmin")
    assert "UNDECIDED" in press(page)
    page.get_by_role("button", name="Add a test").click()
    page.get_by_label("Kind of test").last.select_option("hysteresis")
    page.get_by_label("Measurement").last.set_input_files(LOOP)
    assert press(page).startswith("✓ PASS")
    assert [one["verdict"] for one in repeated()["indicators"] if one["verdict"]] == ["pass", "pass"]
    expect(page.get_by_role("img", name="Angle against torque")).to_be_visible()


def test_a_typed_drive_and_a_file_with_no_units(page, repeated, write):
    page.get_by_label("type of stage").select_option("spur")
    fill(page, Pinion_teeth="2", Wheel_teeth="90", Grade="77")
    page.get_by_label("Measurement").set_input_files(write("in/bare.csv", "\n".join(ROWS)))
    for label, fault, cure in [
        ("Pinion teeth", "greater than or equal to 4", "25"),
        ("Module", "is missing", "2,0"),
        ("Grade", "77", "8"),
    ]:
        assert fault in press(page) and fault in fault_beside(page.get_by_label(label))
        expect(page.get_by_label(label)).to_be_focused()
        page.get_by_label(label).fill(cure)
    assert "do not say what the columns are" in press(page) and fault_beside(page.get_by_label("Measurement"))
    for row, (role, unit) in enumerate([("output_angle", "deg"), ("error", "arcsec")]):
        page.get_by_label("Read as").nth(row).select_option(role)
        page.get_by_label("Unit", exact=True).nth(row).select_option(unit)
    assert press(page).startswith("✓ PASS")
    assert repeated()["indicators"][0]["value"] == gearnorm.check(SPUR, CURVE).indicators[0].value


def test_a_bad_file_gets_the_message_of_the_command_and_no_old_verdict_stays(page, cli, write):
    give(page, SPUR, CURVE)
    assert "PASS" in press(page)
    bad = write("bad.csv", "\n".join(["output_angle [deg],error [arcsec]", *ROWS[:50], "15,oops", *ROWS[50:]]))
    page.get_by_label("Measurement").set_input_files(bad)
    expect(page.get_by_role("status")).not_to_contain_text("PASS")
    expect(page.get_by_role("link", name="PDF")).to_be_hidden()
    assert "No result" in press(page)
    message = fault_beside(page.get_by_label("Measurement"))
    assert "line 52" in message and message.replace("“Skip”", "--skip N") in cli("check", SPUR, "bad.csv").err


def test_the_answer_to_a_form_that_has_since_changed_is_not_shown(page):
    held = []
    page.set_viewport_size({"width": 800, "height": 700})
    page.route("**/jobs/**", lambda route: held.append(route))
    give(page, SPUR, CURVE)
    with page.expect_request("**/progress/*"):
        page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("progressbar")).to_be_in_viewport()
    fill(page, Grade="3")
    with page.expect_response("**/jobs/**") as answer:
        held[0].continue_()
    page.wait_for_timeout(500)
    assert answer.value.ok and "The verdict will be here" in page.get_by_role("status").inner_text()


def test_a_lot_shows_progress_and_keeps_its_bad_file(page, repeated, write):
    give(page, SPUR, *(write(f"in/unit {n}.csv", CURVE.read_bytes() * (n != 7)) for n in range(1, 41)))
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("progressbar", include_hidden=True)).to_have_attribute("value", re.compile(r"0\.\d+|1"))
    expect(page.get_by_role("status")).to_contain_text("40 units: pass 39")
    expect(page.get_by_role("status")).to_have_class("fail")
    assert repeated()["summary"]["error"] == 1


def test_users_text_stays_text(page, write):
    markup = "<img src=x onerror=alert(1)>"
    drive = write("<script>.yaml", SPUR.read_text().replace("Spur pair 25/90 (simulated)", "<script>alert(1)</script>"))
    table = [f"output_angle [deg],error [arcsec],{markup}", *(f"{row},0" for row in ROWS)]
    give(page, drive, write(f"{markup}.csv", "\n".join(table)))
    expect(page.locator(".preview tbody")).to_contain_text(markup)
    assert "PASS" in press(page)
    expect(page.locator("#document")).to_contain_text("<script>alert(1)</script>")
    expect(page.locator("#document")).to_contain_text(f"{markup}.csv")
    assert page.locator("body script, body img").count() == 0


def test_the_spectrum_names_its_lines_and_the_curve_zooms(page):
    give(page, SPUR, CURVE)
    press(page)
    spectrum, curve = (page.locator("figure", has_text=title) for title in ("Spectrum", "Error curve"))
    spectrum.get_by_role("img").hover(position={"x": 90, "y": 110})
    expect(spectrum).to_contain_text("A1, order 1: wheel: eccentricity")

    def angles():
        return [float(x) for x in curve.locator("text:not(.end)").all_text_contents()[:-2]]

    plot = curve.get_by_role("img")
    plot.drag_to(plot, source_position={"x": 200, "y": 99}, target_position={"x": 260, "y": 99})
    assert 100 < min(angles()) < max(angles()) < 300
    curve.get_by_role("button", name="Show all").click()
    assert min(angles()) == 0 and max(angles()) >= 600


def corners(path):
    """The pixel at which each stem or cell of a path starts."""
    return [(float(x), float(y)) for x, y in re.findall(r"M([\d.]+) ([\d.]+)[VH]", path.get_attribute("d"))]


def test_the_curve_has_its_limit_lines_and_each_stem_tells_its_own_value(page):
    give(page, SPUR, CURVE)
    fill(page, Grade="6")
    press(page)
    spectrum, curve = (page.locator("figure", has_text=title) for title in ("Spectrum", "Error curve"))
    expect(curve.get_by_role("img").locator("path.dashed")).to_have_count(2)
    expect(curve).to_contain_text("limit of F, 7.8 wide")

    lines = [one for one in gearnorm.check(SPUR, CURVE, grade=6).indicators if one.order and one.verdict == "pass"]
    plot = spectrum.get_by_role("img")
    feet = corners(plot.locator("path.stems.tone-plain"))
    for line, (x, y) in zip(sorted(lines, key=lambda one: one.order), feet, strict=True):
        plot.hover(position={"x": x, "y": y - 5})
        told = spectrum.locator(".readout").inner_text()
        assert told.startswith(line.title)
        value, limit = map(float, re.findall(r"(?:arcmin|allowance): ([\d.]+)", told))
        assert (value, limit) == pytest.approx((line.value, line.limit), rel=1e-3)


def test_the_map_of_a_lot_is_drawn_as_cells(page, write):
    rows = [tuple(map(float, row.split(","))) for row in ROWS]
    files = [
        write(f"in/{n}.csv", "\n".join(["output_angle [deg],error [arcsec]", *(f"{a},{times * e}" for a, e in rows)]))
        for n, times in enumerate([1, 1.01, 4, 0.99])
    ]
    give(page, SPUR, *files)
    press(page)
    figure = page.locator("figure", has_text="Map of the lines")
    plot = figure.get_by_role("img")
    expect(plot.locator("path.cells").first).to_be_visible()
    *others, large = map(corners, plot.locator("path.cells").all())
    cells = [cell for shade in (*others, large) for cell in shade]
    assert len(set(cells)) == 4 * len({x for x, _ in cells}) and not plot.locator("path.line").count()
    plot.hover(position={"x": large[0][0] + 2, "y": large[0][1] + 2})
    expect(figure.locator(".readout")).to_have_text("Order: 1 · Unit number: 3 (from 3 × the median)")


def test_by_keyboard_alone(page):
    def tab_to(target):
        for _ in range(60):
            page.keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail("Tab never reaches it")

    for label, file in (("Drive file", SPUR), ("Measurement", CURVE)):
        with page.expect_file_chooser() as chooser:
            tab_to(page.get_by_label(label))
            page.keyboard.press("Space")
        chooser.value.set_files(file)
    tab_to(page.get_by_label("Speed"))
    page.keyboard.type("500\n")
    expect(page.get_by_role("status")).to_contain_text("PASS")
    tab_to(page.get_by_role("img", name="Spectrum"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("+")
    expect(page.locator("figure", has_text="Spectrum")).to_contain_text("A1, order 1")


def test_in_russian_with_the_files_kept(page):
    give(page, SPUR, CURVE)
    press(page)
    page.get_by_label("Language").select_option("ru")
    expect(page.get_by_role("status")).to_contain_text("ГОДЕН")
    expect(page.get_by_role("button", name="Проверить")).to_be_visible()
    users = r"gearnorm|English|PDF|Excel|HTML|JSON|spur-pair\S+|Spur pair.*|output_angle|check|\w*\d\w*"
    shown = page.locator("body").inner_text()
    ids_and_file = " ".join([*page.locator("option").all_text_contents(), CURVE.read_text()])
    options = set(re.findall(r"[A-Za-z]+", ids_and_file))
    assert set(re.findall(r"[A-Za-z]{4,}", re.sub(users, "", shown))) - options == set()
    assert json.loads(download(page, "JSON").read_text())["language"] == "ru"
    page.get_by_label("Частота").fill("-5")
    assert "нужно больше 0" in press(page, "Проверить")


def test_a_sheet_and_a_table_are_looked_up(page, repeated):
    page.get_by_label("Drive file").set_input_files(SPUR)
    fill(page, Speed="500", Load="40")
    assert "Spur pair" in press(page, "Tolerance sheet") and repeated()["speed_rpm"] == 500
    fill(page, Grade="7")
    press(page, "Tolerance tables")
    page.get_by_label("Table", exact=True).select_option(index=1)
    expect(page.locator("#document section:visible h4")).to_have_text(page.locator("#table :checked").inner_text())
    assert repeated()


def test_a_note_of_the_preview_names_a_field_and_no_flag(page, write):
    rows = (f"{row},1{place % 3}" for place, row in enumerate(ROWS))
    give(page, SPUR, write("two.csv", "\n".join(["angle [deg],error [arcsec],error 2 [arcsec]", *rows])))
    expect(page.locator(".preview")).to_contain_text("give “Read as: not used”")
