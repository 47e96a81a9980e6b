"""Excel workbooks as rows of text, and the cells that a spreadsheet has changed from text."""

import datetime
import re
import unicodedata
import warnings
from pathlib import Path
from typing import Any, NamedTuple

from slfcorpus.errors import FormatError
from slfcorpus.store.spreadsheet import Row

DATE, ERROR = "a date or time", "an error"
FRACTION, TRUTH, FORMULA = "a number", "a truth value", "a formula"
RETYPE = "Format the column as Text, and type the cell again."

_ERRORS = ("#NAME?", "#REF!", "#VALUE!", "#ERROR!")
_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
# How Excel shows, and so saves in CSV, the date that it makes of `1-2` or `mar-3`.
_SHOWN_DATE = re.compile(rf"\d\d?-{_MONTH}(-\d\d)?|{_MONTH}-\d\d")
# Typing `-ku` or `=la` makes a formula.
_AFFIX = re.compile(r"=(?=[-+])")


class Worksheet(NamedTuple):
    """A worksheet's name, and its rows that are not empty, all of one length."""

    name: str
    rows: list[Row]


class _Converted(str):
    """The text of a cell that holds `kind`, and no text."""

    kind = ""


def converted(cell: str) -> str | None:
    """Return what a spreadsheet seems to have made of the text typed into a cell, or None."""
    if isinstance(cell, _Converted):
        return cell.kind
    if cell in _ERRORS:
        return ERROR
    return DATE if _SHOWN_DATE.fullmatch(cell) else None


def read_workbook(path: Path) -> list[Worksheet]:
    """Return the worksheets that are not empty. A formula gives its result, if it has one."""
    formulas = _load(path, results=False)
    has_formulas = any(cell.data_type == "f" for each in formulas for cell in _cells(each))
    results = _load(path, results=True) if has_formulas else formulas
    sheets = [Worksheet(a.title, _rows(a, b)) for a, b in zip(formulas, results, strict=True)]
    if not any(sheet.rows for sheet in sheets):
        raise FormatError(
            "the workbook is empty", str(path), None, "Check that it is the right file."
        )
    return [sheet for sheet in sheets if sheet.rows]


def _load(path: Path, results: bool) -> list[Any]:
    from openpyxl import load_workbook

    # Given a name, openpyxl would go by its extension.
    with open(path, "rb") as file, warnings.catch_warnings(action="ignore"):
        try:
            return list(load_workbook(file, data_only=results, keep_links=False).worksheets)
        except Exception as error:  # openpyxl meets a damaged file with any kind of exception
            message = f"cannot read this workbook ({type(error).__name__}: {error})"
            remedy = "Open it, and save it again as .xlsx or CSV."
            raise FormatError(message, str(path), None, remedy) from None


def _cells(sheet: Any) -> list[Any]:
    # `iter_rows` would make every cell up to the last that was ever formatted.
    return [cell for cell in sheet._cells.values() if cell.value is not None]


def _rows(sheet: Any, results: Any) -> list[Row]:
    rows: dict[int, dict[int, str]] = {}
    for cell in _cells(sheet):
        if text := _text(cell, results.cell(cell.row, cell.column)):
            rows.setdefault(cell.row, {})[cell.column] = text
    # A cell that is merged over several rows speaks for each of them.
    for merged in sheet.merged_cells.ranges:
        if text := rows.get(merged.min_row, {}).get(merged.min_col, ""):
            for number in rows.keys() & range(merged.min_row, merged.max_row + 1):
                rows[number][merged.min_col] = text
    columns = sorted({column for row in rows.values() for column in row})
    return [(number, [rows[number].get(each, "") for each in columns]) for number in sorted(rows)]


def _text(cell: Any, result: Any) -> str:
    from openpyxl.utils.escape import unescape

    value = result.value
    if cell.data_type == "f" and (result.data_type == "e" or value is None):
        # An empty string is a result too.
        if value is None and result.data_type in ("s", "str"):
            return ""
        formula = str(getattr(cell.value, "text", cell.value))
        return _marked(formula[1:] if _AFFIX.match(formula) else formula, FORMULA)
    if isinstance(value, bool):
        return _marked(str(value).upper(), TRUTH)
    if isinstance(value, int | float):
        return _number(value, result.number_format)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _marked(str(value).removesuffix(" 00:00:00"), DATE)
    text = re.sub(r"\r\n?", "\n", unescape(str(value)))
    return _composed(text.encode(errors="replace").decode()).strip()


def _number(value: float, format: str) -> str:
    """Return a number with the zeros that its format shows, as in `007` and `1.10`."""
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?", format):
        shown = f"{value:0{len(format)}.{len(zeros[2] or '')}f}"
        if float(shown) == value:
            return shown
    text = f"{value:.15g}"
    return text if text.removeprefix("-").isdigit() else _marked(text, FRACTION)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _marked(text: str, kind: str) -> str:
    cell = _Converted(_composed(text))
    cell.kind = kind
    return cell
