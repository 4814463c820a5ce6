"""Saved JSON keeps each sentence's template and values."""

import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearnorm
from gearnorm import InputError, Message, Option, Verbatim, listed, say
from gearnorm.base.sentences import with_sentences, with_templates
from gearnorm.base.yamlfile import UserData
from simulated import curve, spur
from subjects import MAKERS

PHRASES = {"{part} is {size:g} mm": "{part}: {size} мм", "wheel": "колесо", "Give {x}": "Укажите {x}"}
SOURCE = UserData({}, "saved.json")


def reloaded(*notes):
    saved = json.dumps(with_sentences({"notes": notes}, notes))
    return with_templates(json.loads(saved), SOURCE)["notes"]


def loaded_with(templates, note):
    table = {"templates": templates, "verbatim": [], "options": []}
    return with_templates({"notes": [note], "sentences": table}, SOURCE)["notes"][0]


@pytest.mark.parametrize(
    ("message", "russian"),
    [
        (say("{part} is {size:.2f} mm", part="wheel", size=1.5), "колесо: 1,50 мм"),
        (say("{part} is {size} mm", part=Verbatim("wheel"), size=1.5e-5), "wheel: 1,5e-05 мм"),
        (
            say("{part} is {size} mm", part=listed(["wheel", "wheel"], "/"), size=Fraction(1, 3)),
            "колесо/колесо: 1/3 мм",
        ),
        (say("Give {speed}.", speed=Option("speed_rpm", "RPM").in_plan()), "Укажите {speed_rpm: RPM}."),
    ],
)
def test_a_loaded_sentence_is_translated_by_its_template(message, russian):
    words = gearnorm.Translator(PHRASES | {"decimal mark": ","})
    [again] = reloaded(message)
    assert (again, words(again), words.matched) == (message, russian, set())


@given(st.lists(st.text(max_size=12), min_size=2, max_size=2))
def test_any_value_stays_text(values):
    message = say("{first!s} is {second!s} mm", first=values[0], second=values[1])
    [again] = reloaded(message)
    assert (again, list(again.arguments.values())) == (message, values)


def test_a_format_in_a_file_is_not_applied():
    assert loaded_with({"{a:999999999999d} mm": [["1"]]}, "1 mm").arguments == {"a": "1"}


@pytest.mark.parametrize(
    "templates",
    [{"{a} is good": [["it"]]}, {"{a} is {b}": [["it"]]}, {"{a.__class__} is bad": [["it"]]}, {"\ue005{a}": [["it"]]}],
)
def test_a_template_that_does_not_give_the_english_is_not_used(templates):
    note = loaded_with(templates, "it is bad")
    assert note == "it is bad" and not isinstance(note, Message)


def test_sentences_nested_without_end_can_still_be_shown():
    note = loaded_with({"{a}!": [["wheel" + "!" * depth] for depth in range(2000)]}, "wheel" + "!" * 2000)
    assert gearnorm.Translator(PHRASES)(note).endswith("!" * 2000)


def test_a_broken_table_is_refused():
    with pytest.raises(InputError, match=r"saved\.json: sentences: "):
        loaded_with({"{a}": [[{"b": 1}]]}, "it")


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", ["fail", "lot", "hysteresis"])
def test_a_loaded_result_needs_no_matching(name, lang, tmp_path):
    made = MAKERS[name]()
    gearnorm.save(made, tmp_path / "saved.json", style=gearnorm.Style(lang))
    style = gearnorm.Style("ru")
    loaded = gearnorm.load_result(tmp_path / "saved.json")
    assert style.document(loaded).notes == gearnorm.Style("ru").document(made).notes
    assert not style.words.matched | style.words.missed
    assert loaded.to_dict()["sentences"] == made.to_dict()["sentences"]


def test_a_lot_has_one_small_table():
    lot = MAKERS["lot"]()
    saved = json.loads(b"".join(lot.json_parts()))
    assert saved == lot.to_dict() and not any("sentences" in unit for unit in saved["units"])
    assert len(json.dumps(saved["sentences"])) < 0.15 * len(json.dumps(saved))


def test_a_result_validates_from_its_own_json():
    result = gearnorm.check(spur(), curve(), grade=7)
    assert gearnorm.Result.model_validate(json.loads(gearnorm.to_json(result))).to_dict() == result.to_dict()
    assert gearnorm.Result.model_validate_json(gearnorm.to_json(result)).model_dump() == result.model_dump()
