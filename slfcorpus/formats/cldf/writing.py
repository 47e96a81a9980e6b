"""Writing texts as one TextCorpus, through pycldf."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf.rows import FACT, ID, Values, corpus_rows, shared_properties
from slfcorpus.formats.extras import require
from slfcorpus.interlinear import keys, model
from slfcorpus.interlinear.model import Text
from slfcorpus.store.shelves import storage_error

_ITEM_NAMES = {
    model.GLOSS: "Translated_Text",
    model.NOTE: "Comment",
    model.REFERENCE: "Label",
    model.TITLE: "Name",
    model.TYPE: "Type",
    model.PARAGRAPH: "Paragraph",
    model.TRANSCRIPT: "Transcript",
    model.TRANSCRIPTION: "Transcription",
    model.PHONETIC: "Phonetic",
    model.LITERAL: "Literal_Translation",
}
_LIST = {"separator": "\t"}
_SECONDS = {"dc:description": "Seconds into the recording", "datatype": "decimal"}
_COLUMNS: dict[str, dict[str, Any]] = {
    "contributionReference": {"propertyUrl": terms.TERMS + "contributionReference"},
    "position": {"propertyUrl": terms.TERMS + "position", "datatype": "integer"},
    "partOfSpeech": {"dc:description": "The morphs' categories, word by word", **_LIST},
    terms.WORD_GLOSS: {"dc:description": "The glosses of whole words", **_LIST},
    terms.WORD_CATEGORY: {"dc:description": "The categories of whole words", **_LIST},
    terms.START: _SECONDS,
    terms.END: _SECONDS,
    terms.EXACT: {"dc:description": "The words as JSON, where the other columns are ambiguous"},
    terms.LETTERS: {"dc:description": "Marks that are letters in this language"},
    terms.MARKS: {"dc:description": "Further characters that are punctuation in this language"},
}


def write_all(texts: Sequence[Text], left_out: set[str]) -> dict[str, bytes]:
    require("cldf")
    from pycldf import TextCorpus

    tables = corpus_rows(texts, left_out)
    try:
        # pycldf writes only to a folder.
        with TemporaryDirectory() as folder:
            dataset = TextCorpus.in_dir(folder)
            dataset.properties.update(shared_properties(texts, left_out))
            dataset.add_component(terms.LANGUAGES)
            dataset.add_component(terms.TEXTS)
            _relax(dataset, tables)
            dataset.write(
                **{name: _declared(dataset, name, rows, left_out) for name, rows in tables.items()}
            )
            return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}
    except OSError as error:
        raise storage_error(error, Path(error.filename or "")) from None


def _relax(dataset: Any, tables: dict[str, list[Values]]) -> None:
    """Lift the default CLDF constraints that would reject a sentence or a language's ID."""
    if not all(row["primaryText"] for row in tables[terms.EXAMPLES]):
        dataset[terms.EXAMPLES, "primaryText"].required = False
    if not all(ID.fullmatch(row["id"]) for row in tables[terms.LANGUAGES]):
        dataset[terms.LANGUAGES, "id"].datatype = None


def _declared(dataset: Any, table: str, rows: list[Values], left_out: set[str]) -> list[Values]:
    """Add the columns that the table lacks, and return its rows keyed by column name."""
    standard = {column.name: column for column in dataset[table].tableSchema.columns}
    # A column for an item must not take a name that an import would understand otherwise.
    taken = {terms.folded(name) for name in standard}
    roles = dict.fromkeys(role for row in rows for role in row)
    names = {role: terms.NAMES[role][0] for role in roles if role in terms.NAMES}
    taken.update(map(terms.folded, names.values()))
    for role in roles:
        if role.startswith(FACT) and role.removeprefix(FACT) in standard.keys() - {"ID", "Name"}:
            names[role] = role.removeprefix(FACT)
            _check_facts(standard[names[role]], role, rows, left_out)
        elif role not in names:
            names[role] = _free_name(role, taken)
            marked = {"dc:identifier": role} if role.startswith(terms.ITEM) else {}
            dataset.add_columns(table, {"name": names[role], **marked})
        elif names[role] not in standard:
            dataset.add_columns(table, {"name": names[role], **_COLUMNS.get(role, {})})
    return [{names[role]: _typed(role, value) for role, value in row.items()} for row in rows]


def _typed(role: str, value: Any) -> Any:
    return Decimal(value) if role in (terms.START, terms.END) else value or None


def _check_facts(column: Any, role: str, rows: list[Values], left_out: set[str]) -> None:
    """Give codes and coordinates their column's type, and drop those that are not valid."""
    for row in rows:
        try:
            row[role] = column.read(row.get(role, ""))
        except (ValueError, ArithmeticError):
            del row[role]
            left_out.add(f"a language's invalid {column.name}")


def _free_name(role: str, taken: set[str]) -> str:
    type, lang = keys.type_and_lang(role.partition(":")[2])
    name = re.sub(r"[^A-Za-z0-9]+", "_", f"{_ITEM_NAMES.get(type, type)}_{lang}").strip("_")
    names = ((name or "Column") + f"_{number}" * (number > 1) for number in count(1))
    name = next(each for each in names if terms.folded(each) not in taken)
    taken.add(terms.folded(name))
    return name
