"""Finding a dataset's examples, and the tables of their languages and texts."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from slfcorpus.errors import FormatError, NotFoundError, SlfError
from slfcorpus.formats.cldf import codes, terms
from slfcorpus.formats.cldf.metadata import Schema, read_metadata
from slfcorpus.formats.cldf.tables import Table, is_utf8, open_table, read_table
from slfcorpus.formats.source import Source
from slfcorpus.store.decoding import read_file

_HEADER = re.compile(
    r"""(?im)(^|[,;\t|])[ "]*(primary[ _-]?text|analy[sz]ed[ _-]?word)[ "]*[,;\t|]"""
    r"""|[,;\t|][ "]*primary[ _-]?text[ "]*$"""
)


@dataclass
class Dataset:
    """A dataset's tables. `text_role` is the column that says which text an example is in."""

    examples: Table
    languages: Table | None
    texts: Table | None
    text_role: str
    properties: dict[str, str]


def _is_json(source: Source) -> bool:
    return bool(re.match(r"\s*[{\[]", source.text))


def recognizes(source: Source) -> bool:
    if _is_json(source):
        return "cldf.clld.org" in source.text and bool(re.search(r'"tables"\s*:', source.text))
    return bool(_HEADER.search("\n".join(source.text[:5000].strip().split("\n")[:10])))


def content(source: Source) -> str:
    """Return all that an import reads, to know the dataset again however it was saved.

    Corpora store its digest, so it must stay a Python literal of these strings and lists.
    """
    dataset = open_dataset(replace(source, problems=[]))
    tables = filter(None, (dataset.examples, dataset.languages, dataset.texts))
    return repr((dataset.properties, [[row.values for row in table.rows] for table in tables]))


def open_dataset(source: Source) -> Dataset:
    """The dataset that a metadata file describes, or that a table of examples belongs to."""
    if _is_json(source) and source.encoding and source.path and is_utf8(source.path.read_bytes()):
        source = replace(source, text=read_file(source.path))
    metadata = source if _is_json(source) else _metadata_beside(source)
    if metadata is None:
        examples = _examples(source, Schema(source.name))
        return Dataset(examples, None, None, _text_role(examples), {})
    schemas, properties = read_metadata(metadata)
    main = _find(schemas, terms.EXAMPLES, "examples.csv")
    if main is None:
        names = ", ".join(each.url for each in schemas) or "nothing"
        remedy = "Only a dataset with an ExampleTable has sentences to import."
        raise FormatError(f"this dataset has no examples, only {names}", source.name, 1, remedy)
    examples = _examples(open_table(metadata, main) if metadata is source else source, main)
    role = _text_role(examples)
    used = [main]

    def linked(role: str, default: Schema | None) -> Table | None:
        link = examples.columns[role].link if role in examples.columns else None
        schema = next((each for each in schemas if link and each.url == link[0]), default)
        if schema is None or role not in examples.columns:
            return None
        used.append(schema)
        try:
            return read_table(open_table(metadata, schema), schema, link and {"id": link[1]})
        except NotFoundError as error:
            metadata.report("cldf-missing", error.message, error.line, error.remedy)
            return None

    languages = linked("languageReference", _find(schemas, terms.LANGUAGES, "languages.csv"))
    component = "TextTable" if role == terms.TEXT_ID else terms.TEXTS
    texts = linked(role, _find(schemas, component, "texts.csv"))
    if others := [each.url for each in schemas if each not in used]:
        message = f"only examples are imported, and so not {', '.join(others)}"
        metadata.report("cldf-tables", message, severity="note")
    return Dataset(examples, languages, texts, role, properties)


def _find(schemas: list[Schema], component: str, usual_name: str) -> Schema | None:
    named = [each for each in schemas if PurePosixPath(each.url).name == usual_name]
    return next(iter([each for each in schemas if each.component == component] + named), None)


def _text_role(examples: Table) -> str:
    filled = any(terms.TEXT_ID in row.values for row in examples.rows)
    return terms.TEXT_ID if filled else "contributionReference"


def _metadata_beside(table: Source) -> Source | None:
    """The metadata in the table's folder that has it as its examples."""
    for metadata in _neighbours(table):
        main = _find(read_metadata(metadata)[0], terms.EXAMPLES, "examples.csv")
        if main and table.path and main.url == table.path.name:
            return metadata
    return None


def _neighbours(table: Source) -> Iterator[Source]:
    for path in sorted(table.path.parent.glob("*metadata.json")) if table.path else ():
        with suppress(SlfError):
            metadata = Source.open(path, None, table.codes, (), table.problems)
            if not path.is_symlink() and _is_json(metadata) and recognizes(metadata):
                yield replace(metadata, encoding=table.encoding)


def _examples(source: Source, schema: Schema) -> Table:
    chosen = codes.chosen_columns(source)
    table = read_table(source, schema, chosen)
    codes.check_chosen(table, chosen)
    if not {"primaryText", "analyzedWord"} & table.columns.keys():
        remedy = "Name it, as in --code txn=Sentence; likewise m, gl and tln."
        message = (
            f"no column holds the sentences (Primary_Text); the columns are {codes.listed(table)}"
        )
        raise FormatError(message, source.name, 1, remedy)
    if not table.rows:
        raise FormatError("this table has no examples", source.name, 1, "Check that it is whole.")
    codes.report_unmapped(table)
    return table
