"""Put the product's English into another language, and its options into a front end's words, as it is shown.

A catalogue is a YAML file named for its language, such as ``ru.yaml``, that maps templates to their translations. A
Message is looked up by its template, and its values are then filled in.
"""

import re
from collections.abc import Callable, Mapping
from copy import copy
from functools import cache
from numbers import Number
from typing import Any

from gearnorm.base.errors import InputError, PluginError, quoted, warn
from gearnorm.base.matching import NUMBER, MatchingPhrasebook
from gearnorm.base.messages import Message, Verbatim, options_in, parsed, written
from gearnorm.base.option_names import Option
from gearnorm.base.phrasebook import FIRST_SLOT, SLOT, VERBATIM_MARK, Phrasebook, shape_of
from gearnorm.base.registry import installed

SOURCE_LANGUAGE = "en"
LONGEST_TEXT = 4000
SETTING = "the setting “{name}”"

_MARKED_SLOT = re.compile(f"({VERBATIM_MARK}?)({SLOT.pattern})")
_SLOTS_IN_BRACKETS = re.compile(rf" \((?:{VERBATIM_MARK}?{SLOT.pattern}(?:, )?)+\)")
_LIST_OF_NUMBERS = re.compile(r"\d+(?:,\d+)?°?(?:, [-−]?\d+(?:,\d+)?°?)+")


class Translator:
    """`missed` collects the words for which the catalogues had nothing, and `matched` the texts without a template."""

    def __init__(self, phrases: Mapping[str, str] | None = None) -> None:
        self._phrases = dict(phrases or {})
        self._templates = Phrasebook(self._phrases)
        self._plain_texts = MatchingPhrasebook(self._phrases)
        self._name_option: Callable[[Option], str] | None = None
        self._keeps_asides = True
        self.decimal_mark = self._templates.decimal_mark
        self.missed: set[str] = set()
        self.matched: set[str] = set()

    def __call__(self, text: str) -> str:
        if isinstance(text, Verbatim) or len(text) > LONGEST_TEXT:
            return text
        has_options_to_name = self._name_option is not None and any(options_in(text))
        if not self._phrases and not has_options_to_name:
            return text
        translated = self._text(text)
        if self.decimal_mark == ",":
            return _LIST_OF_NUMBERS.sub(_with_semicolons, translated)
        return translated

    def naming_options(self, name: Callable[[Option], str], asides: bool = True) -> "Translator":
        """The same, but that each Option is shown as `name` gives it.

        Without `asides`, brackets that hold nothing but options are left out.
        """
        other = copy(self)
        other._name_option = name
        other._keeps_asides = asides
        return other

    def without_flags(self) -> "Translator":
        """The same, but that it names a setting in place of each Option, as a report does."""
        return self.naming_options(self._as_setting, asides=False)

    def lacks(self, template: str) -> tuple[str, ...]:
        """The pieces of a template that the catalogues have nothing for."""
        return tuple(SLOT.sub("{}", piece) for piece in self._templates.look_up(shape_of(template)).missed)

    def _as_setting(self, option: Option) -> str:
        """A catalogue gives a setting's name under its flag."""
        setting = self._phrases.get(SETTING, SETTING).replace("{name}", self._phrases.get(option.flag, option.name))
        return f"{setting} {option.example}" if option.example else setting

    def _text(self, text: str) -> str:
        if isinstance(text, Option):
            return self._name_option(text) if self._name_option else text
        if isinstance(text, Message) and text not in self._phrases:
            return self._message(text)
        if isinstance(text, Verbatim) or not self._phrases:
            return text
        found = self._plain_texts.look_up(text)
        self.missed.update(found.missed)
        if found.matched:
            self.matched.add(text)
        return found.text

    def _message(self, message: Message) -> str:
        fields = parsed(message.template).fields
        shape = shape_of(message.template)
        if self._phrases:
            shape = self._templates.look_up(shape).text
            self.missed.update(self.lacks(message.template))

        def holds_option(slot: str) -> bool:
            return isinstance(message.arguments[fields[ord(slot) - FIRST_SLOT].name], Option)

        def unless_aside(brackets: re.Match[str]) -> str:
            return "" if all(map(holds_option, SLOT.findall(brackets[0]))) else brackets[0]

        def value_in(slot: re.Match[str]) -> str:
            field = fields[ord(slot[2]) - FIRST_SLOT]
            value = message.arguments[field.name]
            # A catalogue's ``!s`` guards the user's text in a field, and a Message is never that.
            is_kept = field.verbatim or (slot[1] and not isinstance(value, Message))
            if is_kept and not isinstance(value, Option):
                return written(value, field.spec)
            return self._value(value, field.spec)

        if not self._keeps_asides:
            shape = _SLOTS_IN_BRACKETS.sub(unless_aside, shape)
        return _MARKED_SLOT.sub(value_in, shape)

    def _value(self, value: Any, spec: str) -> str:
        text = written(value, spec)
        is_saved_number = type(value) is str and re.fullmatch(f"{NUMBER}%?", text) and text.count(".") == 1
        if isinstance(value, Number) or is_saved_number:
            return text.replace(".", self.decimal_mark)
        return self._text(value) if isinstance(value, str) else text


def _with_semicolons(numbers: re.Match[str]) -> str:
    """Where a comma marks decimals, it cannot also part the numbers of a list."""
    has_decimals = re.search(r",\d", numbers[0])
    return numbers[0].replace(", ", "; ") if has_decimals else numbers[0]


def languages() -> list[str]:
    """English, and every language for which a plugin has a catalogue."""
    others = {path.stem for path in installed().translations.values()} - {SOURCE_LANGUAGE}
    return [SOURCE_LANGUAGE, *sorted(others)]


def translator(language: str = SOURCE_LANGUAGE) -> Translator:
    """A translator with the catalogues of all installed plugins."""
    if language == SOURCE_LANGUAGE:
        return Translator()
    if language not in languages():
        raise InputError(f"there is no language {quoted(language)}. Choose from: {', '.join(languages())}.")
    return Translator(_phrases(language))


@cache
def _phrases(language: str) -> dict[str, str]:
    from gearnorm.base.yamlfile import read_yaml

    phrases: dict[str, str] = {}
    for path in installed().translations.values():
        if path.stem != language:
            continue
        catalogue = read_yaml(path)
        for phrase, translation in catalogue.data.items():
            if not _is_sound(phrase, translation):
                raise PluginError(f"{catalogue.where((phrase,))}: give text, with the phrase's own fields, named.")
            if phrases.setdefault(phrase, translation) != translation:
                warn("%s: another catalogue has this phrase already.", catalogue.where((phrase,)))
    return phrases


def _is_sound(phrase: str, translation: object) -> bool:
    """Whether each field of the phrase has a name of its own, and the translation uses no other."""
    if not phrase or not isinstance(translation, str):
        return False
    names = [field.name for field in parsed(phrase).fields]
    used = {field.name for field in parsed(translation).fields}
    return len(set(names)) == len(names) and all(map(str.isidentifier, names)) and used <= set(names)
