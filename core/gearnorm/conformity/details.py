"""Who tested what, when and for whom: the particulars that ISO/IEC 17025 7.8 asks of a report."""

import datetime
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from gearnorm.base.errors import InputError
from gearnorm.base.models import Model, validate
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import UserData, read_yaml


def _iso_date(text: str) -> str:
    dotted = re.fullmatch(r"(\d\d)\.(\d\d)\.(\d{4})", text)
    try:
        return datetime.date.fromisoformat("-".join(dotted.groups()[::-1]) if dotted else text).isoformat()
    except ValueError:
        raise ValueError("write a date as 2026-12-21 or 21.12.2026") from None


def _iso_period(text: str) -> str:
    """One date, or the first and the last, which ISO 8601 joins with a slash."""
    whole = r"(\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4})"
    if not (ends := re.fullmatch(rf"{whole}\s*(?:to|/|\.\.|[-–—])\s*{whole}", text)):
        return _iso_date(text)
    first, last = map(_iso_date, ends.groups())
    if first > last:
        raise ValueError("give the first date before the last")
    return first if first == last else f"{first}/{last}"


Text = Annotated[str, Field(max_length=2000)]
Date = Annotated[str, BeforeValidator(lambda value: str(value).strip()), AfterValidator(_iso_date)]
Period = Annotated[str, BeforeValidator(lambda value: str(value).strip()), AfterValidator(_iso_period)]


class Details(Model):
    """All are the user's own text. `date` is the report's date of issue."""

    report_number: Text | None = Field(None, title="Report number")
    laboratory: Text | None = Field(None, title="Laboratory")
    customer: Text | None = Field(None, title="Customer")
    item: Text | None = Field(None, title="Item")
    serial: Text | None = Field(None, title="Serial number")
    received_on: Date | None = Field(None, title="Date received")
    sampling: Text | None = Field(None, title="Sampling")
    tested_on: Period | None = Field(None, title="Date of test")
    place: Text | None = Field(None, title="Place of test")
    date: Date | None = Field(None, title="Date of issue")
    method: Text | None = Field(None, title="Method")
    environment: Text | None = Field(None, title="Environment")
    departures: Text | None = Field(None, title="Departures from the method")
    outside_providers: Text | None = Field(None, title="Results from outside providers")
    tested_by: Text | None = Field(None, title="Tested by")
    authorised_by: Text | None = Field(None, title="Authorised by")


DetailsLike = Mapping[str, Any] | PathLike | None


def taken_from(options: dict[str, Any], details: DetailsLike) -> Details:
    """The particulars among a function's keywords, which are taken out of them, laid over a details file."""
    return load_details(details, {key: options.pop(key, None) for key in Details.model_fields})


def load_details(details: DetailsLike, typed: Mapping[str, Any]) -> Details:
    """A details file or mapping, with single particulars laid over it. The date is today's unless one is given."""
    if details is None or isinstance(details, Mapping):
        source = UserData(dict(details or {}), "the details")
    else:
        source = read_yaml(Path(details), as_typed=True)
    given = {key: value for key, value in typed.items() if value is not None}
    layers = validate(Details, source.data, source), validate(Details, given, UserData(given, "option"))
    merged = layers[0].model_copy(update=layers[1].model_dump(exclude_none=True))
    return merged if merged.date else merged.model_copy(update={"date": _today()})


def _today() -> str:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.date.today().isoformat()
    if not re.fullmatch(r"[0-9]{1,11}", epoch):
        raise InputError("SOURCE_DATE_EPOCH is not a number of seconds. Mend it, or give --date.")
    return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date().isoformat()
