"""The lexicon as a table for a spreadsheet, and back."""

import re
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.documents import ENTRY_KEYS
from slfcorpus.corpus.escapes import code_points
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS, Entry, parse_lexicon
from slfcorpus.corpus.records import read_value, stored_value
from slfcorpus.errors import FormatError, Problem, SlfError
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear._typed import visible
from slfcorpus.interlinear.dictionary._revising import used_entries
from slfcorpus.interlinear.dictionary._said import meanings
from slfcorpus.interlinear.dictionary.keys import DIGEST, SOURCE
from slfcorpus.interlinear.keys import LAYOUT, key_for
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.maintain._wordlist_rows import Values, meet_rows
from slfcorpus.maintain._wordlist_table import check_cells, read_table
from slfcorpus.maintain.entries import content
from slfcorpus.maintain.spelling import Speller, read_in, write_out
from slfcorpus.store.blocks import Block
from slfcorpus.store.spreadsheet import Row

_FIRST_COLUMNS = ["id", "g", "c", "ty", "pp", "cf", "of"]
_HEADINGS = {
    **dict.fromkeys(["form", "word", "headword", "lexeme", "lemma", "lx"], "id"),
    **dict.fromkeys(["gloss", "meaning", "english", "ge"], "g"),
    **dict.fromkeys(["category", "pos", "part of speech", "ps"], "c"),
    "type": "ty",
    "parts": "pp",
    "canonical": "cf",
    "canonical form": "cf",
    "note": "n",
    "notes": "n",
}
_MEANING = re.compile(r"(?i)\b(gloss?[aes]*|meanings?|english|transla\w+|tradu\w+|definitions?)\b")


class Tally(NamedTuple):
    """How many rows `added` an entry, `changed` one or left it `unchanged`, and any `problems`."""

    added: int
    changed: int
    unchanged: int
    problems: list[Problem]


def lexicon_rows(language: Language) -> tuple[list[str], list[dict[str, str]]]:
    """Return the lexicon as a table: its column names, and a row in Unicode for each entry."""
    with language.store.reading():
        table = language.lexicon.table()
        keys = dict.fromkeys(key for block in table.values() for key, _ in block)
        columns = [key for key in _FIRST_COLUMNS if key in keys or key in ("id", "g")]
        columns += [key for key in keys if key not in columns]
        return columns, [
            {key: _cell(language, key, block.get(key) or "") for key in columns}
            for block in table.values()
        ]


def _cell(language: Language, key: str, stored: str) -> str:
    if key == "id" or key in LINKS:
        return " ".join(write_out(language, form) for form in stored.split())
    # A spreadsheet takes a layout such as 1-2-1 for a date.
    return "'" + stored if key == LAYOUT and stored[:1].isdigit() else read_value(stored)


def import_wordlist(
    language: Language, path: Path, replace: bool = False, encoding: str | None = None
) -> Tally:
    """Add the entries of a CSV, TSV or .xlsx file, and the keys that existing ones lack.

    A value that differs is reported and left, unless `replace`; then an empty cell removes a key.
    """
    problems: list[Problem] = []
    file = str(path)
    table_rows = read_table(path, encoding, _is_heading, problems)
    by_id, rows = _read(table_rows, file, language, problems)
    with language.corpus.transaction():
        forms = {form for _, row in rows for key in row for form in _forms(key, row[key])}
        speller = Speller(language, ("".join(read_in(form)) for form in sorted(forms)))
        senses = {row["id"] for _, row in rows if row.get("of")}
        table = language.store.edit(language.lexicon.item, parse_lexicon)
        stored = {}
        for form in forms:
            text, designator = read_in(form)
            sense = speller.spell(text) + designator
            is_sense = form in senses or sense in table
            stored[form] = sense if is_sense else speller.spell(text + designator)
        stored_rows = [
            {
                key: " ".join(stored[form] for form in _forms(key, cell))
                if key == "id" or key in LINKS
                else stored_value(cell) or ""
                for key, cell in row.items()
            }
            for _, row in rows
        ]
        typed = [values["id"] for values in stored_rows]
        names = meet_rows(language, stored_rows, by_id)
        # A word's parts are named as their own rows are.
        pairs = zip(typed, names, strict=True)
        links = Renaming({form: name for form, name in pairs if name and form not in table})
        importer = _Importer(language, speller, replace, file, problems)
        for position in sorted(range(len(rows)), key=lambda each: names[each] is None):
            values, line = (
                dict(links.entry(Block(stored_rows[position].items()))),
                rows[position][0],
            )
            try:
                importer.take(names[position], values, line)
            except SlfError as error:
                error.file, error.line = file, line
                raise
        for name in list(importer.seen):
            for target in filter(None, map(table[name].get, ("cf", "of"))):
                if target not in table and not language.form(target).is_punctuation:
                    table.add(target)
    return Tally(
        importer.added, importer.changed, len(rows) - importer.added - importer.changed, problems
    )


def _forms(key: str, cell: str) -> list[str]:
    """Return the forms in a cell. Only `pp` holds several; elsewhere a space is within a form."""
    if key == "pp":
        return cell.split()
    return [code_points(" ").join(cell.split())] if cell and key in ("id", *LINKS) else []


def _key(heading: str, known: set[str]) -> str:
    lower = " ".join(heading.lower().split())
    if lower in ENTRY_KEYS or heading in known:
        return lower if lower in ENTRY_KEYS else heading
    if lower in _HEADINGS or re.fullmatch(r"[A-Za-z0-9%][!-~]*", heading):
        return _HEADINGS.get(lower, lower if heading.isupper() else heading)
    return key_for(lower.replace(" ", "_"), "", frozenset())


def _is_heading(cells: list[str]) -> bool:
    return any(_key(cell, set()) == "id" for cell in cells)


def _find_glosses(
    keys: list[str], headings: list[str], note: Problem, notes: list[Problem]
) -> None:
    """Give the key `g` to a column that may have the glosses, or say that none has."""
    meanings = [n for n, each in enumerate(headings) if _MEANING.search(each)]
    meanings = [n for n in meanings if not keys[n].startswith(("g-", "dict."))]
    others = [h for key, h in zip(keys, headings, strict=True) if key and key not in ENTRY_KEYS]
    if meanings:
        best = min(meanings, key=lambda n: "english" not in headings[n].lower())
        keys[best] = "g"
        notes.append(note._replace(message=f"read the column '{headings[best]}' as the glosses"))
    elif others:
        message = f"no column was read as glosses; kept under their own names: {', '.join(others)}"
        notes.append(note._replace(message=message, remedy="If one has them, head it 'gloss'."))


def _read(
    rows: list[Row], file: str, language: Language, problems: list[Problem]
) -> tuple[bool, list[tuple[int, Values]]]:
    """Return whether a table's forms are headed `id`, as in an export, and its rows by line."""
    if not rows:
        remedy = "Name the columns in a row above the entries, such as form, gloss, category."
        raise FormatError("no column is headed 'form' or 'id'", file, 1, remedy)
    line, headings = rows[0]
    known = {key for block in language.lexicon.table().values() for key, _ in block}
    named = [_key(cell, known) if cell else "" for cell in headings]
    lower = [cell.lower() for cell in headings]
    if "g" not in named and lower[0] != "id":
        _find_glosses(named, headings, Problem("no-gloss", "note", "", file, line), problems)
    # Beside a column of forms, `ID` numbers the rows; but our own export begins with `id` and `g`.
    if "id" in lower and named.count("id") > 1 and headings[:2] != _FIRST_COLUMNS[:2]:
        named[lower.index("id")] = "ref"
    keys: list[str] = []
    for key, cell in zip(named, lower, strict=True):
        keys.append(cell.replace(" ", "_") if key in keys and cell in _HEADINGS else key)
        if keys[-1] and keys[-1] in keys[:-1]:
            raise FormatError(f"two columns are '{keys[-1]}'", file, line, "Rename one.")
    by_id, found = lower[keys.index("id")] == "id", []
    for line, cells in rows[1:]:
        if set(cells) <= {"```", ""}:
            # The end of a table that was copied from Markdown
            continue
        if any(cell and not "".join(keys[i : i + 1]) for i, cell in enumerate(cells)):
            remedy = "Give its column a heading, or quote a cell that holds the separator."
            raise FormatError("this row has a cell under no heading", file, line, remedy)
        row = {key: cell for key, cell in zip_longest(keys, cells, fillvalue="") if key}
        if not row["id"]:
            raise FormatError("this row has no form", file, line, "Give it one, or remove the row.")
        problems += check_cells(row, file, line)
        # An export's forms must go on naming the entries that they came from.
        pasted = row.keys() & ({"g"} if by_id else {"id", "g"})
        if shown := {key: visible(row[key]) for key in pasted if visible(row[key]) != row[key]}:
            row |= shown
            message = f"dropped invisible characters, such as soft hyphens, from '{row['id']}'"
            problems.append(Problem("invisible", "note", message, file, line))
        if LAYOUT in row:
            row[LAYOUT] = row[LAYOUT].removeprefix("'")
        if cells != headings:
            found.append((line, row))
    return by_id, found


def _check_layout(layout: str, parts: int) -> None:
    numbers = re.findall(r"(?<![:\d])\d+", layout)
    is_odd = re.search(r"[A-Za-z/.]", layout) or set(numbers) - {str(n + 1) for n in range(parts)}
    if is_odd and layout != "none" and (parts or not re.fullmatch(r"[-=~1-9]+", layout)):
        message = (
            f"'{layout}' is no layout of the word's parts; a spreadsheet may have made it a date"
        )
        raise FormatError(message, remedy="Type it again with ' in front, as in '1-2-1.")


class _Importer:
    def __init__(
        self,
        language: Language,
        speller: Speller,
        replace: bool,
        file: str,
        problems: list[Problem],
    ) -> None:
        self._language, self._speller, self._replace = language, speller, replace
        self._file, self._problems = file, problems
        self._table = language.lexicon.table()
        self.seen: dict[str, None] = {}
        self.added = self.changed = 0
        self._used = used_entries(language) if replace else set()
        self._alike: dict[tuple[str, frozenset[str]], list[str]] = {}
        for name in self._table:
            self._list(name)

    def _list(self, name: str) -> None:
        block = self._table[name]
        self._alike.setdefault((block.get("of") or name, meanings(block)), []).append(name)

    def take(self, name: str | None, values: dict[str, str], line: int) -> None:
        written = values.pop("id")
        if name is None or name in self.seen:
            name = self._homograph(written, values, line)
        self.seen[name] = None
        is_new = name not in self._table
        block = self._table.setdefault(name, Block([("id", name)]))
        before = Block(block)
        if values.get(LAYOUT, "") not in ("", block.get(LAYOUT)):
            parts = values.get("pp") or block.get("pp") or ""
            _check_layout(read_value(values[LAYOUT]), len(parts.split()))
        for key, value in values.items():
            old = block.get(key)
            # An older export must not tie an entry to what its dictionary said then.
            is_stale = key in (SOURCE, DIGEST) and old
            if is_stale or (old and read_value(old).strip() == read_value(value)):
                continue
            if not old or self._replace:
                block.put(key, value)
            elif value:
                form = self._language.orthography.read_sense(name)
                message = f"'{form}' keeps its '{key}', which is '{read_value(old)}'"
                remedy = "Use --replace to take the file's values."
                if key == GLOSS and not meanings(before) & meanings(values.items()):
                    gained = [f"'{k}'" for k in values if values[k] and not before.get(k)]
                    message += f", and gains this row's {', '.join(gained)}" if gained else ""
                    remedy = (
                        "If the row is another word, run `slf undo` and give both a row. If it "
                        "corrects this one, use --replace."
                    )
                self._problems.append(
                    Problem("differs", "warning", message, self._file, line, remedy)
                )
        if block != before:
            Entry(self._language.lexicon, name)._check(block)
            self._list(name)
        if name in self._used and meanings(before) and not meanings(before) & meanings(block):
            form, gloss = self._language.form(name), read_value(before.get(GLOSS) or "")
            message = f"texts use '{form}', and no longer have its gloss '{gloss}'"
            remedy = "If this is another word, run `slf undo`, and give both a row."
            self._problems.append(
                Problem("new-gloss", "warning", message, self._file, line, remedy)
            )
        self.added += is_new
        self.changed += not is_new and block != before

    def _homograph(self, name: str, values: dict[str, str], line: int) -> str:
        """The entry for a second row with this form: one that says the same, or a new sense."""
        said = {key: value for key, value in values.items() if value and key != "of"}
        written = self._table.get(name, Block()).get("of") or name
        for each in self._alike.get((written, meanings(said.items())), ()):
            if said.items() <= content(self._table[each]).items():
                values.clear()
                return each
        values["of"], sense = written, self._speller.new_sense(written)
        form = self._language.orthography.read_sense(sense)
        message = f"this form has another meaning too, and becomes {form}"
        self._problems.append(Problem("homograph", "note", message, self._file, line))
        return sense
