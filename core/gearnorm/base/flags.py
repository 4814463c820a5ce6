"""What the command line needs to know of an option, written on the model's field that declares it."""

from dataclasses import KW_ONLY, dataclass

from pydantic import AliasChoices
from pydantic.fields import FieldInfo

from gearnorm.base.option_names import flag_of


@dataclass(frozen=True)
class Flag:
    """Put it in a field's ``Annotated``, and `flags_for` makes the field an option of a command.

    ``torque: Annotated[str | None, Flag("The torque's column and unit.", "CHANNEL")] = None``

    The flag is the key with hyphens and without its unit, unless `name` gives another. Its type, its choices and its
    aliases are the field's. One that is `repeatable` gives a tuple, or a mapping if the field is one.
    """

    help: str
    metavar: str | None = None
    _: KW_ONLY
    name: str | None = None
    repeatable: bool = False

    @staticmethod
    def on(field: FieldInfo) -> "Flag | None":
        return next((mark for mark in field.metadata if isinstance(mark, Flag)), None)

    def names(self, key: str, field: FieldInfo) -> list[str]:
        """The flag, and then those of the field's aliases."""
        choices = field.validation_alias.choices if isinstance(field.validation_alias, AliasChoices) else []
        aliases = [flag_of(alias) for alias in choices if isinstance(alias, str) and alias != key]
        return [self.name or flag_of(key), *aliases]
