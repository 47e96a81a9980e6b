"""Numbered examples for Word: tables without borders, a word to a column."""

import re
import unicodedata
from collections.abc import Iterator
from html import escape
from io import BytesIO
from itertools import count
from typing import TYPE_CHECKING

from slfcorpus.formats.extras import require
from slfcorpus.formats.papers import Column, Example, Run, Runs, one_line, sections
from slfcorpus.interlinear.model import Text

if TYPE_CHECKING:
    from docx.document import Document

_FONT, _POINTS = "Times New Roman", 11
# In twentieths of a point. The whole fits between the usual margins of A4 and of Letter.
_NUMBER_WIDTH, _LINE_WIDTH, _GAP = 800, 7800, 160
# These, and all scripts but Latin, Greek and Cyrillic, may be as wide as they are high.
_WIDE = re.compile("[MW@%…—]|[^\0-\u052f\u1d00-\u206f]")
_NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_FORM, _GLOSS, _TRANSLATION = "ExampleForm", "ExampleGloss", "ExampleTranslation"
_NUMBER, _WRAP, _END = "ExampleNumber", "ExampleWrap", "ExampleEnd"


def write(text: Text, left_out: set[str]) -> bytes:
    require("docx")
    from docx.oxml.parser import parse_xml

    document = _document(one_line(text.title or ""))
    section = document.element.body[-1]
    numbers = count(1)
    for title, examples in sections(text, left_out):
        if title:
            document.add_heading(title)
        # Word's XML is written directly, since python-docx takes a millisecond for each cell.
        for example in examples:
            blocks = "".join(_tables(example, next(numbers)))
            for block in list(parse_xml(f'<w:body xmlns:w="{_NAMESPACE}">{blocks}</w:body>')):
                section.addprevious(block)
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _document(title: str) -> "Document":
    """An empty document with a style for each kind of line."""
    import docx
    from docx.enum.style import WD_STYLE_TYPE
    from docx.shared import Pt

    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title[:255], "", ""
    for name in (_NUMBER, _FORM, _GLOSS, _TRANSLATION, _WRAP, _END):
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.font.name, style.font.size = _FONT, Pt(3 if name == _WRAP else _POINTS)
        style.font.italic = name == _FORM
        style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(0), 1
        style.paragraph_format.keep_with_next = name not in (_TRANSLATION, _END)
    return document


def _width(runs: Runs) -> int:
    """Return a generous estimate of the width in twentieths of a point, without font metrics."""
    ems = sum(
        _ems(char, run.small_caps) * (1.08 if run.bold else 1) for run in runs for char in run.text
    )
    return round(ems * _POINTS * 20)


def _ems(char: str, small_caps: bool) -> float:
    if unicodedata.combining(char):
        return 0
    if _WIDE.match(char):
        return 1
    if char in "mwæœ" or char.isupper():
        return 0.8
    if small_caps or not char.isascii():
        return 0.62
    return 0.36 if char in "fijlrt.,:;!'-()[] " else 0.57


def _lines(columns: list[Column]) -> Iterator[tuple[list[Column], list[int]]]:
    """The columns that fit on each line, and their widths. The last takes the rest of the line."""
    line: list[Column] = []
    widths: list[int] = []
    for column in columns:
        width = max(map(_width, column)) + _GAP
        if line and sum(widths) + width > _LINE_WIDTH:
            yield line, [*widths[:-1], _LINE_WIDTH - sum(widths[:-1])]
            line, widths = [], []
        line.append(column)
        widths.append(width)
    yield line, [*widths[:-1], _LINE_WIDTH - sum(widths[:-1])]


def _tables(example: Example, number: int) -> Iterator[str]:
    """Yield the XML of one table per line, since Word's rows do not wrap.

    A paragraph after each keeps the tables apart.
    """
    lines = list(_lines(example.columns))
    last = " ".join(filter(None, [example.translation, example.source]))
    for index, (columns, widths) in enumerate(lines):
        rows, is_last = [], index == len(lines) - 1
        if example.text and not index:
            rows.append(_cell(_FORM, _runs(example.text), _LINE_WIDTH, len(widths)))
        for style, cells in zip((_FORM, _GLOSS), zip(*columns, strict=True), strict=False):
            pairs = zip(cells, widths, strict=True)
            rows.append("".join(_cell(style, _runs(cell), width) for cell, width in pairs))
        if last and is_last:
            rows.append(_cell(_TRANSLATION, _runs([Run(last)]), _LINE_WIDTH, len(widths)))
        yield _table(rows, widths, "" if index else _number(number))
        yield _paragraph(_END if is_last else _WRAP, "")


def _table(rows: list[str], widths: list[int], label: str) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in [_NUMBER_WIDTH, *widths])
    body = "".join(
        f"<w:tr>{_cell(_NUMBER, '' if index else label, _NUMBER_WIDTH)}{row}</w:tr>"
        for index, row in enumerate(rows)
    )
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{_NUMBER_WIDTH + _LINE_WIDTH}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="0" w:type="dxa"/>'
        '<w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"
    )


def _cell(style: str, content: str, width: int, span: int = 1) -> str:
    spanned = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
    properties = f'<w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{spanned}</w:tcPr>'
    return f"<w:tc>{properties}{_paragraph(style, content)}</w:tc>"


def _paragraph(style: str, content: str) -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{content}</w:p>'


def _runs(runs: Runs) -> str:
    return "".join(
        f"<w:r><w:rPr>{'<w:b/>' * run.bold}{'<w:smallCaps/>' * run.small_caps}</w:rPr>"
        f'<w:t xml:space="preserve">{escape(run.text, quote=False)}</w:t></w:r>'
        for run in runs
    )


def _number(number: int) -> str:
    """Return an example's number as a field, so that Word can renumber it in a paper."""
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    code = "<w:r><w:instrText>SEQ Example</w:instrText></w:r>"
    field = mark("begin") + code + mark("separate") + _runs([Run(str(number))]) + mark("end")
    return _runs([Run("(")]) + field + _runs([Run(")")])
