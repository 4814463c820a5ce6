"""The server's guards and jobs, asked over HTTP of the server that the tests start themselves."""

import html
import http.client
import io
import json
import re
import signal
import socket
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

import gearnorm
import gearnorm_examples
from gearnorm_web.fields import UNITS, catalogue
from gearnorm_web.folder import Folder

HOME = Path(gearnorm_examples.__file__).parent
CURVE, LOOP = ((HOME / f"strain-wave-{name}-simulated.csv").read_bytes() for name in ("curve", "loop"))
DRIVE = yaml.safe_load((HOME / "strain-wave.yaml").read_text())
ONE, TWO = [{"kind": "kinematic"}], [{"kind": "kinematic"}, {"kind": "hysteresis"}]
LIMITS = {"standard": "typed limits", "limits": [{"id": "hysteresis.width", "figure": "1 arcmin"}]}


def ask(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
    connection.request(
        "GET" if body is None else "POST", path, body, {k.replace("_", "-"): v for k, v in headers.items()}
    )
    with connection.getresponse() as answer:
        return answer.status, answer.read()


def run(address, form, *files):
    """The result's JSON with its id, or the refusal. Each file is its field, name and content."""
    parts = MultiDict({"form": json.dumps({"drive": DRIVE, "tests": ONE} | form)})
    for field, name, content in files:
        parts.add(
            field,
            FileStorage(io.BytesIO(content if isinstance(content, bytes) else json.dumps(content).encode()), name),
        )
    boundary, body = encode_multipart(parts)
    status, text = ask(address, "/jobs/check/1", body, Content_Type=f"multipart/form-data; boundary={boundary}")
    answer = json.loads(text)
    return answer | json.loads(ask(address, f"/results/{answer['id']}/en/json")[1]) if status == 200 else answer


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example:{port}"},
        {"Host": "other.example:{port}", "Origin": "http://other.example:{port}"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site"},
    ],
    ids=str,
)
def test_another_sites_request_is_refused(address, headers):
    port = urlsplit(address).port
    headers = {key: value.format(port=port) for key, value in headers.items()}
    assert ask(address, "/progress/1", **headers)[0] == ask(address, "/preview", b"", **headers)[0] == 403
    assert ask(address, "/progress/1", Host=f"localhost:{port}", Origin=f"http://localhost:{port}")[0] == 200


def test_too_large_an_upload_is_refused_before_it_is_read(address):
    status, text = ask(
        address, "/preview", b"", Content_Length="500000001", Content_Type="multipart/form-data; boundary=x"
    )
    assert status == 413 and b"500 MB" in text


def test_an_upload_cannot_name_another_file(address, write):
    outside = str(write("private.yaml", {"scheme": "limits", "limits": {"kinematic_error": "1 deg"}}))
    curve = ("tests.0.files", "curve.csv", CURVE)
    for form, files in [
        ({}, [curve, ("drive_file", "drive.yaml", DRIVE | {"standard": outside})]),
        ({"standard": outside}, [curve]),
        ({"standard": "file"}, [curve, ("standard_file", "ours.yaml", {"extends": outside})]),
        ({}, [curve, ("tests.0.stand_file", "stand.yaml", {"own_error_curve": {"file": outside}})]),
        ({}, [("plan", "plan.yaml", {"drive": DRIVE, "tests": [{"kind": "kinematic", "file": outside}]})]),
    ]:
        assert "only the files that were given" in run(address, form, *files)["error"]


def test_an_upload_is_never_run(address, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    tagged = f"name: !!python/object/apply:builtins.exec [{json.dumps(code)}]\nstages: {json.dumps(DRIVE['stages'])}"
    modules = [("others", f"{name}.py", code.encode()) for name in ("scipy", "pandas", "openpyxl", "python_calamine")]
    assert (
        "name"
        in run(address, {}, ("drive_file", "d.yaml", tagged.encode()), ("tests.0.files", "c.csv", CURVE))["error"]
    )
    assert "error" in run(address, {}, ("tests.0.files", "c.xlsx", b"PK\x03\x04"), *modules)
    assert not (tmp_path / "ran").exists()


@given(st.lists(st.sampled_from(["..", ".", "/", "\\", "-", "a", "\0", "C:", " "]), min_size=1).map("".join))
def test_no_name_of_an_upload_leads_out_of_its_folder(name):
    [saved] = Folder(MultiDict({"file": FileStorage(filename=name)})).names("file")
    assert all(part and part[0] not in ".-" and not set(part) & set("\\\0") for part in saved.split("/"))


@pytest.mark.parametrize("shapes", [("{}.csv", "{}.csv"), ("curve_{}.csv", "{} loop.txt")])
def test_a_lots_tests_are_matched_by_serial_and_a_unit_that_lacks_one_is_undecided(address, shapes):
    curves = [("tests.0.files", shapes[0].format(serial), CURVE) for serial in ("09", "10", "11")]
    loops = [("tests.1.files", shapes[1].format(serial), LOOP) for serial in ("10", "11")]
    lot = run(address, LIMITS | {"tests": TWO}, *curves, *loops)
    assert {u["report"]["serial"]: u["verdict"] for u in lot["units"]} == {
        "09": "undecided",
        "10": "pass",
        "11": "pass",
    }


def test_no_file_and_no_limit_is_dropped_in_silence(address):
    a, b = ("tests.0.files", "a.csv", CURVE), ("tests.0.files", "b.csv", CURVE)
    assert (
        "b.csv is not among"
        in run(address, {}, a, b, ("tests.0.manifest", "lot.csv", b"serial,file\n1,a.csv"))["error"]
    )
    assert "two different files" in run(address, {}, a, ("tests.0.files", "a.csv", LOOP))["error"]
    twice = LIMITS | {"limits": LIMITS["limits"] * 2}
    assert run(address, twice, a)["fields"] == ["limits.1.figure"]


def test_a_wrong_grade_in_a_plan_points_to_its_field(address):
    files = ("tests.0.files", "curve.csv", CURVE), ("tests.1.files", "loop.csv", LOOP)
    assert run(address, {"tests": TWO, "standard": "gbt30819:2024", "grade": "999"}, *files)["fields"][0] == "grade"


def test_what_is_typed_is_laid_over_a_stand_file_and_the_plan_repeats_the_job(address, cli):
    stand = ("tests.0.stand_file", "stand.yaml", {"speed_rpm": 100, "load_nm": 5, "channels": {"error": "2:urad"}})
    tests = [{"kind": "kinematic", "stand": {"speed_rpm": "300"}}]
    result = run(address, {"tests": tests, "grade": "9"}, stand, ("tests.0.files", "c.csv", CURVE))
    assert (result["speed_rpm"], result["load_nm"]) == (300, 5) and "read in urad" in " ".join(result["notes"])
    zipfile.ZipFile(io.BytesIO(ask(address, f"/results/{result['id']}/en/zip")[1])).extractall()
    again = cli("assess", "plan.yaml", "--format", "json").json["indicators"][0]
    assert [again[key] for key in ("value", "limit")] == [result["indicators"][0][key] for key in ("value", "limit")]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=lambda stop: stop.name)
def test_it_listens_on_loopback_alone_shows_a_plugins_type_and_leaves_nothing(serving, tmp_path, write, stop):
    code = "from gearnorm import hookimpl\nfrom gearnorm_worm import Worm\n"
    code += "class Mine(Worm):\n    type_name = 'mine'\n    knobs: int\n"
    plugin = write("mine.py", code + "@hookimpl\ndef gearnorm_transmissions():\n    return [Mine]\n")
    (folder := tmp_path / "server").mkdir()
    with serving(folder, "--plugin", plugin) as (address, process):
        listening = [one.laddr.ip for one in psutil.Process(process.pid).net_connections() if one.status == "LISTEN"]
        assert set(listening) == {"127.0.0.1"}
        assert re.search(rb'id="type-mine".*?data-key="knobs"', ask(address, "/")[1], re.DOTALL)
        assert run(address, {}, ("tests.0.files", "c.csv", CURVE))["indicators"]
        assert [path for path in folder.rglob("*") if path.is_file()] == []
        process.send_signal(stop)
        assert process.wait(30) == 0 and list(folder.iterdir()) == []


def test_a_port_in_use_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cli("serve", "--port", taken.getsockname()[1]).refused("is in use", "--port")


def test_the_form_has_every_required_key_of_every_type_and_only_known_units():
    for kind in catalogue()["types"]:
        assert {field["key"] for field in kind["fields"] if field["required"]} == set(kind["required"])
    columns = {f"x [{unit}]": [0, 1] for unit in UNITS}
    assert [channel.unit for channel in gearnorm.inspect_file(columns).channels] == UNITS


def test_every_label_has_its_russian(address):
    texts = {html.unescape(text) for text in re.findall(r'data-t(?:-name)?="([^"]*)"', ask(address, "/")[1].decode())}
    texts = sorted(texts | {key.replace("_", " ") for kind in catalogue()["tests"] for key in kind["channels"]})
    found = json.loads(ask(address, "/words/ru", json.dumps(texts), Content_Type="application/json")[1])
    assert len(found) > 150 and [text for text in found if re.search("[a-z]{2}", text) and text in texts] == []


def test_a_refusal_names_the_fields_of_the_page_and_no_flag_or_hidden_file(address):
    words = run(
        address,
        {},
        ("tests.0.files", "t.csv", b"time [s],error [arcsec]\n" + b"".join(b"%d,%d\n" % (n, n % 3) for n in range(20))),
    )
    assert words["translations"] == {
        "en": "t.csv: there is no angle column. Name it with “Read as: output angle”, or give the input's “Speed”, "
        "or “Revolutions”.",
        "ru": "t.csv: нет столбца угла. Укажите его («Читать как: угол выхода») или заполните поле «Частота» "
        "либо «Число оборотов».",
    }
    typed = {"tests": [{"kind": "kinematic", "stand": {"load_nm": "-4"}}]}
    assert run(address, typed, ("tests.0.files", "c.csv", CURVE))["error"].startswith("load_nm: ")


def test_letters_that_one_tests_serials_share_stay_in_them_so_that_other_units_are_not_paired(address):
    curves = [("tests.0.files", f"curve_{serial}.csv", CURVE) for serial in ("A1", "A2")]
    loops = [("tests.1.files", f"loop_{serial}.csv", LOOP) for serial in ("B1", "B2")]
    lot = run(address, LIMITS | {"tests": TWO}, *curves, *loops)
    found = {unit["report"]["serial"]: unit["verdict"] for unit in lot["units"]}
    assert found == dict.fromkeys(("A1", "A2", "B1", "B2"), "undecided")


@pytest.mark.parametrize(
    ("curve", "loop", "serials"),
    [
        ("curve_A-{}", "loop_B-{}", "A-1 A-2 B-1 B-2"),
        ("A{}", "B{}", "A1 A2 B1 B2"),
        ("ABC-{}", "XYZ-{}", "ABC-1 ABC-2 XYZ-1 XYZ-2"),
        ("{}-A_curve", "{}-B_loop", "1-A 1-B 2-A 2-B"),
        ("curve_left_{}", "loop_right_{}", "left_1 left_2 right_1 right_2"),
        ("curve_A-{}", "loop_A-{}", "A-1 A-2"),
        ("RV_TE_{}", "RV_hysteresis_loop_{}", "1 2"),
        ("Kurve Getriebe {}", "Schleife Getriebe {}", "1 2"),
    ],
)
def test_only_the_words_that_name_a_test_are_taken_off_a_serial(address, curve, loop, serials):
    files = [("tests.0.files", f"{curve.format(n)}.csv", CURVE) for n in (1, 2)]
    files += [("tests.1.files", f"{loop.format(n)}.csv", LOOP) for n in (1, 2)]
    found = {
        unit["report"]["serial"]: unit["verdict"] for unit in run(address, LIMITS | {"tests": TWO}, *files)["units"]
    }
    assert found == dict.fromkeys(serials.split(), "pass" if len(serials.split()) == 2 else "undecided")


def test_a_plans_refusal_names_fields_too(address):
    rows = b"angle [deg],error [arcsec]\n" + b"".join(b"%d,%d\n" % (6 * n, n % 3) for n in range(60))
    words = run(address, {"grade": "7", "tests": [{"kind": "hysteresis"}]}, ("tests.0.files", "t.csv", rows))
    assert "Name it with “Read as: torque”;" in words["translations"]["en"]
    assert "Укажите его: «Читать как: момент»." in words["translations"]["ru"]
