"""Whether some data is an attempt that the ledger has, or completes one, or is new."""

from collections.abc import Collection, Sequence

from gearnorm import Attempt
from gearnorm_ledger.attempts import ERROR, Recorded, stands
from gearnorm_ledger.contents import Record, parts_of, records_in
from gearnorm_ledger.stored_files import checksum_of_file


def same_attempt(attempt: Attempt, records: Sequence[Record], rows: Sequence[Recorded]) -> Recorded | None:
    """Among a serial's `rows`, the one that has all of this data. One that stands comes before one that was voided.

    A file or a row that serves all of a unit's attempts may have changed since, which concerns only the last.
    """
    rows = [row for row in rows if row.verdict != ERROR and not row.judge_again]
    own = [record for record in records if record.own or not (record.carried or attempt.is_retested)]
    # Figures that were changed, and then changed back, are a new attempt each time.
    distinctive = parts_of([record for record in own if record.own or not record.may_recur])
    alike = [row for row in rows if distinctive <= parts_of(records_in(row))]
    if distinctive != parts_of(own):
        names = {record.name for record in own}
        of_these_files = [row for row in alike if names <= {record.name for record in records_in(row)}]
        alike = sorted(of_these_files, key=lambda row: row.id)[-1:] or alike
    same = [row for row in alike if parts_of(own) <= parts_of(records_in(row))]
    return max(same, key=lambda row: (stands(row), row.id), default=None)


def is_completed_by(row: Recorded, attempt: Attempt, records: Sequence[Record]) -> bool:
    """Whether the attempt has all of an earlier one's data, with more tests or figures, or with a longer file."""
    files = {record.name: name for name, record in zip(attempt.data, records, strict=False) if record.size}
    parts = parts_of([record for record in records if not record.carried])

    def is_within(earlier: Record) -> bool:
        if earlier.carried or earlier.parts <= parts:
            return True
        return earlier.name in files and checksum_of_file(files[earlier.name], earlier.size) == earlier.checksum

    is_the_same = parts_of(records_in(row)) == parts_of(records)
    return row.verdict != ERROR and not is_the_same and all(map(is_within, records_in(row)))


def is_saved_again(row: Recorded, records: Sequence[Record], with_its_readings: Collection[int]) -> bool:
    """Whether these records differ from the attempt's only in those, by place, that have its very numbers."""
    others = [record for place, record in enumerate(records) if place not in with_its_readings]
    names = [record.name for record in records_in(row)]
    return names == [record.name for record in records] and parts_of(others) <= parts_of(records_in(row))
