"""All catalogues are merged, so of two translations of one phrase the later would silently win."""

import re
from collections import defaultdict

import yaml

from gearnorm.base.registry import installed


def without_field_names(text):
    return re.sub(r"\{\w+", "{", text)


def test_no_phrase_has_two_translations():
    found = defaultdict(set)
    for path in installed().translations.values():
        for phrase, translation in yaml.compose(path.read_text(encoding="utf-8")).value:
            found[path.stem, without_field_names(phrase.value)].add(without_field_names(translation.value))
    assert found and {phrase: texts for phrase, texts in found.items() if len(texts) > 1} == {}
