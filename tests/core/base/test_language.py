import pytest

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
