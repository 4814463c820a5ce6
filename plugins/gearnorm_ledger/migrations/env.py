"""Run the steps on the connection that the ledger has opened and locked."""

from alembic import context

from gearnorm_ledger.tables import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
