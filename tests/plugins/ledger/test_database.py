import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

import gearnorm
from gearnorm_ledger import database, stored_files, tables
from gearnorm_ledger.database import Ledger
from simulated_line import BAD

RELEASED = Path(__file__).parents[2] / "released" / "ledger-0001"


def test_the_migrations_give_the_tables_that_the_code_uses(any_line):
    with Ledger(any_line.ledger, create=True) as ledger, ledger.reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": tables.VERSION_TABLE})
        assert compare_metadata(context, tables.metadata) == []
        assert context.get_current_revision() == tables.REVISION


@pytest.mark.parametrize("change", ["UPDATE gearnorm_attempts SET verdict = 'pass'", "DELETE FROM gearnorm_files"])
def test_the_database_refuses_any_change(any_line, change):
    any_line.curve("1", "20261201", BAD)
    any_line.assess()
    refusal = pytest.raises(gearnorm.InputError, match="never changed")
    with Ledger(any_line.ledger) as ledger, refusal, ledger.writing() as connection:
        connection.execute(text(change))
    assert gearnorm.recall(any_line.ledger, serial="1").verdict == "fail"


def test_what_is_no_ledger_is_refused_and_left_as_it_is(line, cli, write, tmp_path):
    line.curve("1", "20261201")
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE orders (id)")
    for path in (write("notes.txt", "some notes\n" * 100), tmp_path / "other.db"):
        content = path.read_bytes()
        cli("assess", line.plan, "--ledger", path).refused("not a ledger")
        assert path.read_bytes() == content
    cli("history", "absent.db").refused("no such ledger")
    cli("history", "mysql://somewhere/line").refused("not understood")
    assert not (tmp_path / "absent.db").exists()


def test_a_newer_ledger_is_refused(any_line, cli):
    with Ledger(any_line.ledger, create=True) as ledger, ledger.writing() as connection:
        connection.execute(text("UPDATE gearnorm_version SET version_num = '9999'"))
    cli("history", any_line.ledger).refused("newer")


def test_a_locked_ledger_says_so_and_loses_nothing(any_line, cli, monkeypatch):
    any_line.curve("1", "20261201")
    with Ledger(any_line.ledger, create=True) as ledger, ledger.writing():
        monkeypatch.setattr(database, "WAIT_SECONDS", 1)
        cli("assess", any_line.plan, "--ledger", any_line.ledger).refused("locked")
    any_line.assess()
    assert any_line.attempts() == [("1", 1, "pass")]


def test_a_server_that_is_not_there_is_named_without_its_password(cli, tmp_path):
    outcome = cli("history", f"postgresql://station:secret@/line?host={tmp_path}")
    outcome.refused("cannot be used")
    assert "secret" not in outcome.err


def test_a_connection_that_is_lost_while_recording_leaves_no_part_of_the_attempt(line, postgresql, monkeypatch):
    line.ledger = postgresql
    line.curve("1", "20261201")

    def lose_it(connection, table):
        connection.execute(text("SELECT pg_terminate_backend(pg_backend_pid())"))

    with monkeypatch.context() as patch, pytest.raises(gearnorm.InputError, match="cannot be used"):
        patch.setattr("gearnorm_ledger.recording.next_id", lose_it)
        line.assess()
    assert line.attempts() == []
    line.assess()
    assert line.attempts() == [("1", 1, "pass")]


def test_no_report_overwrites_the_ledger(line, cli, tmp_path):
    line.ledger = tmp_path / "line.json"
    line.curve("1", "20261201")
    cli("assess", line.plan, "--ledger", line.ledger, "-o", line.ledger).refused("input")
    cli("trend", line.ledger, "-o", line.ledger).refused("input")
    assert line.attempts() == [("1", 1, "pass")]


def test_a_backup_is_a_whole_ledger_on_either_database(any_line, tmp_path, monkeypatch):
    monkeypatch.setattr(stored_files, "PART_BYTES", 1000)
    line = any_line
    record = line.curve("1", "20261201")
    line.curve("2", "20261201")
    line.assess()
    gearnorm.certificate(line.ledger, serial="1")
    gearnorm.void(line.ledger, serial="2", attempt=1, reason="dropped")
    assert gearnorm.backup(line.ledger, tmp_path / "copy.db") == 2
    assert gearnorm.history(tmp_path / "copy.db").to_dict() == gearnorm.history(line.ledger).to_dict()
    gearnorm.recall(tmp_path / "copy.db", serial="1", files=tmp_path / "out")
    assert (tmp_path / "out/records" / record.name).read_bytes() == record.read_bytes()
    with pytest.raises(gearnorm.InputError, match="exists"):
        gearnorm.backup(line.ledger, tmp_path / "copy.db")


def test_a_line_moves_from_a_file_to_a_server(line, postgresql):
    line.curve("1", "20261201")
    line.assess()
    gearnorm.backup(line.ledger, postgresql)
    line.ledger = postgresql
    line.curve("2", "20261202")
    line.assess()
    assert line.attempts() == [("1", 1, "pass"), ("2", 1, "pass")]


def test_the_released_ledger_opens_whole(tmp_path):
    ledger = shutil.copy(RELEASED / "line.db", tmp_path)
    found = gearnorm.history(ledger)
    assert [(one.serial, one.attempt, one.verdict, one.certificate) for one in found.attempts] == [
        ("1", 1, "fail", "C-000001"),
        ("2", 1, "pass", None),
        ("1", 2, "pass", "C-000002"),
    ]
    assert [(one.serial, one.reason) for one in found.voided] == [("3", "wrong unit")]
    assert gearnorm.recall(ledger, serial="1", attempt=1).indicator("kinematic_error").value == pytest.approx(80, 0.01)
    [issued] = gearnorm.certificate(ledger, tmp_path / "1.html", serial="1").certificates
    assert (issued.new, issued.replaces) == (False, "C-000001")
    assert gearnorm.trend(ledger).units == 2
    changes = gearnorm.rejudge(ledger, standard=RELEASED / "revised.yaml").changes
    assert [(one.serial, one.after) for one in changes] == [("2", "fail")]
