"""Alembic runs this file. The connection, and its transaction, come from `upgrade`."""

from alembic import context

from records.storage.schema import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
context.run_migrations()
