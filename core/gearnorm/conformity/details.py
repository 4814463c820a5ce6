"""Who tested what, when and for whom: the particulars that ISO/IEC 17025 7.8 asks of a report."""

import datetime
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from gearnorm.base.errors import InputError
from gearnorm.base.flags import Flag
from gearnorm.base.models import Date, Model, validate
from gearnorm.base.option_names import Option
from gearnorm.base.output import SERIAL, PathLike
from gearnorm.base.times import closer_time, iso_date, iso_time
from gearnorm.base.yamlfile import UserData, read_yaml


def _iso_period(text: str) -> str:
    """One date, or the first and the last, which ISO 8601 joins with a slash."""
    whole = r"(\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4})"
    ends = re.fullmatch(rf"{whole}\s*(?:to|/|\.\.|[-–—])\s*{whole}", text)
    if not ends:
        return iso_date(text)
    first, last = map(iso_date, ends.groups())
    if first > last:
        raise ValueError("give the first date before the last")
    return first if first == last else f"{first}/{last}"


def _iso_moment(text: str) -> str:
    if moment := iso_time(text):
        return moment
    raise ValueError("write a date and a time as 2026-12-21 08:30")


Text = Annotated[str, Field(max_length=2000)]
Moment = Annotated[str, BeforeValidator(lambda value: str(value).strip()), AfterValidator(_iso_moment)]
Period = Annotated[str, BeforeValidator(lambda value: str(value).strip()), AfterValidator(_iso_period)]


class Details(Model):
    """All are the user's own text. `date` is the report's date of issue."""

    report_number: Annotated[
        Text | None, Field(title="Report number"), Flag("The report's number. It may hold {serial}.", "TEXT")
    ] = None
    laboratory: Annotated[
        Text | None, Field(title="Laboratory"), Flag("The laboratory's name and address.", "TEXT")
    ] = None
    customer: Annotated[Text | None, Field(title="Customer"), Flag("The customer's name and contact.", "TEXT")] = None
    item: Annotated[Text | None, Field(title="Item"), Flag("What was tested, and its state.", "TEXT")] = None
    serial: Annotated[Text | None, Field(title="Serial number"), Flag("The unit's serial number.", "TEXT")] = None
    received_on: Annotated[
        Date | None, Field(title="Date received"), Flag("When the item came, as 2026-12-21.", "DATE")
    ] = None
    sampling: Annotated[Text | None, Field(title="Sampling"), Flag("How the item was sampled.", "TEXT")] = None
    tested_on: Annotated[
        Period | None, Field(title="Date of test"), Flag("When it was tested: a date, or FIRST/LAST.", "DATE")
    ] = None
    place: Annotated[
        Text | None, Field(title="Place of test"), Flag("Where it was tested, if not at the laboratory.", "TEXT")
    ] = None
    date: Annotated[Date | None, Field(title="Date of issue"), Flag("The date of issue.  [default: today]", "DATE")] = (
        None
    )
    method: Annotated[Text | None, Field(title="Method"), Flag("The laboratory's own procedure.", "TEXT")] = None
    environment: Annotated[
        Text | None, Field(title="Environment"), Flag("Temperature, lubricant and the like.", "TEXT")
    ] = None
    departures: Annotated[
        Text | None, Field(title="Departures from the method"), Flag("Departures from the method.", "TEXT")
    ] = None
    outside_providers: Annotated[
        Text | None,
        Field(title="Results from outside providers"),
        Flag("Which results came from outside providers.", "TEXT"),
    ] = None
    tested_by: Annotated[Text | None, Field(title="Tested by"), Flag("Who ran the test.", "TEXT")] = None
    authorised_by: Annotated[Text | None, Field(title="Authorised by"), Flag("Who authorises the report.", "TEXT")] = (
        None
    )
    batch: Annotated[Text | None, Field(title="Batch"), Flag("The batch that the unit belongs to.", "TEXT")] = None
    test_stand: Annotated[
        Text | None, Field(title="Test stand"), Flag("The stand, if its stand file does not name it.", "TEXT")
    ] = None
    tested_at: Annotated[
        Moment | None, Field(title="Time of test"), Flag("When the test ended, as 2026-12-21T08:30.", "TIME")
    ] = None

    def changed(self, particulars: Mapping[str, str]) -> "Details":
        """With these in place of its own. A time of test gives the date of test too, unless that holds it."""
        changes = dict(particulars)
        if day := changes.get("tested_at", "")[:10]:
            days = changes.get("tested_on", "").split("/")
            changes["tested_on"] = changes["tested_on"] if days[0] <= day <= days[-1] else day
        return self.model_copy(update=changes)

    def or_else(self, particulars: Mapping[str, str]) -> "Details":
        """With these where it has none of its own. A time on another day than its date of test is not taken."""
        changes = {key: text for key, text in particulars.items() if getattr(self, key) is None}
        if self.tested_at and "tested_at" in particulars:
            changes["tested_at"] = closer_time(self.tested_at, particulars["tested_at"]) or ""
        if self.tested_on and "tested_at" in changes:
            days = self.tested_on.split("/")
            changes["tested_on"] = self.tested_on
            if not days[0] <= changes["tested_at"][:10] <= days[-1]:
                del changes["tested_at"]
        return self.changed(changes) if changes else self

    def numbered(self, serial: str | None) -> "Details":
        """With this in its report's number, where that has ``{serial}``."""
        if not (serial and self.report_number):
            return self
        return self.changed({"report_number": self.report_number.replace(SERIAL, serial)})


DetailsLike = Mapping[str, Any] | PathLike | None


def split_particulars(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The particulars among a function's keywords, and the rest of them."""
    particulars = {key: value for key, value in keywords.items() if key in Details.model_fields}
    rest = {key: value for key, value in keywords.items() if key not in particulars}
    return particulars, rest


def load_details(details: DetailsLike, typed: Mapping[str, Any]) -> Details:
    """A details file or mapping, with single particulars laid over it. The date is today's unless one is given."""
    if details is None or isinstance(details, Mapping):
        source = UserData(dict(details or {}), "the details")
    else:
        source = read_yaml(Path(details), as_typed=True)
    given = {key: value for key, value in typed.items() if value is not None}
    saved = validate(Details, source.data, source)
    overrides = validate(Details, given, UserData(given, "option"))
    merged = saved.model_copy(update=overrides.model_dump(exclude_none=True))
    if merged.tested_at:
        merged = merged.changed({"tested_at": merged.tested_at, "tested_on": merged.tested_on or ""})
    return merged if merged.date else merged.model_copy(update={"date": _today()})


def _today() -> str:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.date.today().isoformat()
    if not re.fullmatch(r"[0-9]{1,11}", epoch):
        raise InputError("SOURCE_DATE_EPOCH is not a number of seconds. Mend it, or give {date}.", date=Option("date"))
    return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date().isoformat()
