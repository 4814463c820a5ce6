"""A calculator: a typed function whose signature gives its inputs, their ranges and its help."""

import dataclasses
import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, update_wrapper
from typing import Annotated, Any, Generic, ParamSpec, TypeVar, get_type_hints

from pydantic import BeforeValidator, Field, create_model

from gearnorm.base.document import Chart
from gearnorm.base.errors import InputError
from gearnorm.base.models import Model, Number, validate
from gearnorm.base.yamlfile import UserData
from gearnorm.drive.drive import Drive

MAX_ITEMS = 2000
# Outputs stand beside these keys in JSON.
RESERVED = frozenset({"format", "calculator", "source", "inputs", "sweep", "rows"})


def listed(value: Any) -> Any:
    """Text or an array as a list. Commas part the items, unless semicolons do.

    >>> listed("[0, 1.5]"), listed("0; 1,5")
    (['0', '1.5'], ['0', '1,5'])
    """
    if isinstance(value, str):
        items = value.strip().strip("[]").split(";" if ";" in value else ",")
        if ";" not in value and re.search(r",\s", value) and re.search(r"\d,\d", value):
            raise InputError("some commas may be decimal marks. Use decimal points, or part the items with semicolons")
        return [item.strip() for item in items]
    value = value.tolist() if hasattr(value, "tolist") else value
    return [value] if isinstance(value, int | float) else value


Size = Annotated[Number, Field(ge=0.001, le=1e9)]
_Item = Annotated[Number, Field(ge=-1e9, le=1e9)]
Numbers = Annotated[Sequence[_Item], Field(min_length=1, max_length=MAX_ITEMS), BeforeValidator(listed)]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Outputs:
    """What a calculator gives. A subclass adds labelled fields: numbers, lists of them, true or false, or None."""

    notes: Sequence[str] = ()
    charts: Sequence[Chart] = dataclasses.field(default=(), repr=False)

    def values(self) -> dict[str, Any]:
        """The labelled fields, as plain numbers and lists."""
        return {key: _plain(getattr(self, key)) for key in _labels(type(self))}


P = ParamSpec("P")
R = TypeVar("R", bound=Outputs, covariant=True)
FromStage = Callable[[Drive, int], Mapping[str, Any] | None]


@dataclasses.dataclass(eq=False)
class Calculator(Generic[P, R]):
    """A method for ``gearnorm calc``. Called like its function, it checks the inputs first. See `calculator`."""

    function: Callable[P, R]
    name: str
    source: str
    example: str
    from_stage: FromStage | None = None

    def __post_init__(self) -> None:
        update_wrapper(self, self.function)
        hints = get_type_hints(self.function)
        self.title, _, self.description = inspect.cleandoc(self.function.__doc__ or self.name).partition("\n")
        self.title = self.title.removesuffix(".")
        self.description = self.description.partition(">>>")[0].strip()
        result = hints.pop("return", None)
        if not (isinstance(result, type) and issubclass(result, Outputs)):
            raise TypeError(f"the calculator {self.name} must be annotated to return a subclass of Outputs")
        self.input_labels, self.output_labels = _labels(self.function), _labels(result)
        if clash := self.output_labels.keys() & (RESERVED | self.input_labels.keys()):
            raise TypeError(f"the output '{min(clash)}' of {self.name} has the name of an input or a reserved key")

    @cached_property
    def model(self) -> type[Model]:
        """The inputs, with their ranges and defaults."""
        hints = get_type_hints(self.function, include_extras=True)
        fields: dict[str, Any] = {
            key: (hints[key], ... if parameter.default is parameter.empty else parameter.default)
            for key, parameter in inspect.signature(self.function).parameters.items()
        }
        return create_model(self.name, __base__=Model, **fields)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        given = inspect.signature(self.function).bind_partial(*args).arguments | kwargs
        return self.run(UserData(given, self.name))[1]

    def run(self, given: UserData) -> tuple[dict[str, Any], R]:
        """The inputs as they were understood, defaults included, and the outputs."""
        inputs = dict(validate(self.model, given.data, given))
        function: Callable[..., R] = self.function
        try:
            outputs = function(**inputs)
            rows = (value if isinstance(value, list) else [value] for value in outputs.values().values())
            if not all(math.isfinite(item) for row in rows for item in row if isinstance(item, float)):
                raise OverflowError
        except InputError as error:
            raise InputError(f"{given.name}: {error}") from error
        except ArithmeticError as error:
            raise InputError(f"{given.name}: these inputs give no finite result. Check their units.") from error
        return inputs, outputs


def calculator(
    *, source: str, example: str, from_stage: FromStage | None = None
) -> Callable[[Callable[P, R]], Calculator[P, R]]:
    """Make a function a calculator, named as the function is, with dashes.

    Its docstring's first line is the title. Each input and output is ``Annotated[type, "Label, unit"]``.
    `example` is a command line's ``key=value`` words. `from_stage` takes a drive and a stage's index, and gives the
    inputs that follow from that stage, or None if the method is not about such a stage.
    """
    return lambda function: Calculator(function, function.__name__.replace("_", "-"), source, example, from_stage)


def _labels(owner: Any) -> dict[str, str]:
    hints = get_type_hints(owner, include_extras=True)
    return {
        key: next((mark for mark in reversed(getattr(hint, "__metadata__", ())) if isinstance(mark, str)), key)
        for key, hint in hints.items()
        if key not in ("return", "notes", "charts")
    }


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
