"""The page's own words: its labels and refusals in each language, with a field's label in place of each option."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from gearnorm import Option, Translator, languages, read_yaml, say, translator
from gearnorm_web.fields import label_of


@cache
def _own_phrases(lang: str) -> dict[str, str]:
    path = Path(__file__).with_name(f"{lang}.yaml")
    return dict(read_yaml(path, as_typed=True).data) if path.exists() else {}


class PageWords:
    """It gives the page's own translation, or else the shared catalogues'. What neither has whole stays in English."""

    def __init__(self, lang: str) -> None:
        shared = translator(lang)  # refuses an unknown language
        self._catalogues = [] if lang == "en" else [Translator(_own_phrases(lang)), shared]
        self._labelling = [words.naming_options(self.field_label) for words in self._catalogues]
        self._english = Translator(_own_phrases("en")).naming_options(self._label_and_example)

    def __call__(self, text: str) -> str:
        return _whole_translation(text, self._labelling) or self._english(text)

    def field_label(self, option: Option) -> str:
        words = [_whole_translation(word, self._catalogues) or word for word in label_of(option)]
        in_quotes = say("“{label!s}”", label=": ".join(words))
        return _whole_translation(in_quotes, self._catalogues) or in_quotes

    def _label_and_example(self, option: Option) -> str:
        """A column is chosen from a list, and needs no example of what to type."""
        is_chosen_from_a_list = ":" in str(option.value) or option.key == "ignore"
        if option.example is None or is_chosen_from_a_list:
            return self.field_label(option)
        return f"{self.field_label(option)} {option.example}"


def _whole_translation(text: str, catalogues: Iterable[Translator]) -> str | None:
    for words in catalogues:
        words.missed.clear()
        translation = words(text)
        if translation != text and not words.missed:
            return translation
    return None


def in_every_language(texts: Iterable[str]) -> dict[str, list[str]]:
    every = list(texts)
    return {lang: list(map(PageWords(lang), every)) for lang in languages()}
