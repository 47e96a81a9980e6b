"""Reading a sheet of examples, or each such worksheet of a workbook."""

import re
from collections import Counter
from dataclasses import replace

from slfcorpus.errors import FormatError
from slfcorpus.formats import _workbook
from slfcorpus.formats._sheet import names
from slfcorpus.formats._sheet._stacks import join_examples
from slfcorpus.formats._sheet.names import GLOSS, JUDGEMENT, MORPHS, SENTENCE, TRANSLATION
from slfcorpus.formats._sheet.roles import GUESS, with_roles
from slfcorpus.formats.cldf import codes, terms
from slfcorpus.formats.cldf.dataset import Dataset
from slfcorpus.formats.cldf.metadata import Schema
from slfcorpus.formats.cldf.reading import _texts
from slfcorpus.formats.cldf.tables import OTHER, Table, read_table
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import TITLE, Text

_ROWS_ABOVE_HEADER = 10
_LONGEST_SECONDS = 100
_OF_A_LANGUAGE = (SENTENCE, MORPHS, GLOSS, TRANSLATION, "partOfSpeech", terms.WORD_GLOSS)
_UNNAMED = re.compile(r"(?i)(sheet|tabelle|feuil|feuille|hoja|planilha|лист)? ?\d*")
_MARKS = re.compile(r"[*?#%!()]+")
_STARRED = ("ungrammatical", "unacceptable", "bad")
_ACCEPTED = ("grammatical", "acceptable", "good", "fine", "ok", "okay", "✓", "✔", "√")


def recognizes(source: Source) -> bool:
    if source.sheets or source.name.lower().endswith((".csv", ".tsv")):
        return True
    lines = source.text[:5000].strip().split("\n")[:_ROWS_ABOVE_HEADER]
    if lines[0].startswith(("\\", "---", "<", "{")):
        return False
    for line in lines:
        # A heading follows its comma directly; a word of prose does not.
        cells = re.split(r"\t|[,;|](?! )", line)
        known = [cell for cell in cells if len(cell) > 2 and names.meaning(cell)[0]]
        named = {terms.folded(name) for name in source.codes.values()}
        is_named = len(cells) > 1 and named.intersection(map(terms.folded, cells))
        if is_named or len(known) >= max(2, len(cells) / 2):
            return True
    return False


def read(source: Source) -> list[Text]:
    tables = _tables(source)
    texts = []
    for title, table in tables:
        for text in _texts(Dataset(table, None, None, terms.TEXT_ID, {})):
            if not text.title and not _UNNAMED.fullmatch(title):
                text.items.add(TITLE, title)
            texts.append(text)
    return texts


def content(source: Source) -> str:
    """Return the cells that an import reads, to know the sheet again however it was saved.

    Corpora store its digest, so it must stay a Python literal of these strings and lists.
    """
    tables = _tables(replace(source, problems=[]))
    return repr([[list(row.values.values()) for row in table.rows] for _, table in tables])


def holds_examples(source: Source) -> bool:
    """Whether headings alone show sentences with glosses or translations. Raises as `read` does."""
    source = replace(source, problems=[])
    is_annotated = any({GLOSS, TRANSLATION} & table.columns.keys() for _, table in _tables(source))
    return is_annotated and not any(each.code == GUESS for each in source.problems)


def _tables(source: Source) -> list[tuple[str, Table]]:
    """Return the tables of examples, each with the name of its worksheet, if any."""
    if not source.sheets:
        return [("", _table(source))]
    tables, errors = [], []
    for sheet in source.sheets:
        name = f"{source.name}[{sheet.name}]" if len(source.sheets) > 1 else source.name
        before = len(source.problems)
        try:
            tables.append((sheet.name, _table(replace(source, name=name, sheets=[sheet]))))
        except FormatError as error:
            errors.append(error)
            del source.problems[before:]
            message = f"left out this worksheet: {error.message}"
            replace(source, name=name).report("sheet-left-out", message, None, error.remedy)
    if not tables:
        raise errors[0]
    return tables


def _table(source: Source) -> Table:
    chosen = codes.chosen_columns(source)
    table = read_table(source, Schema(source.name), chosen, names.KNOWN)
    codes.check_chosen(table, chosen)
    if not table.rows:
        remedy = "Name the columns in one row, and put an example into each row below."
        raise FormatError("this sheet has no examples", source.name, 1, remedy)
    table = with_roles(table, chosen)
    join_examples(table)
    _report_converted(table)
    _report_times(table)
    codes.report_unmapped(table)
    _read_judgements(table)
    title = ""
    for row in table.rows:
        # People name a story in its first row only.
        if title := row.values.get(terms.TEXT_ID, title):
            row.values[terms.TEXT_ID] = title
        if not {SENTENCE, MORPHS} & row.values.keys():
            message = "this row has no sentence"
            source.report("sheet-row", message, row.line, "Complete it, or delete it.")
    return table


def _report_converted(table: Table) -> None:
    labels = Counter(row.values.get("id") for row in table.rows)
    for row in table.rows:
        for role, cell in row.values.items():
            if not (kind := _workbook.converted(cell)):
                continue
            # The numbers 1.1 and 1.10 are told apart only as text.
            is_label = role == "id" and (kind != _workbook.FRACTION or labels[cell] > 1)
            is_text = role in _OF_A_LANGUAGE or role.startswith(terms.ITEM)
            if is_label or is_text or kind in (_workbook.ERROR, _workbook.FORMULA):
                message = f"a spreadsheet has made {kind} of {table.name(role)}; read as '{cell}'"
                table.source.report("sheet-cell", message, row.line, _workbook.RETYPE)


def _report_times(table: Table) -> None:
    """Warn of times that are read as seconds or as hours, but seem to be meant otherwise."""
    rows = [row for row in table.rows if terms.START in row.values]
    starts = [row.values[terms.START] for row in rows]
    spans = [(row.values[terms.START], row.values.get(terms.END, "")) for row in rows]
    if not rows:
        return
    are_whole = all(re.fullmatch(r"\d{1,9}", time) for span in spans for time in span)
    if are_whole and all(int(end) - int(start) > _LONGEST_SECONDS for start, end in spans):
        message = "the times are read as seconds, but look like milliseconds"
    elif all(_workbook.converted(each) and each.endswith(":00") for each in starts):
        message = f"a spreadsheet has taken the times for hours and minutes, as in {starts[-1]}"
    else:
        return
    remedy = "Write seconds, as in 83.25, and import again with --replace."
    table.source.report("sheet-times", message, rows[0].line, remedy)


def _read_judgements(table: Table) -> None:
    """Leave only marks such as `*` as judgements. A word or a score keeps its column's name."""
    heading = table.name(JUDGEMENT)
    unknown: dict[str, int] = {}
    for row in table.rows:
        value = row.values.get(JUDGEMENT, "").strip()
        if not value or _MARKS.fullmatch(value):
            continue
        row.values[f"{OTHER}{heading}.text"] = row.values.pop(JUDGEMENT)
        if value.lower() in _STARRED:
            row.values[JUDGEMENT] = "*"
        elif value.lower() not in _ACCEPTED:
            unknown.setdefault(value, row.line)
    for value, line in unknown.items():
        message = f"'{value}' in {heading} is kept as text, and does not mark its sentences"
        remedy = "To mark them, write *, ?, ??, # or % there."
        table.source.report("sheet-judgement", message, line, remedy)
