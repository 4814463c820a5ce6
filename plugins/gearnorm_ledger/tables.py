"""The ledger's tables. Rows are only ever added: the database itself refuses to change or delete one.

Times are local, in ISO 8601. An id is given under the ledger's lock, so ids rise in the order of recording.
"""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Integer, LargeBinary, MetaData, Table, Text

# The last step in ``migrations/versions``, and the table in which Alembic keeps it.
REVISION = "0001"
VERSION_TABLE = "gearnorm_version"

metadata = MetaData()

# A unit is one drive's serial. `unit` is that serial in lower case, without leading zeros. Its attempts are in the
# order of `counts_at`, which `precedence.py` explains. `result` and `plan` are checksums of stored files.
attempts = Table(
    "gearnorm_attempts",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("drive", Text, nullable=False),
    Column("unit", Text, nullable=False),
    Column("serial", Text, nullable=False),
    Column("tested_at", Text, nullable=False),
    Column("counts_at", Text, nullable=False),
    Column("recorded_at", Text, nullable=False),
    Column("stand", Text),
    Column("operator", Text),
    Column("batch", Text),
    Column("verdict", Text),
    Column("standards", JSON, nullable=False),
    Column("result", Text, nullable=False),
    Column("plan", Text, nullable=False),
    Column("limits_checksum", Text, nullable=False),
    Column("records", JSON, nullable=False),
    Column("doubts", JSON, nullable=False),
    Column("requirements", JSON, nullable=False),
    Column("figures", JSON, nullable=False),
    Column("causes", JSON, nullable=False),
    Index("gearnorm_attempts_by_unit", "unit", "counts_at", "id"),
    Index("gearnorm_attempts_by_time", "counts_at", "id"),
)

# A checksum of the numbers in each measured file, by which a copy under another serial is found.
readings = Table(
    "gearnorm_readings",
    metadata,
    Column("checksum", Text, primary_key=True),
    Column("attempt_id", ForeignKey(attempts.c.id), primary_key=True),
)

# An attempt that was recorded before all of its data had come is voided with the id of the one that completes it.
voids = Table(
    "gearnorm_voids",
    metadata,
    Column("attempt_id", ForeignKey(attempts.c.id), primary_key=True),
    Column("voided_at", Text, nullable=False),
    Column("voided_by", Text),
    Column("reason", Text, nullable=False),
    Column("judge_again", Boolean, nullable=False),
    Column("completed_by", ForeignKey(attempts.c.id)),
)

# `particulars` are laid over those of the attempt's result.
certificates = Table(
    "gearnorm_certificates",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("number", Text, nullable=False, unique=True),
    Column("attempt_id", ForeignKey(attempts.c.id), nullable=False),
    Column("replaces", Text),
    Column("reason", Text),
    Column("particulars", JSON, nullable=False),
    Index("gearnorm_certificates_by_attempt", "attempt_id"),
)

# The checksum of each file that a certificate was written to.
copies = Table(
    "gearnorm_copies",
    metadata,
    Column("checksum", Text, primary_key=True),
    Column("certificate_id", ForeignKey(certificates.c.id), primary_key=True),
)

# Each file once, under its SHA-256, in parts that are compressed with zlib.
files = Table(
    "gearnorm_files",
    metadata,
    Column("checksum", Text, primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
