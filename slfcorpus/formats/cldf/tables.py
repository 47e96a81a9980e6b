"""A table's rows, however it was saved, with each value under its column's role."""

import csv
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from slfcorpus.errors import FormatError, LimitError, NotFoundError
from slfcorpus.formats.cldf.metadata import Column, Schema, line_of, locate
from slfcorpus.formats.cldf.terms import NAMES, folded
from slfcorpus.formats.source import Source
from slfcorpus.store.decoding import decode
from slfcorpus.store.limits import MAX_SOURCE_BYTES, check_size
from slfcorpus.store.shelves import storage_error

# Begins the role of a column that has no known meaning; its name follows.
OTHER = "other:"

_ROWS_ABOVE_HEADER = 10


class Row(NamedTuple):
    """A row's line number, and its non-empty values by column role."""

    line: int
    values: dict[str, str]


@dataclass
class Table:
    source: Source
    columns: dict[str, Column]
    rows: list[Row]

    def name(self, role: str) -> str:
        return self.columns[role].names[0] if role in self.columns else role.removeprefix(OTHER)


def open_table(metadata: Source, schema: Schema) -> Source:
    """Return a table's file as a `Source`, reading `FILE.zip` if need be, as CLDF allows."""
    path, zipped = locate(metadata, schema.url), locate(metadata, schema.url + ".zip")
    try:
        if path.is_file():
            check_size(path.stat().st_size, str(path), MAX_SOURCE_BYTES)
            data = path.read_bytes()
        elif zipped.is_file():
            data = _unzipped(zipped, path.name)
        else:
            line, remedy = line_of(metadata, schema.url), "Put it beside the metadata."
            raise NotFoundError(f"the table '{schema.url}' is missing", metadata.name, line, remedy)
    except OSError as error:
        raise storage_error(error, path) from None
    try:
        encoding = schema.encoding
        if metadata.encoding:
            encoding = None if is_utf8(data) else metadata.encoding
        text = decode(data, str(path), encoding, metadata.problems.append)
    except FormatError as error:
        error.remedy = "Save it as CSV in UTF-8, or name its encoding with --encoding."
        raise
    return replace(metadata, text=text, name=str(path), path=path)


def is_utf8(data: bytes) -> bool:
    """Whether a file has UTF-8 beyond ASCII, so that `--encoding` was meant for another one."""
    try:
        return not data.decode().isascii()
    except UnicodeDecodeError:
        return False


def _unzipped(path: Path, name: str) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            member = next(i for i in archive.infolist() if Path(i.filename).name == name)
            check_size(member.file_size, str(path), MAX_SOURCE_BYTES)
            return archive.read(member)
    except LimitError:
        raise
    except (zipfile.BadZipFile, zlib.error, StopIteration, RuntimeError, EOFError, ValueError):
        remedy = "Unpack the table beside the metadata."
        raise FormatError(f"cannot take {name} from this zip", str(path), remedy=remedy) from None


def read_table(
    source: Source,
    schema: Schema,
    chosen: Mapping[str, str] | None = None,
    headings: Iterable[str] = (),
) -> Table:
    """Parse a table. `chosen` maps roles to column names, and overrides the metadata.

    `headings` are further names, folded, by which to know the header.
    """
    declared = {folded(name): column for column in schema.columns for name in column.names}
    known = {*declared, *headings, *(folded(name) for names in NAMES.values() for name in names)}
    known.update(map(folded, (chosen or {}).values()))
    delimiter, above = _find_header(source, schema, known)
    records = _records(source, schema, delimiter)
    for line, cells in islice(records, above):
        if not cells[0].startswith("sep="):
            source.report("cldf-title", "skipped a line above the header", line, severity="note")
    if schema.has_header:
        header = [name.strip() for name in next(records, (1, []))[1]]
    else:
        header = [column.names[0] for column in schema.columns]
    columns = _columns(header, declared, chosen or {})
    table = Table(source, columns, [])
    for line, cells in records:
        if schema.comment and cells[0].startswith(schema.comment) and len(cells) != len(header):
            source.report("cldf-comment", "skipped a comment", line, severity="note")
        elif [cell.strip() for cell in cells] != header:
            table.rows.append(_row(table, line, cells, delimiter))
    return table


def _find_header(source: Source, schema: Schema, known: set[str]) -> tuple[str, int]:
    """The delimiter, and the number of rows above the header, that give the most known names."""
    delimiters = list(dict.fromkeys([schema.delimiter, ",", ";", "\t", "|"]))
    head = replace(source, text=source.text[:50_000], problems=[])
    scores = {
        (delimiter, index): (len(known.intersection(map(folded, cells))), -index, len(cells))
        for delimiter in delimiters
        for index, (_, cells) in enumerate(
            islice(_records(head, schema, delimiter), _ROWS_ABOVE_HEADER)
        )
    }
    if not schema.has_header or not scores:
        return delimiters[0], 0
    return max(scores, key=lambda choice: scores[choice])


def _records(source: Source, schema: Schema, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of its first line."""
    if source.sheets:
        yield from source.sheets[0].rows
        return
    lines, done = source.text.split("\n"), 0
    while done < len(lines):
        start = done
        reader = csv.reader(
            (lines[index] + "\n" for index in range(start, len(lines))),
            delimiter=delimiter,
            quotechar=schema.quote,
            quoting=csv.QUOTE_MINIMAL if schema.quote else csv.QUOTE_NONE,
            escapechar=None if schema.double_quote else "\\",
            skipinitialspace=True,
            strict=True,
        )
        try:
            for cells in reader:
                if "".join(cells).strip():
                    yield done + 1, cells
                done = start + reader.line_num
        except csv.Error:
            done += 1
            message = "the quotation marks in this row do not pair up; read as ordinary characters"
            remedy = 'Put the whole value between " and ", and double each " within it.'
            source.report("cldf-quotes", message, done, remedy)
            yield done, lines[done - 1].split(delimiter)


def _columns(
    header: list[str], declared: Mapping[str, Column], chosen: Mapping[str, str]
) -> dict[str, Column]:
    """The columns in order, by role: as chosen, else as declared, else as their names suggest."""
    columns = [
        declared.get(folded(name), Column([name or f"column_{number}"]))
        for number, name in enumerate(header, 1)
    ]
    roles: dict[int, str] = {}

    def assign(role: str, places: Iterator[int]) -> None:
        place = next((each for each in places if each not in roles), None)
        if place is not None and role not in roles.values():
            roles[place] = role

    def named(name: str) -> Iterator[int]:
        return (place for place, own in enumerate(header) if folded(own) == folded(name))

    for role, name in chosen.items():
        assign(role, named(name))
    for place, column in enumerate(columns):
        if column.role:
            assign(column.role, iter([place]))
    for role, names in NAMES.items():
        for name in names:
            assign(role, named(name))
    for place, name in enumerate(header):
        for own in (name, f"{name or 'column'}_{place + 1}"):
            assign(OTHER + own, iter([place] if own else []))
    return {roles.get(place, f"{OTHER}{place}#"): each for place, each in enumerate(columns)}


def _row(table: Table, line: int, cells: list[str], delimiter: str) -> Row:
    count = len(table.columns)
    values = {
        role: cell
        for (role, column), cell in zip(table.columns.items(), cells, strict=False)
        if cell.strip() and cell not in column.nulls
    }
    if extra := delimiter.join(cells[count:]).strip(delimiter + " "):
        values[OTHER + "cldf.extra"] = extra
    if extra or len(cells) < count:
        message = f"this row has {len(cells)} values, but the header has {count}"
        remedy = f"Check its columns, and put quotation marks around a value with '{delimiter}'."
        table.source.report("cldf-row", message, line, remedy)
    return Row(line, values)
