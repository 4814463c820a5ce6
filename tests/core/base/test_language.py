import pickle

import pytest
import yaml

import gearnorm
from simulated import BALL

WORDS = gearnorm.Translator(
    {"wheel": "колесо", "stage {n:g} {part}": "ступень {n}, {part}", "File {name!s}": "Файл {name}"}
)


@pytest.mark.parametrize(
    ("text", "translated"),
    [
        ("Wheel", "Колесо"),
        ("stage 2 wheel: wheel; wheel.", "ступень 2, колесо: колесо; колесо."),
        ("File wheel", "Файл wheel"),
        ("wheel, sprocket", "колесо, sprocket"),
        (gearnorm.Verbatim("wheel"), "wheel"),
    ],
)
def test_phrases_fields_and_pieces(text, translated):
    assert WORDS(text) == translated


def test_json_translates_words_and_keeps_ids(cli, write):
    found = cli("check", write("d.yaml", BALL), "--value=A1=9arcmin", "--grade=7", "--lang=ru", "--format=json").json
    [line] = [indicator for indicator in found["indicators"] if indicator["id"] == "A1"]
    assert (found["verdict"], line["unit"], line["cause"][:9]) == ("fail", "arcmin", "ступень 2")


def test_an_unknown_language_is_refused(cli):
    cli("tables", "--lang", "xx").refused("en, ru")


def test_a_message_is_translated_by_its_template_and_not_by_its_words():
    words = gearnorm.Translator({"{part} is {size:g} mm": "{part}: {size} мм", "wheel": "колесо", "decimal mark": ","})
    message = gearnorm.say("{what} is {n:.2f} mm", what="wheel", n=1.5)
    assert (message, words(message), words.matched) == ("wheel is 1.50 mm", "колесо: 1,50 мм", set())
    assert words(pickle.loads(pickle.dumps(message))) == words(str(message)[:] + "") == "колесо: 1,50 мм"
    assert words(gearnorm.say("{name!s} is {n} mm", name="wheel is 2.5 mm", n=3)) == "wheel is 2.5 mm: 3 мм"
    assert yaml.safe_load(yaml.safe_dump([message])) == ["wheel is 1.50 mm"]


@pytest.mark.parametrize(
    ("text", "russian"),
    [
        ("contact ratio", "коэффициент перекрытия"),
        ("table 6.4, (6.30)", "табл. 6.4, (6.30)"),
        ("18.52 × √2^(8 − 7) = 26.19", "18,52 × √2^(8 − 7) = 26,19"),
        ("6.1.3", "6.1.3"),
        (gearnorm.listed([1, 3.6, 7.2]), "1; 3,6; 7,2"),
        (gearnorm.listed([1, 2]), "1, 2"),
    ],
)
def test_russian_takes_a_decimal_comma_but_not_in_a_clause(text, russian):
    assert gearnorm.translator("ru")(text) == russian


def test_a_report_names_settings_in_place_of_flags():
    words = gearnorm.translator().without_flags()
    message = gearnorm.say(
        "It was removed ({detrend}). Give {torque}, for {file} ({file})",
        detrend=gearnorm.Option("detrend", True),
        torque=gearnorm.Option("rated_torque_nm", "NM"),
        file="--b.csv",
    )
    assert message == "It was removed (--detrend). Give --rated-torque NM, for --b.csv (--b.csv)"
    assert words(message) == "It was removed. Give the setting “rated torque”, for --b.csv (--b.csv)"


def test_a_plain_string_keeps_its_flags():
    assert gearnorm.translator().without_flags()("Give --speed RPM (--load).") == "Give --speed RPM (--load)."
    saved = "The speed was not given (--speed), so the low-speed factors apply."
    assert gearnorm.translator("ru")(saved).startswith("Частота вращения не задана (--speed), поэтому")
