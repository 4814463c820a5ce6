"""The first tables, each with a trigger that refuses to change or delete a row."""

from alembic import op
from sqlalchemy import JSON, Boolean, Column, ForeignKey, Integer, LargeBinary, Text

revision = "0001"
down_revision = None

ATTEMPT = "gearnorm_attempts.id"
REFUSAL = "a ledger is never changed; void the attempt instead"


def upgrade() -> None:
    op.create_table(
        "gearnorm_attempts",
        Column("id", Integer, primary_key=True, autoincrement=False),
        *(
            Column(name, Text, nullable=False)
            for name in ("drive", "unit", "serial", "tested_at", "counts_at", "recorded_at")
        ),
        *(Column(name, Text) for name in ("stand", "operator", "batch", "verdict")),
        Column("standards", JSON, nullable=False),
        *(Column(name, Text, nullable=False) for name in ("result", "plan", "limits_checksum")),
        *(Column(name, JSON, nullable=False) for name in ("records", "doubts", "requirements", "figures", "causes")),
    )
    op.create_index("gearnorm_attempts_by_unit", "gearnorm_attempts", ["unit", "counts_at", "id"])
    op.create_index("gearnorm_attempts_by_time", "gearnorm_attempts", ["counts_at", "id"])
    op.create_table(
        "gearnorm_readings",
        Column("checksum", Text, primary_key=True),
        Column("attempt_id", Integer, ForeignKey(ATTEMPT), primary_key=True),
    )
    op.create_table(
        "gearnorm_voids",
        Column("attempt_id", Integer, ForeignKey(ATTEMPT), primary_key=True),
        Column("voided_at", Text, nullable=False),
        Column("voided_by", Text),
        Column("reason", Text, nullable=False),
        Column("judge_again", Boolean, nullable=False),
        Column("completed_by", Integer, ForeignKey(ATTEMPT)),
    )
    op.create_table(
        "gearnorm_certificates",
        Column("id", Integer, primary_key=True, autoincrement=False),
        Column("number", Text, nullable=False, unique=True),
        Column("attempt_id", Integer, ForeignKey(ATTEMPT), nullable=False),
        Column("replaces", Text),
        Column("reason", Text),
        Column("particulars", JSON, nullable=False),
    )
    op.create_index("gearnorm_certificates_by_attempt", "gearnorm_certificates", ["attempt_id"])
    op.create_table(
        "gearnorm_copies",
        Column("checksum", Text, primary_key=True),
        Column("certificate_id", Integer, ForeignKey("gearnorm_certificates.id"), primary_key=True),
    )
    op.create_table(
        "gearnorm_files",
        Column("checksum", Text, primary_key=True),
        Column("part", Integer, primary_key=True),
        Column("content", LargeBinary, nullable=False),
    )
    _refuse_changes(
        [f"gearnorm_{name}" for name in ("attempts", "readings", "voids", "certificates", "copies", "files")]
    )


def _refuse_changes(tables: list[str]) -> None:
    if op.get_bind().dialect.name == "sqlite":
        for table in tables:
            for change in ("update", "delete"):
                op.execute(
                    f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
                )
        return
    op.execute(
        f"CREATE FUNCTION gearnorm_refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE '{REFUSAL}'; END $$"
    )
    for table in tables:
        op.execute(
            f"CREATE TRIGGER {table}_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION gearnorm_refuse()"
        )
