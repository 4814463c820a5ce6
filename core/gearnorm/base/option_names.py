"""An option as a value in a message, so that each front end can name it in its own way."""

import json
import re
import shlex
from collections.abc import Iterable
from typing import Any, Self

# A key ends with its unit, as ``speed_rpm`` does. Its flag does not.
_UNIT_AT_THE_END = re.compile(r"_(rpm|nm|mm|um|deg|kg_m2|(?<=temperature_)c)$")
# These keys hold what a flag gives when it is repeated.
_REPEATED_FLAGS = {"values": "value", "limits": "limit"}

OptionValue = str | bool | list[str] | None


def flag_of(key: str) -> str:
    """The command line's flag for a key of a plan, or for a keyword of a function.

    >>> flag_of("guard_band"), flag_of("rated_torque_nm"), flag_of("values")
    ('--guard-band', '--rated-torque', '--value')
    """
    name = _UNIT_AT_THE_END.sub("", _REPEATED_FLAGS.get(key, key))
    return "--" + name.replace("_", "-")


class Option(str):
    """An option, perhaps with a value, for a field of `say` or of an InputError. As text it is the flag.

    `key` is its name in a plan and in Python. `value` is an example, or a placeholder in capitals; or True for a
    switch; or a list, if the key takes one. Give `flag` only where it does not follow from the key.

    >>> Option("speed_rpm", "RPM"), Option("detrend", True), Option("ignore", ["error 2"])
    ('--speed RPM', '--detrend', '--ignore "error 2"')
    """

    key: str
    value: OptionValue
    flag: str

    def __new__(cls, key: str, value: OptionValue = None, flag: str | None = None) -> Self:
        flag = flag or flag_of(key)
        option = super().__new__(cls, cls._text(key, value, flag))
        option.key = key
        option.value = value
        option.flag = flag
        return option

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.key, self.value, self.flag)

    @staticmethod
    def _text(key: str, value: OptionValue, flag: str) -> str:
        if isinstance(value, list):
            return " ".join(f"{flag} {_shell_word(item)}" for item in value)
        return f"{flag} {value}" if isinstance(value, str) else flag

    @property
    def name(self) -> str:
        """Its name in plain words, such as "rated torque"."""
        return self.flag.removeprefix("--").replace("-", " ")

    @property
    def example(self) -> str | None:
        """Its value as a user would type it. None for a switch, and for a placeholder."""
        if isinstance(self.value, list):
            return " ".join(map(_shell_word, self.value))
        if isinstance(self.value, str) and not self.value.isupper():
            return self.value
        return None

    def in_plan(self) -> "PlanKey":
        return PlanKey(self.key, self.value, self.flag)


class PlanKey(Option):
    """An option whose text is what a plan takes.

    >>> Option("speed_rpm", "RPM").in_plan(), Option("ignore", ["error 2"]).in_plan()
    ('{speed_rpm: RPM}', '{ignore: ["error 2"]}')
    """

    @staticmethod
    def _text(key: str, value: OptionValue, flag: str) -> str:
        return "{" + _yaml_entry(key, value) + "}"


def plan_entry(options: Iterable[Option]) -> str:
    """Several options, as one test of a plan takes them.

    >>> plan_entry([Option("output_angle", "2:deg"), Option("detrend", True)])
    '{output_angle: "2:deg", detrend: true}'
    """
    return "{" + ", ".join(_yaml_entry(option.key, option.value) for option in options) + "}"


def _shell_word(text: str) -> str:
    """In double quotes where it needs any, since Windows knows no single ones."""
    return shlex.quote(text).replace("'", '"')


def _yaml_entry(key: str, value: OptionValue) -> str:
    if value is None:
        return key
    needs_no_quotes = isinstance(value, str) and re.fullmatch(r"\w+", value)
    return f"{key}: {value if needs_no_quotes else json.dumps(value, ensure_ascii=False)}"
