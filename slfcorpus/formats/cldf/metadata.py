"""A dataset's description of its tables, read by pycldf without leaving the dataset's folder."""

import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from slfcorpus.errors import FormatError
from slfcorpus.formats.cldf.terms import ITEM, TERMS
from slfcorpus.formats.extras import require
from slfcorpus.formats.source import Source
from slfcorpus.store.decoding import parse_json

_INHERITED = ("dialect", "separator", "null")


class Column(NamedTuple):
    """A column's description.

    `role` is one of those in `terms`, and `link` is the file and column that this one refers to.
    """

    names: list[str]
    role: str = ""
    separator: str | None = None
    nulls: tuple[str, ...] = ()
    link: tuple[str, str] | None = None


@dataclass
class Schema:
    """One table's file, its component of CLDF if any, and how it is written."""

    url: str
    component: str = ""
    columns: list[Column] = field(default_factory=list)
    encoding: str | None = None
    delimiter: str = ","
    quote: str | None = '"'
    double_quote: bool = True
    comment: str | None = None
    has_header: bool = True


def locate(source: Source, url: str) -> Path:
    """The path of a file that the metadata names."""
    if source.path is None:
        remedy = "Read the metadata from its file, so that its tables can be found."
        raise FormatError(f"there is no folder to look for '{url}' in", source.name, remedy=remedy)
    folder = source.path.parent
    path = folder / unquote(url)
    try:
        inside = "://" not in url and path.resolve().is_relative_to(folder.resolve())
    except (OSError, ValueError, RuntimeError):
        inside = False
    if not inside:
        remedy = "Put a copy beside the metadata, and give its plain name there."
        message = f"'{url}' is outside the dataset's folder, so it is not read"
        raise FormatError(message, source.name, line_of(source, url), remedy)
    return path


def line_of(source: Source, value: str) -> int:
    return source.text.count("\n", 0, max(source.text.find(value), 0)) + 1


def read_metadata(source: Source) -> tuple[list[Schema], dict[str, str]]:
    """The tables, and the dataset's title, licence and other plain properties."""
    require("cldf")
    data = parse_json(source.text, source.name)
    tables = data.get("tables") if isinstance(data, dict) else None
    if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
        remedy = "Give the dataset's metadata file, or its examples.csv."
        raise FormatError("this JSON has no list of CLDF tables", source.name, 1, remedy)
    shared = {key: data[key] for key in (*_INHERITED, "tableSchema") if key in data}
    described = [_inlined(shared | table, source) for table in tables]
    try:
        with warnings.catch_warnings(action="ignore"):
            schemas = [_schema(table) for table in described]
    except Exception as error:  # csvw meets a malformed description with any kind of exception
        message = f"the description of the tables is not valid ({type(error).__name__}: {error})"
        raise FormatError(message, source.name, 1, "Check it with `cldf validate`.") from None
    properties = {
        key: value
        for key, value in data.items()
        if key.startswith(("dc:", "dcat:")) and key != "dc:conformsTo" and isinstance(value, str)
    }
    return schemas, properties


def _inlined(table: dict[str, Any], source: Source) -> dict[str, Any]:
    """Return a table's description with a schema or dialect in another local file read into it.

    Left to itself, csvw would fetch those from any address.
    """
    kept = ("url", "dc:conformsTo", "tableSchema", *_INHERITED)
    table = {key: table[key] for key in kept if key in table}
    for key in ("tableSchema", "dialect"):
        if isinstance(table.get(key), str):
            part = Source.open(locate(source, table[key]), None, {}, (), source.problems)
            table[key] = parse_json(part.text, part.name)
        if not isinstance(table.get(key), dict):
            table[key] = {}
    return table


def _schema(description: dict[str, Any]) -> Schema:
    from csvw import TableGroup
    from pycldf import Dataset

    [table] = Dataset(TableGroup.fromvalue({"tables": [description]})).tables
    links = {
        key.columnReference[0]: (str(key.reference.resource), key.reference.columnReference[0])
        for key in table.tableSchema.foreignKeys
    }
    columns = [
        Column(
            [column.header, *filter(None, [column.titles and str(column.titles)])],
            _role(column),
            column.inherit("separator") or None,
            tuple(null for null in column.inherit_null() if isinstance(null, str)),
            links.get(column.header),
        )
        for column in table.tableSchema.columns
        if not column.virtual
    ]
    schema = Schema(str(table.url), _term(table.common_props.get("dc:conformsTo")), columns)
    if dialect := table.dialect:
        schema.encoding = None if dialect.encoding.lower().startswith("utf") else dialect.encoding
        if re.fullmatch(r"""[^\0\r\n\\"']""", dialect.delimiter):
            schema.delimiter = dialect.delimiter
        if dialect.quoteChar in (None, "'"):
            schema.quote = dialect.quoteChar
        schema.double_quote, schema.comment = dialect.doubleQuote, dialect.commentPrefix
        schema.has_header = bool(dialect.header and dialect.headerRowCount)
    return schema


def _role(column: Any) -> str:
    identifier = str(column.common_props.get("dc:identifier"))
    return identifier if identifier.startswith(ITEM) else _term(column.propertyUrl)


def _term(url: object) -> str:
    base, _, term = str(url).replace("https:", "http:").partition("#")
    return term if base + "#" == TERMS else ""
