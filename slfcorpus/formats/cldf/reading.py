"""Reading a dataset: a text for each language and each text that the examples name."""

import re
from collections.abc import Mapping

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf._languages import corpus_ids, translation_tags
from slfcorpus.formats.cldf.alignment import infer_letters
from slfcorpus.formats.cldf.dataset import Dataset, open_dataset
from slfcorpus.formats.cldf.phrases import Phrases, items_of
from slfcorpus.formats.cldf.tables import Row, Table
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import TITLE, Text
from slfcorpus.interlinear.nested import pack

_SENTENCE = {"primaryText", "analyzedWord", "gloss", "translatedText"}

Values = dict[str, str]


def read(source: Source) -> list[Text]:
    return _texts(open_dataset(source))


def _texts(dataset: Dataset) -> list[Text]:
    examples, languages, about = dataset.examples, _by_id(dataset.languages), _by_id(dataset.texts)
    phrases = Phrases(examples, translation_tags(languages))
    rows, copies = _without_copies(examples.rows)
    texts = []
    grouped = _grouped(dataset, rows, languages)
    ids = corpus_ids(dataset, languages, list(grouped))
    for language, named in grouped.items():
        facts = languages.get(language, {})
        if language in ids:
            facts = facts | {"Original_ID": language}
        punctuation = _punctuation(dataset, facts, [r for each in named.values() for r in each])
        for name, own in named.items():
            text = _text(dataset, name, about.get(name), facts)
            text.language, text.punctuation = ids.get(language, language) or None, punctuation
            for row in _in_order(own):
                phrase = phrases.phrase(row, punctuation)
                for copy in copies.pop(row.values.get("id", ""), []):
                    phrase.items += phrases.translation(copy)
                    phrase.items += items_of(examples, copy, terms.PHRASE_ITEMS)
                text.phrases.append(phrase)
            texts.append(text)
    return texts


def _grouped(
    dataset: Dataset, rows: list[Row], listed: Mapping[str, Values]
) -> dict[str, dict[str, list[Row]]]:
    """The rows by language and by text."""
    source = dataset.examples.source
    given = [row.values.pop("languageReference", "").strip() for row in rows]
    spellings = {name.casefold(): name for name in reversed([*listed, *given]) if name}
    grouped: dict[str, dict[str, list[Row]]] = {}
    language = next(filter(None, given), "")
    for row, name in zip(rows, given, strict=True):
        if name:
            language = name if name in listed else spellings[name.casefold()]
        elif language and not row.values.keys() & _SENTENCE:
            message = f"skipped a row with no language or sentence: {' '.join(row.values.values())}"
            source.report("cldf-row", message, row.line, "Delete it, or complete it.")
            continue
        elif language:
            message = f"this example names no language, so it is taken to be in '{language}'"
            source.report("cldf-language", message, row.line, "Give it a Language_ID.")
        if listed and language and language not in listed and language not in grouped:
            message = f"'{language}' is not in the table of languages"
            source.report("cldf-language", message, row.line, "Correct it, or add it there.")
        text = row.values.pop(dataset.text_role, "").strip()
        grouped.setdefault(language, {}).setdefault(text, []).append(row)
    if len(grouped) > 1:
        names = ", ".join(list(grouped)[:5]) + ", …" * (len(grouped) > 5)
        message = f"the examples name {len(grouped)} languages ({names})"
        source.report("cldf-languages", message, None, "With --lang, all go into one.", "note")
    return grouped


def _by_id(table: Table | None) -> dict[str, Values]:
    rows = (row.values for row in table.rows) if table else ()
    return {
        row["id"].strip(): {k: v.strip() for k, v in row.items()} for row in rows if "id" in row
    }


def _without_copies(rows: list[Row]) -> tuple[list[Row], dict[str, list[Values]]]:
    """Separate the examples from rows that only repeat one to give another translation.

    Return the examples, and the new values of the repeating rows by their example's ID.
    """
    full = {r.values.get("id"): r.values for r in rows if "exampleReference" not in r.values}
    examples: list[Row] = []
    copies: dict[str, list[Values]] = {}
    for row in rows:
        values = row.values
        original = full.get(values.get("exampleReference", ""))
        if (
            original is None
            or original.get("primaryText") != values.get("primaryText")
            or {"analyzedWord", "gloss"} & values.keys()
        ):
            examples.append(row)
            continue
        known = {*original.items(), ("exampleReference", original["id"]), ("id", values.get("id"))}
        new = {
            role: value
            for role, value in values.items()
            if (role, value) not in known or role in ("translatedText", "metaLanguageReference")
        }
        copies.setdefault(original["id"], []).append(new)
    return examples, copies


def _in_order(rows: list[Row]) -> list[Row]:
    """Return rows sorted by position, if all have one. Drop positions that only count the rows."""
    if all("position" in row.values for row in rows):
        rows = sorted(rows, key=lambda row: _natural_order(row.values["position"]))
    for number, row in enumerate(rows, 1):
        if row.values.get("position", "").strip() == str(number):
            del row.values["position"]
    return rows


def _natural_order(position: str) -> list[tuple[str, int]]:
    parts = re.findall(r"([^0-9]*)([0-9]{0,18})", position.strip())
    return [(letters, int(digits or 0)) for letters, digits in parts if letters or digits]


def _punctuation(dataset: Dataset, facts: Mapping[str, str], rows: list[Row]) -> Punctuation:
    source = dataset.examples.source
    letters = source.punctuation.letters + facts.get(terms.LETTERS, "")
    marks = source.punctuation.marks + facts.get(terms.MARKS, "")
    if not (dataset.languages and terms.LETTERS in dataset.languages.columns):
        sentences = (r.values.get("primaryText") or r.values.get("analyzedWord", "") for r in rows)
        for char in infer_letters(sentences):
            if char not in letters + marks:
                letters += char
                message = f"'{char}' often stands inside words, so it is taken for a letter"
                remedy = "If it is none, list it as the language's 'punctuation' before importing."
                source.report("cldf-letters", message, None, remedy, "note")
    return Punctuation(letters, marks)


def _text(dataset: Dataset, name: str, about: Values | None, facts: Mapping[str, str]) -> Text:
    """A text without its phrases, from its own row and its language's."""
    text = Text(language_name=facts.get("name"))
    if dataset.texts and about:
        text.items = items_of(dataset.texts, about, terms.TEXT_ITEMS)
    elif title := name or dataset.properties.get("dc:title"):
        text.items.add(TITLE, title)
    if table := dataset.languages:
        others = {
            terms.NAMES[role][0] if role in terms.NAMES else table.name(role): value
            for role, value in facts.items()
            if role not in ("id", "name", terms.LETTERS, terms.MARKS)
        }
        if others:
            text.items.add(terms.LANGUAGE_ITEM, pack(others))
    if dataset.properties:
        text.items.add(terms.DATASET_ITEM, pack(dataset.properties))
    return text
