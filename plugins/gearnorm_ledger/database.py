"""Open a ledger, which is an SQLite file or a PostgreSQL database, and read or write it in transactions.

Whoever writes holds one lock on the whole ledger. So what a writer has looked up stays true until it commits, and two
stations can neither double an attempt nor take the same certificate number.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from sqlalchemy import URL, Connection, Table, create_engine, func, inspect, make_url, select, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from gearnorm import InputError
from gearnorm_ledger.tables import REVISION, VERSION_TABLE

LedgerName = str | os.PathLike[str]

WAIT_SECONDS = 10
# Any number will do as the key of PostgreSQL's lock, as long as every station uses the same.
LOCK_KEY = 1328_2026
MIGRATIONS = Path(__file__).with_name("migrations")


class Unavailable(InputError):
    """The ledger is locked, or cannot be reached. It may be tried again."""


class Ledger:
    """Use it in a ``with`` block. With `create`, a ledger that does not exist yet is made.

    `name` is for messages, and hides any password. `paths` has the ledger's file, which no report may overwrite.
    """

    def __init__(self, ledger: LedgerName, create: bool = False) -> None:
        url = _url_of(os.fspath(ledger))
        self.is_file = url.get_backend_name() == "sqlite"
        self.name = str(url.database) if self.is_file else url.set(query={}).render_as_string(hide_password=True)
        self.paths = [self.name] if self.is_file else []
        self._creates = create
        if self.is_file:
            _refuse_missing_file(Path(self.name), create)
        # SQLite's driver is told to leave transactions alone, so that `writing` can begin its own with the lock.
        settings: dict[str, Any] = {"timeout": WAIT_SECONDS, "isolation_level": None}
        if not self.is_file:
            settings = {"connect_timeout": WAIT_SECONDS, "tcp_user_timeout": 3000 * WAIT_SECONDS}
        try:
            self._engine = create_engine(url, connect_args=settings, pool_pre_ping=not self.is_file)
        except ImportError:
            raise InputError(
                'PostgreSQL needs its driver. Install it with: pip install "gearnorm[postgresql]"'
            ) from None

    def __enter__(self) -> Self:
        try:
            self._bring_up_to_date()
        except BaseException:
            self._engine.dispose()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """All that is read inside is of one moment. Keep it short, since SQLite's writers wait for it."""
        begin = ["BEGIN"] if self.is_file else ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"]
        with self._transaction(begin) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All that is added inside is kept, or none of it."""
        begin = ["BEGIN IMMEDIATE"]
        if not self.is_file:
            begin = [
                f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'",
                # A station that loses its network must not keep the others waiting.
                f"SET LOCAL idle_in_transaction_session_timeout = '{6 * WAIT_SECONDS}s'",
                f"SELECT pg_advisory_xact_lock({LOCK_KEY})",
            ]
        with self._transaction(begin) as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: list[str]) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                for statement in begin:
                    connection.exec_driver_sql(statement)
                yield connection
        except DBAPIError as error:
            raise self._explained(error) from error

    def _explained(self, error: DBAPIError) -> InputError:
        cause = str(error.orig).strip().partition("\n")[0]
        code = getattr(error.orig, "sqlite_errorname", None) or getattr(error.orig, "sqlstate", None) or ""
        if code == "SQLITE_NOTADB":
            return self._not_a_ledger()
        if code.startswith("SQLITE_CORRUPT"):
            return InputError(f"{self.name}: the ledger is damaged ({cause}). Keep it, and go back to a backup.")
        if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", "55P03")):
            return Unavailable(f"{self.name}: the ledger is locked. Close the program that holds it, and run again.")
        return Unavailable(
            f"{self.name}: the ledger cannot be used ({cause}). What was recorded is kept; mend that, and run again."
        )

    def _not_a_ledger(self) -> InputError:
        return InputError(f"{self.name}: this is not a ledger. Name one, or start one by assessing units into it.")

    def _bring_up_to_date(self) -> None:
        with self.reading() as connection:
            revision = self._revision(connection)
        if revision == REVISION:
            return
        from alembic import command
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        known = {step.revision for step in ScriptDirectory.from_config(config).walk_revisions()}
        if revision is not None and revision not in known:
            raise InputError(f"{self.name}: this ledger is of a newer gearnorm (format {revision}). Upgrade gearnorm.")
        with self.writing() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")

    def _revision(self, connection: Connection) -> str | None:
        """None for a ledger that is yet to be made. A server's database may hold other tables, and a file may not."""
        tables = inspect(connection).get_table_names()
        if VERSION_TABLE in tables:
            return str(connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}")))
        if not self._creates or (tables and self.is_file):
            raise self._not_a_ledger()
        return None


def _url_of(name: str) -> URL:
    if "://" not in name:
        return URL.create("sqlite", database=name)
    try:
        url = make_url(name)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite":
        return URL.create("sqlite", database=url.database)
    raise InputError("the ledger's address is not understood. Give a file, or postgresql://USER@HOST/DATABASE.")


def _refuse_missing_file(path: Path, create: bool) -> None:
    if path.is_dir() or path.name in ("None", ":memory:"):
        raise InputError(f"{path}: this cannot hold a ledger. Name a file, such as line.db.")
    if not (path.exists() or create):
        raise InputError(f"{path}: there is no such ledger. Check the name, or start one by assessing units into it.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist. Create it first.")


def next_id(connection: Connection, table: Table) -> int:
    """Only a writer may ask."""
    return int(connection.scalar(select(func.max(table.c.id))) or 0) + 1
