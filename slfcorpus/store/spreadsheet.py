"""CSV and TSV as spreadsheets read and save them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import TextIO

from slfcorpus.errors import FormatError

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SEPARATORS = "\t,;"

Row = tuple[int, list[str]]


def write_rows(file: TextIO, rows: Iterable[Sequence[str | float]], tabs: bool) -> None:
    """Write rows as CSV, or with `tabs` as TSV.

    A cell such as `-ku` or `=la` gets a leading `'`, or a spreadsheet would run it as a formula.
    """
    writer = csv.writer(file, "excel-tab" if tabs else "excel", lineterminator="\n")
    writer.writerows(
        ["'" + c if isinstance(c, str) and _FORMULA.match(c) else c for c in row] for row in rows
    )


def read_rows(text: str, file: str, is_start: Callable[[list[str]], bool]) -> list[Row]:
    """Return the non-empty rows with their line numbers, from the first that `is_start` accepts.

    The separator (tab, comma or semicolon) is the one that gives that first row the most cells.
    """
    best: list[Row] = []
    failure = None
    for separator in _SEPARATORS:
        rows, error = _rows(text, file, separator)
        start = next((i for i, (_, cells) in enumerate(rows) if is_start(cells)), None)
        if start is not None and (not best or len(rows[start][1]) > len(best[0][1])):
            best, failure = rows[start:], error
    if failure:
        raise failure
    return best


def _rows(text: str, file: str, separator: str) -> tuple[list[Row], FormatError | None]:
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                rows.append((line, [_unguarded(cell.strip()) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error:
        remedy = 'Put the whole cell in quotes, and write each " within it twice.'
        return rows, FormatError("a cell's quotation marks do not pair", file, line, remedy)
    return rows, None


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
