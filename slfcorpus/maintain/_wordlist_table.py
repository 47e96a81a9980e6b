"""The rows of a word list, from CSV, TSV or a workbook."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from slfcorpus.corpus.documents import ENTRY_KEYS
from slfcorpus.errors import FormatError, Problem
from slfcorpus.formats import _workbook
from slfcorpus.formats._opening import open_source
from slfcorpus.interlinear.keys import LAYOUT
from slfcorpus.store.spreadsheet import Row, _unguarded, read_rows


def read_table(
    path: Path,
    encoding: str | None,
    is_heading: Callable[[list[str]], bool],
    problems: list[Problem],
) -> list[Row]:
    """Return the rows from the heading on. Of a workbook, the first worksheet with one is read."""
    source = open_source(path, encoding, {}, (), problems)
    if not source.sheets:
        return read_rows(source.text, source.name, is_heading)
    found: list[Row] = []
    for sheet in source.sheets:
        start = next((i for i, (_, cells) in enumerate(sheet.rows) if is_heading(cells)), None)
        if start is None or found:
            remedy = "If it lists words too, save it as a file of its own, and import that."
            source.report("sheet-left-out", f"left out the worksheet '{sheet.name}'", None, remedy)
        else:
            found = [(line, list(map(_unguarded, cells))) for line, cells in sheet.rows[start:]]
    return found


def check_cells(row: Mapping[str, str], file: str, line: int) -> Iterator[Problem]:
    """Warn of cells that a spreadsheet may have changed, and refuse those whose text is lost."""
    for key, cell in row.items():
        if not (kind := _workbook.converted(cell)):
            continue
        is_text = key in ENTRY_KEYS or key == LAYOUT or key.startswith("g-")
        if kind == _workbook.ERROR or (kind == _workbook.DATE and is_text):
            remedy = "Type it again, with ' before a suffix, a clitic or what looks like a date."
            raise FormatError(f"a spreadsheet has turned a cell into {cell}", file, line, remedy)
        if is_text or kind == _workbook.FORMULA:
            message = f"a spreadsheet has made {kind} of a cell; read as '{cell}'"
            yield Problem("sheet-cell", "warning", message, file, line, _workbook.RETYPE)
