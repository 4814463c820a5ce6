"""Keep the template and values of each sentence in saved JSON, and give them back to a result that is loaded.

The JSON's own keys hold plain English. One more key, ``sentences``, says what that English was made of:

    "templates": {"{part} is {size} mm": [["the wheel", "120"], ["stage 2", "35.5"]]},
    "verbatim": ["a user's own text"],
    "options": [{"key": "speed_rpm", "value": "RPM", "flag": "--speed", "in_plan": false}]

A template has a row of values for each sentence, in the order of its fields. Every value is text, as the English shows
it, and one that is itself a sentence has a row of its own. Loading fills the templates in again, and a text of the
result gets a template only if that gives exactly its English. Nothing from a file is ever formatted or run.
"""

from collections.abc import Iterable
from numbers import Number
from typing import Annotated, Any

from pydantic import Field, model_validator

from gearnorm.base.language import LONGEST_TEXT
from gearnorm.base.messages import Message, Verbatim, parsed, written
from gearnorm.base.models import Model, validate
from gearnorm.base.option_names import Option, OptionValue, PlanKey
from gearnorm.base.phrasebook import SLOT, VERBATIM_MARK
from gearnorm.base.texts import texts_in, with_texts
from gearnorm.base.yamlfile import UserData

KEY = "sentences"
DEEPEST_NESTING = 30


class SentenceTable:
    """Collects the sentences of one result, or of all the units of a lot. Each is listed once."""

    def __init__(self) -> None:
        self._seen: set[str] = set()
        self._templates: dict[str, list[list[str]]] = {}
        self._verbatim: list[str] = []
        self._options: list[dict[str, Any]] = []

    def add(self, result: object) -> None:
        for text in texts_in(result):
            if type(text) is not str:
                self._add_text(text)

    def to_dict(self) -> dict[str, Any]:
        """Sorted, so that the same sentences give the same JSON wherever they stand."""
        return {
            "templates": {template: sorted(rows) for template, rows in sorted(self._templates.items())},
            "verbatim": sorted(self._verbatim),
            "options": sorted(self._options, key=str),
        }

    def _add_text(self, text: str) -> None:
        if text in self._seen:
            return
        if isinstance(text, Message):
            self._add_message(text)
        elif isinstance(text, Option):
            in_plan = isinstance(text, PlanKey)
            self._options.append({"key": text.key, "value": text.value, "flag": text.flag, "in_plan": in_plan})
            self._seen.add(text)
        elif isinstance(text, Verbatim):
            self._verbatim.append(str(text))
            self._seen.add(text)

    def _add_message(self, message: Message) -> None:
        row = {}
        for field in parsed(message.template).fields:
            value = message.arguments[field.name]
            row[field.name] = str(written(value, field.spec))
            if isinstance(value, str):
                self._add_text(value)
            elif not isinstance(value, Number) and not field.verbatim:
                self._add_text(Verbatim(row[field.name]))  # such as a path
        # A sentence without fields is its own template, and one that is all one field is that field's text.
        if row and message not in row.values():
            self._templates.setdefault(str(message.template), []).append(list(row.values()))
            self._seen.add(message)


def with_sentences(data: dict[str, Any], results: Iterable[object]) -> dict[str, Any]:
    """The JSON of some results, with the table of their sentences."""
    table = SentenceTable()
    for result in results:
        table.add(result)
    return data | {KEY: table.to_dict()}


class SavedModel(Model):
    """A result that can be validated from its own JSON, table and all."""

    @model_validator(mode="before")
    @classmethod
    def _restore_templates(cls, data: Any) -> Any:
        return with_templates(data, UserData({}, "the result")) if isinstance(data, dict) else data


class _SavedOption(Model):
    key: str
    value: OptionValue
    flag: Annotated[str, Field(max_length=100)]
    in_plan: bool


class _SavedTable(Model):
    templates: dict[str, list[list[str]]]
    verbatim: list[str]
    options: list[_SavedOption]


def with_templates(data: dict[str, Any], source: UserData) -> dict[str, Any]:
    """Saved JSON without its table, in which each sentence is a Message again. That of earlier releases has none."""
    if KEY not in data:
        return data
    table = validate(_SavedTable, data[KEY], source, at=(KEY,), what=f"{KEY}: ")
    known: dict[str, str] = {text: Verbatim(text) for text in table.verbatim}
    for saved in table.options:
        option = (PlanKey if saved.in_plan else Option)(saved.key, saved.value, saved.flag)
        known[str(option)] = option

    depths: dict[str, int] = {}
    # A sentence is longer than any that it holds, so the shortest are made first.
    for plain in sorted(_plain_messages(table), key=len):
        depth = 1 + max((depths.get(value, 0) for value in plain.arguments.values()), default=0)
        if plain not in known and depth <= DEEPEST_NESTING:
            values = {name: known.get(value, value) for name, value in plain.arguments.items()}
            known[str(plain)] = Message(plain.template, values)
            depths[plain] = depth
    rest = {key: value for key, value in data.items() if key != KEY}
    return with_texts(rest, lambda text: known.get(text, text))


def _plain_messages(table: _SavedTable) -> Iterable[Message]:
    """Each row as a Message of plain text. A row that does not fit is passed over, and its sentence stays plain."""
    for template, rows in table.templates.items():
        if len(template) > LONGEST_TEXT or SLOT.search(template) or VERBATIM_MARK in template:
            continue
        fields = parsed(template).fields
        names = list(dict.fromkeys(field.name for field in fields))
        for row in rows:
            values = dict(zip(names, row, strict=False))
            if len(row) == len(names) and sum(len(values[field.name]) for field in fields) <= LONGEST_TEXT:
                yield Message(template, values)
