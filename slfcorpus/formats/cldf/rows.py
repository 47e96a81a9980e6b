"""Texts as the rows of a TextCorpus, with each value under its column's role."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf.cells import word_columns
from slfcorpus.interlinear import keys, model
from slfcorpus.interlinear.model import Item, Items, Phrase, Text
from slfcorpus.interlinear.nested import unpack

Values = dict[str, Any]

ID = re.compile(r"[A-Za-z0-9_-]+")
# Begins the role of a language's column that came from a dataset; its name follows.
FACT = "fact:"

_UNDETERMINED = "und"
_LABEL = terms.ITEM + model.REFERENCE


def corpus_rows(texts: Sequence[Text], left_out: set[str]) -> dict[str, list[Values]]:
    """Return the rows of the example, language and contribution tables, by component name."""
    kept = [each for text in texts for each in text.walk() if each.phrases]
    languages: dict[str, Values] = {}
    about = []
    for text in kept:
        left_out.update(text.media)
        language = _language(text)
        languages[language["id"]] = language | languages.get(language["id"], {})
        own = (i for i in text.items if i.type not in (terms.LANGUAGE_ITEM, terms.DATASET_ITEM))
        about.append(_values(own, {"name": model.TITLE, "contributor": model.AUTHOR}))
    _identify(about, (str(number) for number in range(1, len(about) + 1)))
    examples: list[Values] = [
        _example(phrase, text, left_out) | {"contributionReference": row["id"], "position": number}
        for text, row in zip(kept, about, strict=True)
        for number, phrase in enumerate(text.phrases, 1)
    ]
    _identify(examples, (f"{row['contributionReference']}-{row['position']}" for row in examples))
    for row in examples:
        if name := row.get("metaLanguageReference"):
            languages.setdefault(name, {"id": name})
    return {terms.EXAMPLES: examples, terms.LANGUAGES: [*languages.values()], terms.TEXTS: about}


def shared_properties(texts: Sequence[Text], left_out: set[str]) -> dict[str, str]:
    """The title, licence and so on, if all the texts came from datasets that agree on them."""
    each = [
        _nested(one, terms.DATASET_ITEM) for text in texts for one in text.walk() if one.phrases
    ]
    shared = {
        key: value
        for key, value in (each[0] if each else {}).items()
        if re.fullmatch(r"(dc|dcat):(?!conformsTo|source)\w+", key)
        and all(other.get(key) == value for other in each)
    }
    left_out.update(f"'{key}' of datasets" for one in each for key in one if key not in shared)
    return shared


def _nested(text: Text, type: str) -> dict[str, str]:
    value = unpack(text.items.get(type) or "")
    return {key: str(each) for key, each in value.items()} if isinstance(value, dict) else {}


def _language(text: Text) -> Values:
    facts = _nested(text, terms.LANGUAGE_ITEM)
    return {
        "id": text.language or _UNDETERMINED,
        "name": text.language_name,
        terms.LETTERS: text.punctuation.letters,
        terms.MARKS: text.punctuation.marks,
    } | {FACT + name: value for name, value in facts.items()}


def _values(items: Iterable[Item], types: Mapping[str, str]) -> Values:
    """Return items' values by column role: the role that `types` gives, else one from the key."""
    roles = {type: role for role, type in types.items()}
    pairs = keys.keyed(items, frozenset()).items()
    return {roles.get(key, terms.ITEM + key): value for key, value in pairs}


def _identify(rows: list[Values], made_up: Iterable[str]) -> None:
    """Give each row an ID: its source's label if all labels are valid and distinct.

    Otherwise the IDs come from `made_up`, and the labels keep their own column.
    """
    labels = [row.get(_LABEL, "") for row in rows]
    usable = len(set(labels)) == len(rows) and all(map(ID.fullmatch, labels))
    for row, name in zip(rows, made_up, strict=True):
        row.setdefault(_LABEL, None)
        row["id"] = row.pop(_LABEL) if usable else name


def _example(phrase: Phrase, text: Text, left_out: set[str]) -> Values:
    left_out.update(f"'{span.type}' spans" for span in phrase.spans)
    row = word_columns(phrase, text.punctuation, left_out)
    row["languageReference"] = text.language or _UNDETERMINED
    rest = Items(phrase.items)
    if main := next((i for i in rest.of_type(model.GLOSS) if i.value == phrase.translation), None):
        rest.remove(main)
        row["translatedText"], row["metaLanguageReference"] = main.value, main.lang
    for role, seconds in ((terms.START, phrase.start), (terms.END, phrase.end)):
        if seconds is not None:
            row[role] = f"{seconds:.9f}".rstrip("0").rstrip(".")
    return row | _values(rest, {r: t for r, t in terms.PHRASE_ITEMS.items() if r != "id"})
