import os
import uuid

import pytest
from sqlalchemy import create_engine, make_url

from simulated_line import Line


@pytest.fixture
def postgresql():
    """The address of a new, empty database."""
    if not (server := os.environ.get("GEARNORM_TEST_POSTGRESQL")):
        pytest.skip("no PostgreSQL here: set GEARNORM_TEST_POSTGRESQL to a server's address, or use .ci/run")
    url, name = make_url(server), f"ledger_{uuid.uuid4().hex}"
    engine = create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture
def line(tmp_path):
    return Line(tmp_path / "line", tmp_path / "line.db")


@pytest.fixture(params=["sqlite", "postgresql"])
def any_line(request, tmp_path):
    """On each database in turn."""
    ledger = tmp_path / "line.db" if request.param == "sqlite" else request.getfixturevalue("postgresql")
    return Line(tmp_path / "line", ledger)
